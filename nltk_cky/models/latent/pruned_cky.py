"""CKY over what the unsplit grammar found likely, to list those derivations."""

from nltk_cky.models.latent import hypergraph
from nltk_cky.models.latent.hypergraph import Hypergraph
from nltk_cky.models.latent.unsplit import UnsplitChart
from nltk_cky.native import buffers
from nltk_cky.native.buffers import FloatList, IntList


class PrunedCKY:
    """It keeps the items, and their binary edges, above a least posterior each."""

    def __init__(
        self, chart: UnsplitChart, least_of_item: float, least_of_edge: float
    ) -> None:
        self.chart = chart
        self.backbone = self.chart.backbone
        self.least_of_item, self.least_of_edge = least_of_item, least_of_edge
        self.posts = self.chart.length + 1
        self.graph = Hypergraph(self.backbone)
        self.words: list[tuple[int, int]] = []
        self.likely = IntList()
        self.first_top = buffers.zeros(self.posts * self.posts)
        self.end_top = buffers.zeros(self.posts * self.posts)
        self.tops = IntList()
        self.inside = FloatList()
        self.outside = buffers.repeated(0.0, self.backbone.size)
        self.node = IntList([-1] * self.backbone.size)
        self.newest = buffers.zeros(self.backbone.size)
        self.coming = buffers.zeros(4)

    def fill(self) -> Hypergraph | None:
        """None if they make no tree."""
        for width in range(1, self.posts):
            for i in range(self.posts - width):
                self.fill_cell(i, i + width)
            self.chart.budget.check(40.0 * self.graph.rule.size)
        self.outside.at[0] = 1.0  # the root
        whole = self.posts - 1
        for index in range(self.first_top.at[whole], self.end_top.at[whole]):
            self.propose_unary(self.tops.at[index], 0, whole)
        return self.graph if self.settle(0) >= 0 else None

    def fill_cell(self, i: int, j: int) -> None:
        self.choose_symbols(i, j)
        likely, count, node = self.likely.at, self.likely.size, self.node.at
        self.coming.size = 4  # the last cell's are settled; 0 is no edge's place
        if count:
            for k in range(i + 1, j):
                if self.has_tops(i, k) and self.has_tops(k, j):
                    self.combine(i, k, j)
        for index in range(count):
            symbol = likely[index]
            node[symbol] = self.settle(symbol)
            if j == i + 1 and symbol in self.chart.seeds[i]:
                chance = self.chart.seeds[i][symbol]
                node[symbol] = self.graph.add_word(symbol, len(self.words), chance)
                self.words.append((i, symbol))
        for index in range(count):
            if node[likely[index]] >= 0:
                self.propose_unary(node[likely[index]], i, j)
        self.first_top.at[i * self.posts + j] = self.tops.size
        for index in range(count):
            self.finish(likely[index], i, j)
        self.end_top.at[i * self.posts + j] = self.tops.size

    def choose_symbols(self, i: int, j: int) -> None:
        """Where chains are limited, a symbol may have a score only above a unary rule
        or only below one. So such a cell keeps all that have either."""
        chart, rows = self.chart, self.chart.rows_of(j - i)
        is_free, first = chart.allowed.is_free(i, j), chart.start_of(j - i) + i
        self.likely.size = 0
        for symbol in range(1, self.backbone.size):
            if chart.row.at[symbol] < rows:
                at = first + chart.row.at[symbol] * chart.stride
                inside, outside = chart.inside[at], chart.outside[at]
                is_likely = inside * outside > self.least_of_item
                if is_likely or (not is_free and inside + outside > 0):
                    self.likely.append(symbol)
                    self.outside.at[symbol] = outside + 1e-100  # 0 means unlikely

    def has_tops(self, i: int, j: int) -> bool:
        cell = i * self.posts + j
        return self.first_top.at[cell] < self.end_top.at[cell]

    def combine(self, i: int, k: int, j: int) -> None:
        first, end = self.first_top.at, self.end_top.at
        left_cell, right_cell = i * self.posts + k, k * self.posts + j
        scale, tops, inside = self.chart.scale(i, k, j), self.tops.at, self.inside.at
        for left in range(first[left_cell], end[left_cell]):
            for right in range(first[right_cell], end[right_cell]):
                both = scale * inside[left] * inside[right]
                self.propose_binary(tops[left], tops[right], both)

    def propose_binary(self, left: int, right: int, inside: float) -> None:
        symbols, rules = self.graph.symbol.at, self.backbone.by_children
        key = symbols[left] * (self.backbone.size + 1) + symbols[right] + 1
        for index in range(rules.first[key], rules.first[key + 1]):
            rule = rules.members[index]
            outside = self.outside.at[self.backbone.parent.at[rule]]
            if outside * self.chart.probability.at[rule] * inside > self.least_of_edge:
                self.propose(rule, left, right)

    def propose_unary(self, child: int, i: int, j: int) -> None:
        rules = self.backbone.by_children
        key = self.graph.symbol.at[child] * (self.backbone.size + 1)
        for index in range(rules.first[key], rules.first[key + 1]):
            rule = rules.members[index]
            is_likely = self.outside.at[self.backbone.parent.at[rule]] > 0
            if is_likely and self.chart.allowed.allows(rule, i, j):
                self.propose(rule, child, -1)

    def propose(self, rule: int, left: int, right: int) -> None:
        at, parent = self.coming.size, self.backbone.parent.at[rule]
        if at + 4 > self.coming.capacity:
            self.coming.reserve(at + 4)
        self.coming.size = at + 4
        coming = self.coming.at
        coming[at], coming[at + 1], coming[at + 2] = rule, left, right
        coming[at + 3] = self.newest.at[parent]
        self.newest.at[parent] = at

    def settle(self, symbol: int) -> int:
        """A node for the edges proposed, or -1 if there are none."""
        at, coming = self.newest.at[symbol], self.coming.at
        if not at:
            return -1
        while at:
            self.graph.add_edge(coming[at], coming[at + 1], coming[at + 2])
            at = coming[at + 3]
        self.newest.at[symbol] = 0
        return self.graph.end_node(symbol)

    def finish(self, symbol: int, i: int, j: int) -> None:
        """Its top node is the one below, unless a unary rule can build it too."""
        top = self.node.at[symbol]
        if not self.chart.allowed.allows_bare(symbol, i, j):
            top = -1
        if self.newest.at[symbol]:
            if top >= 0:
                self.graph.add_edge(hypergraph.NO_RULE, top, -1)
            top = self.settle(symbol)
        if top >= 0:
            self.tops.append(top)
            self.inside.append(self.chart.inside[self.chart.place(symbol, i, j)])
        self.node.at[symbol], self.outside.at[symbol] = -1, 0.0
