# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
"""Rule weights in the arithmetic (the semiring) that one fill of the chart uses."""

import math

from nltk_cky.engine import buffers, native
from nltk_cky.engine import tables as layout
from nltk_cky.grammar import equations

# The log of a zero probability where such trees must still be found, though last.
IMPOSSIBLE = -1e9


class Weights:
    """The weights of rules, links, empty spans and cycles in one semiring.

    The best derivation takes maxima of logarithms. Sums over derivations add
    logarithms, which is safe, or plain numbers (`linear`), which is fast. Unless
    `weighted`, every rule weighs one: the maximum recognises and the sum counts.
    """

    def __init__(
        self, tables: layout.Tables, weighted: bool, best: bool, linear: bool = False
    ) -> None:
        self.weighted, self.best, self.linear = weighted, best, linear
        self.zero = 0.0 if linear else -math.inf
        self.in_range = True
        self.weigh_rules(tables)

    def weigh_rules(self, tables: layout.Tables) -> None:
        grammar = tables.grammar
        plus = max if self.best else equations.log_add
        self.rule, self.link = buffers.FloatList(), buffers.FloatList()
        for number in range(tables.probability.size):
            self.rule.append(self.log_of(tables.probability.at[number]))
        self.empty = buffers.FloatList()
        self.empty.pad(tables.size, -math.inf)
        self.empty_logs: dict[int, float] = {}
        if grammar.nullable:
            rules = [
                (*rule[:2], self.rule.at[n]) for n, rule in enumerate(grammar.rules)
            ]
            self.empty_logs = equations.empty_weights(rules, plus)
            for state, weight in self.empty_logs.items():
                self.empty.at[state] = weight
        for link in grammar.links:
            with_sibling = 0.0 if link.sibling is None else self.empty.at[link.sibling]
            self.link.append(self.rule.at[link.rule] + with_sibling)
        self.unroll_cycles(tables, plus)
        if self.linear:
            for weights in self.rule, self.link, self.empty, self.step:
                self.leave_log_space(weights)

    def unroll_cycles(self, tables: layout.Tables, plus: equations.Plus) -> None:
        steps = []
        links = tables.links_by_child
        for cycle in tables.grammar.cycles:
            inner = []
            for child in cycle:
                for position in range(links.first[child], links.first[child + 1]):
                    link = links.members[position]
                    if tables.link_parent[link] in cycle:
                        inner.append(
                            (child, tables.link_parent[link], self.link.at[link])
                        )
            steps += equations.closure_steps(cycle, inner, plus)
        self.step_source = buffers.IntList([step[0] for step in steps])
        self.step_target = buffers.IntList([step[1] for step in steps])
        self.step = buffers.FloatList([step[2] for step in steps])
        self.steps_by_cycle = layout.Index(
            [tables.cycle_start[step[0]] for step in steps], tables.size
        )

    def leave_log_space(self, weights: buffers.FloatList) -> None:
        nothing = native.logarithm(0)
        for index in range(weights.size):
            if weights.at[index] > 200 or nothing < weights.at[index] < -200:
                self.in_range = False
            weights.at[index] = native.power_of_two(weights.at[index])

    def log_of(self, probability: float) -> float:
        if not self.weighted:
            return 0.0
        if self.best and probability == 0:
            return IMPOSSIBLE
        return native.logarithm(probability)

    def weigh(self, probability: float) -> float:
        if self.linear:
            return probability if self.weighted else 1.0
        return self.log_of(probability)

    def times(self, first: float, second: float) -> float:
        return first * second if self.linear else first + second

    def plus(self, first: float, second: float) -> float:
        if self.linear:
            return first + second
        larger, smaller = max(first, second), min(first, second)
        if self.best or smaller < larger - 60 or smaller == self.zero:
            return larger
        return larger + native.logarithm(1 + native.power_of_two(smaller - larger))


def priors(tables: layout.Tables) -> buffers.FloatList:
    """Roughly how often a random tree holds each state, as a logarithm.

    A beam compares entries by score plus prior; score alone favours rare states.
    """
    counts, deeper = buffers.FloatList(), buffers.FloatList()
    counts.pad(tables.size, 0.0)
    for _ in range(40):
        deeper.size = 0
        deeper.pad(tables.size, 0.0)
        deeper.at[tables.start] = 1.0
        for rule in range(tables.probability.size):
            uses = counts.at[tables.parent[rule]] * tables.probability.at[rule]
            if tables.left[rule] >= 0:
                deeper.at[tables.left[rule]] += uses
            if tables.right[rule] >= 0:
                deeper.at[tables.right[rule]] += uses
        counts, deeper = deeper, counts
    for state in range(tables.size):
        counts.at[state] = native.logarithm(counts.at[state])
    return counts
