"""The likely edges of an `UnsplitChart`, found from the root down.

Each item shares its posterior out among its edges, by their inside scores, and each
edge passes its share on to its children. What is unlikely passes nothing on, so most
of the chart is never visited.
"""

import numpy as np

from nltk_cky.models.latent import hypergraph
from nltk_cky.models.latent.hypergraph import Hypergraph
from nltk_cky.models.latent.unsplit import UnsplitChart
from nltk_cky.native import buffers, primitives
from nltk_cky.native.buffers import IntList


class LikelyEdges:
    """It keeps the items and the edges above a least posterior each.

    An item that is kept needs its best edge and that edge's children, however unlikely
    they are. So a sentence that has a tree keeps one.
    """

    def __init__(
        self, chart: UnsplitChart, least_of_item: float, least_of_edge: float
    ) -> None:
        self.chart = chart
        self.least_of_item, self.least_of_edge = least_of_item, least_of_edge
        self.posterior_store = np.zeros(self.chart.items, np.float32)
        self.posterior = primitives.singles(self.posterior_store)
        self.found = Hypergraph(self.chart.backbone)
        self.items = IntList()
        self.scales = buffers.repeated(0.0, self.chart.length)
        self.left_cells = buffers.zeros(self.chart.length)
        self.right_cells = buffers.zeros(self.chart.length)
        self.is_needed = buffers.zeros(self.chart.items)
        self.best_share = self.to_beat = 0.0
        self.words: list[tuple[int, int]] = []

    def graph(self) -> Hypergraph | None:
        """None if there is no parse."""
        chart = self.chart
        if not self.share_root():
            return None
        # By their starts, so that one span after another reads the same left cells.
        for i in range(chart.length):
            for j in range(chart.length, i, -1):
                if self.share_tops(i, j):
                    self.share_bottoms(i, j)
            chart.budget.check(40.0 * self.found.rule.size)
        return self.from_the_words_up()

    def share_root(self) -> bool:
        """False if it has no edge."""
        chart, length, total = self.chart, self.chart.length, 0.0
        first, end = chart.unary_rules(0, length)
        for rule in range(first, end):
            total += self.root_score(rule)
        if not total > 0:
            return False
        for rule in range(first, end):
            child = chart.top(0, length) + chart.lefts[rule]
            self.offer(self.root_score(rule) / total, chart.numbers[rule], child, -1)
        self.end_item(chart.top(0, length), 0)
        return True

    def root_score(self, rule: int) -> float:
        chart, length = self.chart, self.chart.length
        if not chart.allowed.allows(chart.numbers[rule], 0, length):
            return 0.0
        child = chart.top(0, length) + chart.lefts[rule]
        return chart.weights[rule] * chart.inside[child]

    def is_kept(self, item: int) -> bool:
        return self.posterior[item] > self.least_of_item or self.is_needed.at[item] != 0

    def share_tops(self, i: int, j: int) -> bool:
        """False if the cell keeps none."""
        top, keeps_any = self.chart.top(i, j), False
        for row in range(1, self.chart.rows_of(j - i)):
            if self.is_kept(top + row):
                self.offer_unary_edges(row, i, j)
                self.end_item(top + row, row)
                keeps_any = True
        return keeps_any

    def share_bottoms(self, i: int, j: int) -> None:
        bottom = self.chart.bottom(i, j)
        for k in range(i + 1, j):
            self.scales.at[k] = self.chart.scale(i, k, j)
            self.left_cells.at[k] = self.chart.top(i, k)
            self.right_cells.at[k] = self.chart.top(k, j)
        for row in range(1, self.chart.rows_of(j - i)):
            if not self.is_kept(bottom + row):
                continue
            if j == i + 1:
                self.found.add_edge(hypergraph.WORD, i, -1)
            else:
                self.offer_binary_edges(row, i, j)
            self.end_item(bottom + row, row)

    def offer_unary_edges(self, row: int, i: int, j: int) -> None:
        chart, item = self.chart, self.chart.top(i, j) + row
        ratio, bottom = self.posterior[item] / chart.inside[item], chart.bottom(i, j)
        if chart.allowed.allows_bare(chart.symbol.at[row], i, j):
            share = ratio * chart.inside[bottom + row]
            self.offer(share, hypergraph.NO_RULE, bottom + row, -1)
        first, end = chart.unary_rules(row, j - i)
        for rule in range(first, end):
            if chart.allowed.allows(chart.numbers[rule], i, j):
                child = bottom + chart.lefts[rule]
                share = ratio * chart.weights[rule] * chart.inside[child]
                self.offer(share, chart.numbers[rule], child, -1)

    def offer_binary_edges(self, row: int, i: int, j: int) -> None:
        """The splits between the first and the last all have the same rules."""
        self.offer_splits(row, i, j, i + 1, i + 2)
        if j - i > 3:
            self.offer_splits(row, i, j, i + 2, j - 1)
        if j - i > 2:
            self.offer_splits(row, i, j, j - 1, j)

    def offer_splits(self, row: int, i: int, j: int, first_k: int, end_k: int) -> None:
        chart, item = self.chart, self.chart.bottom(i, j) + row
        ratio = self.posterior[item] / chart.inside[item]
        first_group, end_group = chart.binary_groups(i, first_k, j)
        for group in range(first_group, end_group):
            first, end = chart.first_rule(row, group), chart.first_rule(row, group + 1)
            for k in range(first_k, end_k):
                if first < end and self.scales.at[k]:
                    self.offer_rules(first, end, k, ratio * self.scales.at[k])

    def offer_rules(self, first: int, end: int, k: int, ratio: float) -> None:
        """`ratio` turns an edge's inside score into its share."""
        weights, lefts, rights = self.chart.weights, self.chart.lefts, self.chart.rights
        left_cell, right_cell = self.left_cells.at[k], self.right_cells.at[k]
        on_left = primitives.singles_from(self.chart.inside, left_cell)
        on_right = primitives.singles_from(self.chart.inside, right_cell)
        least = self.to_beat / ratio
        for rule in range(first, end):
            if weights[rule] <= least:
                break  # no top item's score is above 1, and the rest weigh less still
            score = weights[rule] * on_left[lefts[rule]] * on_right[rights[rule]]
            if score > least:
                left, right = left_cell + lefts[rule], right_cell + rights[rule]
                self.offer(ratio * score, self.chart.numbers[rule], left, right)
                least = self.to_beat / ratio

    def offer(self, share: float, rule: int, left: int, right: int) -> None:
        if share > self.least_of_edge:
            self.keep(share, rule, left, right)
        if share > self.best_share:
            self.best_share, self.best_rule = share, rule
            self.best_left, self.best_right = left, right
            self.to_beat = min(share, self.least_of_edge)

    def keep(self, share: float, rule: int, left: int, right: int) -> None:
        self.found.add_edge(rule, left, right)
        self.posterior[left] += share
        if right >= 0:
            self.posterior[right] += share

    def end_item(self, item: int, row: int) -> None:
        if self.best_share:
            left, right = self.best_left, self.best_right
            if self.best_share <= self.least_of_edge:
                self.keep(self.least_of_edge, self.best_rule, left, right)
            self.is_needed.at[left] = True
            if right >= 0:
                self.is_needed.at[right] = True
        self.best_share = self.to_beat = 0.0
        self.items.append(item)
        self.found.end_node(self.chart.symbol.at[row])

    def from_the_words_up(self) -> Hypergraph | None:
        graph, nodes = Hypergraph(self.chart.backbone), IntList()
        nodes.pad(self.chart.items, -1)
        for index in range(self.items.size - 1, -1, -1):
            nodes.at[self.items.at[index]] = self.copy_node(index, nodes, graph)
        return graph if nodes.at[self.items.at[0]] >= 0 else None

    def copy_node(self, index: int, nodes: IntList, graph: Hypergraph) -> int:
        """Without the edges to items that were not kept. Gives its number, or -1."""
        found, symbol = self.found, self.found.symbol.at[index]
        first, end = found.first_edge.at[index], found.first_edge.at[index + 1]
        if end == first + 1 and found.rule.at[first] == hypergraph.WORD:
            position = found.left.at[first]
            self.words.append((position, symbol))
            chance = self.chart.seeds[position][symbol]
            return graph.add_word(symbol, len(self.words) - 1, chance)
        if end == first + 1 and found.rule.at[first] == hypergraph.NO_RULE:
            return nodes.at[found.left.at[first]]  # the bottom item serves for both
        edges_before = graph.rule.size
        for edge in range(first, end):
            left, right = nodes.at[found.left.at[edge]], found.right.at[edge]
            if left >= 0 and right < 0:
                graph.add_edge(found.rule.at[edge], left, -1)
            elif left >= 0 and nodes.at[right] >= 0:
                graph.add_edge(found.rule.at[edge], left, nodes.at[right])
        return graph.end_node(symbol) if graph.rule.size > edges_before else -1
