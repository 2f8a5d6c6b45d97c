"""The edges of NLTK's chart that take part in a parse.

Such an *edge* is a production with a dot, over a span. A *join* makes one edge of two:
one that waits for a symbol, and a complete edge of that symbol. Here, the edges of the
packed forest are called *ways*.
"""

from collections import defaultdict
from itertools import product
from typing import Any

from nltk_cky.forest.packed import PackedForest
from nltk_cky.native import buffers
from nltk_cky.native.buffers import IntList
from nltk_cky.native.int_map import IntMap

# The first edges: any production before its first symbol, the empty string, the words.
UNSTARTED, EMPTY, FIRST_WORD = 0, 1, 2


def nodes_bottom_up(forest: PackedForest, root: int, most: int) -> IntList | None:
    """None as soon as it meets a cycle, or more than `most` trees by one top rule."""
    nodes, path = IntList(), IntList()
    counts = buffers.repeated(1.0, 1)  # by node plus one, so that no child counts as 1
    node, way = root, forest.expand(root)
    while not forest.on_cycle(node):
        if way == forest.end_edge.at[node]:
            nodes.append(node)
            if node == root:
                return nodes
            way, node = path.pop(), path.pop()
        left, right = forest.child(node, way, 0), forest.child(node, way, 1)
        counts.pad(forest.state.size + 1, 0.0)
        trees = counts.at[left + 1] * counts.at[right + 1]
        if not trees:
            path.append(node)
            path.append(way)
            node = right if counts.at[left + 1] else left
            way = forest.expand(node)
            continue
        if node != root or not begins_rule(forest, node, way):
            trees += counts.at[node + 1]
        if trees > most:
            break
        counts.at[node + 1], way = trees, way + 1
    return None


def begins_rule(forest: PackedForest, node: int, way: int) -> bool:
    rule = forest.rule.at
    return way == forest.first_edge.at[node] or rule[way] != rule[way - 1]


class EdgeGraph:
    def __init__(self, forest: PackedForest, nodes: IntList) -> None:
        """For the nodes of a forest without cycles, bottom up."""
        self.forest: Any = forest
        self.nodes = nodes
        self.tables = self.forest.tables
        self.first_of = buffers.zeros(self.forest.state.size)
        self.end_of = buffers.zeros(self.forest.state.size)
        self.unfinished = IntMap()
        room = 2 * self.forest.rule.size
        self.node, self.rule = buffers.room_for(room), buffers.room_for(room)
        self.first_way, self.end_way = buffers.room_for(room), buffers.room_for(room)
        self.result, self.parts = buffers.room_for(room), buffers.room_for(2 * room + 1)
        self.join_rule, self.child = buffers.room_for(room), buffers.room_for(room)
        self.first_production = FIRST_WORD + self.forest.chart.length
        for _ in range(self.first_production):
            self.add_edge(0, -1, 0, 0)
        self.add_all()

    def add_all(self) -> None:
        for index in range(self.nodes.size):
            self.add_complete_edges(self.nodes.at[index])
        edge, self.first_unfinished = self.first_production, self.node.size
        while edge < self.node.size:
            node, first = self.node.at[edge], self.first_way.at[edge]
            if first == self.end_way.at[edge]:
                self.join_each(edge, UNSTARTED, node, -1)
            for way in range(first, self.end_way.at[edge]):
                self.add_joins(edge, node, way)
            edge += 1

    def add_edge(self, node: int, rule: int, first_way: int, end_way: int) -> int:
        edge = self.node.size
        if edge == self.node.capacity:
            for column in self.node, self.rule, self.first_way, self.end_way:
                column.reserve(edge + 1)
        self.node.at[edge], self.rule.at[edge] = node, rule
        self.first_way.at[edge], self.end_way.at[edge] = first_way, end_way
        self.node.size += 1
        return edge

    def add_complete_edges(self, node: int) -> None:
        """One for each rule."""
        forest, state = self.forest, self.forest.state.at[node]
        first = last = FIRST_WORD + forest.start.at[node]
        if self.tables.is_nonterminal[state]:
            first = self.node.size
            for way in range(forest.first_edge.at[node], forest.end_edge.at[node]):
                if begins_rule(forest, node, way):
                    last = self.add_edge(node, forest.rule.at[way], way, way)
                self.end_way.at[last] = way + 1
        self.first_of.at[node], self.end_of.at[node] = first, last + 1

    def unfinished_edge(self, rule: int, node: int) -> int:
        """A production, up to the end of its first symbol or of a prefix."""
        forest, key = self.forest, self.tables.production_number[rule]
        edge = self.unfinished.setdefault(key << 32 | node, self.node.size)
        if edge == self.node.size:
            first, end = forest.first_edge.at[node], forest.end_edge.at[node]
            self.add_edge(node, rule, first, end if self.is_prefix(node) else first)
        return edge

    def is_prefix(self, node: int) -> bool:
        return node >= 0 and self.tables.is_prefix[self.forest.state.at[node]] > 0

    def add_joins(self, edge: int, node: int, way: int) -> None:
        forest, rule = self.forest, self.forest.rule.at[way]
        left, right = forest.children.at[2 * way], forest.children.at[2 * way + 1]
        if right >= 0:
            waiting = self.unfinished_edge(self.rule.at[edge], left)
            self.join_each(edge, waiting, right, rule)
        elif self.is_prefix(left):  # with features, a whole right side can be one
            for inner in range(forest.first_edge.at[left], forest.end_edge.at[left]):
                self.add_joins(edge, left, inner)
        elif left >= 0:
            self.join_each(edge, UNSTARTED, left, rule)
        else:
            found = FIRST_WORD + forest.start.at[node] if rule < 0 else EMPTY
            self.join(edge, UNSTARTED, found, rule, -1)

    def join_each(self, result: int, waiting: int, child: int, rule: int) -> None:
        for found in range(self.first_of.at[child], self.end_of.at[child]):
            self.join(result, waiting, found, rule, child)

    def join(
        self, result: int, waiting: int, found: int, rule: int, child: int
    ) -> None:
        join = self.result.size
        if join == self.result.capacity:
            self.spend(join)
            for column in self.result, self.join_rule, self.child:
                column.reserve(join + 1)
            self.parts.grow(2 * self.result.capacity)
        self.result.at[join], self.join_rule.at[join] = result, rule
        self.parts.at[2 * join], self.parts.at[2 * join + 1] = waiting, found
        self.child.at[join] = child
        self.result.size, self.parts.size = join + 1, 2 * join + 2

    def rank(self, edge: int, first_child: int) -> int:
        """Orders the edges that begin with one child as the grammar does."""
        rule, i = self.rule.at[edge], self.forest.start.at[self.node.at[edge]]
        stride = self.tables.parents.size + 1
        if rule < 0:
            for number, state in enumerate(self.forest.chart.seeds[i], 1):
                if state == ~rule:
                    return number * stride - 1
        number = self.tables.production_number[rule]
        if first_child == EMPTY:
            return number * (self.forest.chart.length + 1) + i
        return self.tables.words_before[rule] * stride + number

    def spend(self, steps: int) -> None:
        self.forest.budget.spend(20 * steps, 80 * (self.node.size + self.result.size))

    def split_by_bindings(self, binder: Any) -> None:
        """With features, NLTK has an edge for each set of bindings that ours may have.

        The joins are made again, bottom up, between those edges.
        """
        height = {node: number for number, node in enumerate(self.nodes.tolist())}
        joins, last_children = [], defaultdict(set)
        for join in range(self.result.size):
            result, child = self.result.at[join], self.child.at[join]
            waiting, found = self.parts.at[2 * join], self.parts.at[2 * join + 1]
            level, rule = height[self.node.at[result]], self.join_rule.at[join]
            joins.append((level, result, waiting, found, rule, child))
            if result >= self.first_unfinished:
                last_children[result].add(self.rule.at[found])
        variants: dict[int, dict[Any, int]] = defaultdict(dict)  # by bindings
        for edge in range(self.first_production):
            variants[edge][binder.nothing] = edge
        self.result.size = 0
        for _, result, waiting, found, rule, child in sorted(joins):
            own, with_names = self.rule.at[result], len(last_children[result]) > 1
            pairs = product(variants[found].items(), variants[waiting].items())
            for (below, right), (bindings, left) in pairs:
                if found >= self.first_production:
                    taken, start = self.rule.at[found], self.forest.start.at[child]
                    bindings = binder.extended(
                        own, bindings, taken, start, below, with_names
                    )
                if result < self.first_unfinished:
                    bindings = binder.completed(bindings)
                edge = variants[result].setdefault(bindings, self.node.size)
                if edge == self.node.size:
                    first, end = self.first_way.at[result], self.end_way.at[result]
                    self.add_edge(self.node.at[result], own, first, end)
                self.join(edge, left, right, rule, child)
                self.spend(5000)
