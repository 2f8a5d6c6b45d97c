"""The packed forest as a graph that grows only where it is visited.

A node is an item of the chart. An edge is one way to build it: a rule, and the
place where the first child ends.

On a cycle a node also remembers the productions applied above it over the same
span, and may not apply them again. That leaves finitely many trees.
"""

from nltk_cky.engine.chart import FilledChart, Item
from nltk_cky.forest.parts import blaming_cycle
from nltk_cky.grammar.graphs import derivable
from nltk_cky.native.budget import Budget
from nltk_cky.native.buffers import IntList
from nltk_cky.native.int_map import IntMap

_Way = tuple[int, int, tuple[int, ...]]  # a state, a rule, its children on the cycle

_BYTES_A_NODE, _BYTES_AN_EDGE, _BYTES_A_COPY = 150, 16, 200


class PackedForest:
    """Unless `cut_cycles`, a node remembers nothing, and the graph may have cycles."""

    def __init__(self, chart: FilledChart, cut_cycles: bool = True) -> None:
        self.chart = chart
        self.tables = self.chart.tables
        self.budget = Budget(self.chart.limits)
        self.cut_cycles = cut_cycles
        self.numbers = IntMap()
        self.copies: dict[tuple[int, frozenset[int]], int] = {}
        self.used_above: dict[int, frozenset[int]] = {}
        self.bytes_on_cycles = 0
        self.cycle_rules: dict[Item, set[_Way]] = {}
        self.state = IntList()
        self.start = IntList()
        self.end = IntList()
        self.first_edge = IntList()
        self.end_edge = IntList()
        self.rule = IntList()
        self.split = IntList()
        self.children = IntList()
        self.found = IntList()

    def root(self, state: int, i: int, j: int) -> int:
        self.chart.require_item(state, i, j)
        return self.node(state, i, j, None)

    def node(self, state: int, i: int, j: int, used: frozenset[int] | None) -> int:
        posts = self.chart.length + 1
        item = (i * posts + j) * self.tables.size + state
        if used:
            number = self.copies.setdefault((item, used), self.state.size)
        else:
            number = self.numbers.setdefault(item, self.state.size)
        if number < self.state.size:
            return number
        if used:
            self.remember(state, used)
        self.make_room(number + 1)
        self.state.at[number], self.first_edge.at[number] = state, -1
        self.start.at[number], self.end.at[number] = i, j
        return number

    def make_room(self, nodes: int) -> None:
        if nodes > self.state.capacity:
            for column in self.start, self.end, self.first_edge, self.end_edge:
                column.reserve(nodes)
            self.state.reserve(nodes)
        self.state.size = nodes

    def remember(self, state: int, used: frozenset[int]) -> None:
        """For the next node, which is one more copy of its item."""
        self.used_above[self.state.size] = used
        self.bytes_on_cycles += _BYTES_A_COPY + used.__sizeof__()
        is_mostly_copies = len(self.used_above) > 0.9 * self.state.size
        if is_mostly_copies and not self.budget.limits.cause:
            self.budget.limits = blaming_cycle(self.chart, state)

    def expand(self, node: int) -> int:
        """Find a node's edges, and return the first."""
        if self.first_edge.at[node] < 0:
            first = self.rule.size
            self.find_edges(node)
            self.first_edge.at[node], self.end_edge.at[node] = first, self.rule.size
            self.spend(2 * (self.rule.size - first) + 100)
        return self.first_edge.at[node]

    def find_edges(self, node: int) -> None:
        state, found = self.state.at[node], self.found
        found.size = 0
        self.chart.add_derivations(state, self.start.at[node], self.end.at[node], found)
        used = self.used_above.get(node) if self.on_cycle(node) else None
        # Edges that stay on a cycle come last, so that the first tree is a plain one.
        self.add_found_edges(node, used, False)
        if self.on_cycle(node):
            self.add_found_edges(node, used, True)

    def add_found_edges(
        self, node: int, used: frozenset[int] | None, looping: bool
    ) -> None:
        for index in range(0, self.found.size, 2):
            rule, split = self.found.at[index], self.found.at[index + 1]
            if self.loops(node, rule, split) == looping and not (used and rule in used):
                self.add_edge(rule, split)

    def spend(self, steps: int) -> None:
        memory = _BYTES_A_NODE * self.state.size + _BYTES_AN_EDGE * self.rule.size
        self.budget.spend(60 * steps, memory + self.bytes_on_cycles)

    def add_edge(self, rule: int, split: int) -> None:
        edge = self.rule.size
        if 2 * edge + 2 > self.children.capacity:
            self.rule.reserve(2 * edge + 500)
            self.split.reserve(2 * edge + 500)
            self.children.grow(4 * edge + 1000)
        self.rule.at[edge], self.split.at[edge] = rule, split
        self.children.at[2 * edge] = self.children.at[2 * edge + 1] = -1
        self.rule.size = self.split.size = edge + 1
        self.children.size = 2 * edge + 2

    def swap_edges(self, edge: int, other: int) -> None:
        """Only for edges of one node whose children have not been asked for."""
        rule, split = self.rule.at, self.split.at
        rule[edge], rule[other] = rule[other], rule[edge]
        split[edge], split[other] = split[other], split[edge]

    def forget(self, node: int) -> None:
        """Free the edges of the node that was expanded last."""
        self.rule.size = self.split.size = self.first_edge.at[node]
        self.children.size = 2 * self.rule.size
        self.first_edge.at[node] = -1

    def keep_only(self, node: int, rule: int) -> None:
        """Drop a fresh node's edges by other rules."""
        first = self.expand(node)
        end, self.first_edge.at[node] = self.end_edge.at[node], self.rule.size
        for edge in range(first, end):
            if self.rule.at[edge] == rule:
                self.add_edge(rule, self.split.at[edge])
        self.end_edge.at[node] = self.rule.size

    def child_state(self, rule: int, side: int) -> int:
        if rule < 0:
            return -1
        return self.tables.right[rule] if side else self.tables.left[rule]

    def child(self, node: int, edge: int, side: int) -> int:
        """The node on the left (0) or right (1) side of an edge, or -1."""
        rule = self.rule.at[edge]
        state = self.child_state(rule, side)
        if state >= 0 and self.children.at[2 * edge + side] < 0:
            split = self.split.at[edge]
            used = None
            if self.cut_cycles and self.side_loops(node, rule, split, side):
                used = self.used_after(node, rule)
            if side:
                child = self.node(state, split, self.end.at[node], used)
            else:
                child = self.node(state, self.start.at[node], split, used)
            self.children.at[2 * edge + side] = child
        return self.children.at[2 * edge + side]

    def item(self, node: int) -> Item:
        if not 0 <= node < self.state.size:
            raise IndexError(f"The forest has no node {node}.")
        return self.state.at[node], self.start.at[node], self.end.at[node]

    def ways_within(self, node: int, slack: float) -> list[tuple[float, list[int]]]:
        """In a chart of best scores: the edges that lose at most `slack` to the node's
        best, each as that loss and its children. A word has none."""
        self.item(node)
        best, ways = self.node_score(node), []
        first = self.expand(node)
        for edge in range(first, self.end_edge.at[node]):
            loss = max(best - self.edge_score(node, edge), 0.0)
            if loss <= slack:
                children = [self.child(node, edge, 0), self.child(node, edge, 1)]
                ways.append((loss, [child for child in children if child >= 0]))
        self.forget(node)
        return ways

    def edge_score(self, node: int, edge: int) -> float:
        i, j = self.start.at[node], self.end.at[node]
        rule, k = self.rule.at[edge], self.split.at[edge]
        return self.chart.derivation_score(rule, i, k, j)

    def node_score(self, node: int) -> float:
        i, j = self.start.at[node], self.end.at[node]
        return self.chart.score(self.state.at[node], i, j)

    def on_cycle(self, node: int) -> bool:
        return self.tables.cycle_start[self.state.at[node]] >= 0

    def side_loops(self, node: int, rule: int, split: int, side: int) -> bool:
        """Whether a child has the node's own span and lies on the same cycle."""
        if split != (self.start.at[node] if side else self.end.at[node]):
            return False
        child = self.child_state(rule, side)
        return child >= 0 and self.tables.within_cycle(self.state.at[node], child)

    def loops(self, node: int, rule: int, split: int) -> bool:
        return self.on_cycle(node) and (
            self.side_loops(node, rule, split, 0)
            or self.side_loops(node, rule, split, 1)
        )

    def used_after(self, node: int, rule: int) -> frozenset[int]:
        used = self.used_above.get(node, frozenset())
        # A prefix is shared by many productions, and is none of them.
        return used if self.tables.is_prefix[self.state.at[node]] else used | {rule}

    def leads_to_tree(self, node: int, edge: int) -> bool:
        """False where every way off a cycle needs a production already used."""
        rule, split = self.rule.at[edge], self.split.at[edge]
        if not self.loops(node, rule, split):
            return True
        used = self.used_after(node, rule)
        rules = [
            (parent, children)
            for parent, other, children in self.ways_on_cycle(node)
            if other not in used
        ]
        self.spend(30 * len(rules))
        return derivable(rules).issuperset(self.looping_children(node, rule, split))

    def looping_children(self, node: int, rule: int, split: int) -> list[int]:
        return [
            self.child_state(rule, side)
            for side in range(2)
            if self.side_loops(node, rule, split, side)
        ]

    def ways_on_cycle(self, node: int) -> set[_Way]:
        """Every derivation of the states on a node's cycle, over its span."""
        state, i, j = self.state.at[node], self.start.at[node], self.end.at[node]
        first = self.tables.cycle_start[state]
        if (first, i, j) not in self.cycle_rules:
            self.cycle_rules[first, i, j] = {
                (member, rule, tuple(self.looping_children(node, rule, split)))
                for member in range(first, self.tables.cycle_end[state])
                for rule, split in self.chart.derivations(member, i, j)
            }
        return self.cycle_rules[first, i, j]


def items_in_parses(chart: FilledChart) -> list[Item]:
    """The items that some tree of the whole sentence has."""
    if not chart.has_parse():
        return []
    forest, found = PackedForest(chart, False), []
    node = forest.root(chart.tables.start, 0, chart.length)
    while node < forest.state.size:
        i, j = forest.start.at[node], forest.end.at[node]
        found.append((forest.state.at[node], i, j))
        first = forest.expand(node)
        for edge in range(first, forest.end_edge.at[node]):
            forest.child(node, edge, 0)
            forest.child(node, edge, 1)
        forest.forget(node)
        node += 1
    return found
