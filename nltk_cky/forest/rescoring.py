"""The derivation whose constituents have the highest total of given scores.

`ranking.py` follows the best scores that a chart holds. No chart holds these, so they
are found in a sweep. With marginals as scores, this is the labelled recall algorithm
of Goodman (1996).
"""

import math
from collections.abc import Callable
from typing import Any

from nltk_cky.engine.chart import FilledChart
from nltk_cky.engine.cky.outside import Outside
from nltk_cky.forest.parts import blaming_cycle
from nltk_cky.forest.sweep import Sweep
from nltk_cky.native.buffers import FloatList, IntList

# An item's number, and the labels above it on its span and cycle.
_Goal = tuple[int, frozenset[int]]
# A derivation: its rule, its own score, its children, and which stay on the cycle.
_Way = tuple[int, float, tuple[int, int], tuple[bool, bool]]
_NO_LABELS: frozenset[int] = frozenset()
_MANY_GOALS = 500  # under one item


class Rescorer(Sweep):
    """No label stands twice over one span, or a cycle could collect without end.

    `total` and `choice` are for an item's derivations that leave its cycle. Those
    that stay on it depend on the labels above, and are decided in `on_cycle`.
    """

    def __init__(
        self, chart: FilledChart, score: Callable[[int, int, Any], float]
    ) -> None:
        Sweep.__init__(self, chart)
        self.score = score
        self.labels = self.tables.grammar.labels
        self.nothing = -math.inf
        self.total = FloatList()
        self.choice = IntList()
        self.outermost = FloatList()
        self.is_known = IntList()
        self.looping: dict[int, list[_Way]] = {}
        self.on_cycle: dict[_Goal, tuple[float, _Way | None]] = {}

    def make_room(self, size: int) -> None:
        self.total.pad(size, 0.0)
        self.outermost.pad(size, 0.0)
        self.is_known.pad(size, 0)
        self.choice.pad(3 * size, 0)
        Sweep.make_room(self, size)

    def score_of(self, state: int, i: int, j: int) -> float:
        return float(self.score(i, j, self.labels[state]))

    def own_score(self, state: int, i: int, j: int) -> float:
        if i == j or not self.tables.is_shown[state]:
            return 0.0
        value = self.score_of(state, i, j)
        if value != value:
            label = self.labels[state]
            raise ValueError(f"The score of {label!r} over [{i}:{j}] is not a number.")
        return min(max(value, -1e200), 1e200)  # minus infinity means no derivation

    def finish(self, number: int, i: int, j: int, first: int) -> None:
        state = self.state_of.at[number]
        found, children = self.found.at, self.children.at
        own = self.own_score(state, i, j)
        best, chosen = self.nothing, first
        has_cycle = self.tables.cycle_start[state] >= 0
        for at in range(first, self.found.size, 2):
            left, right = children[at], children[at + 1]
            if has_cycle and (found[at + 1] == j or found[at + 1] == i):
                left_loops = found[at + 1] == j and self.shares_cycle(state, left)
                right_loops = found[at + 1] == i and self.shares_cycle(state, right)
                if left_loops or right_loops:
                    if number not in (left, right):
                        pair, loops = (left, right), (left_loops, right_loops)
                        way = found[at], own, pair, loops
                        self.looping.setdefault(number, []).append(way)
                    continue
            total = own + (self.value(left) + self.value(right))
            if total > best:
                best, chosen = total, at
        self.total.at[number] = self.outermost.at[number] = best
        self.is_known.at[number] = not (has_cycle and number in self.looping)
        choice = self.choice.at
        choice[3 * number], choice[3 * number + 1] = found[chosen], children[chosen]
        choice[3 * number + 2] = children[chosen + 1]

    def shares_cycle(self, state: int, child: int) -> bool:
        return child >= 0 and self.tables.within_cycle(state, self.state_of.at[child])

    def value(self, number: int) -> float:
        if number < 0:
            return 0.0
        if not self.is_known.at[number]:
            self.outermost.at[number] = self.decide((number, _NO_LABELS))
            self.is_known.at[number] = True
        return self.outermost.at[number]

    def labels_below(self, goal: _Goal) -> frozenset[int]:
        state = self.state_of.at[goal[0]]
        return goal[1] | {state} if self.tables.is_nonterminal[state] else goal[1]

    def decide(self, root: _Goal) -> float:
        pending, known_before = [root], len(self.on_cycle)
        while pending:
            goal, waiting = pending[-1], len(pending)
            number, above = goal[0], self.labels_below(goal)
            best, chosen = self.total.at[number], None
            for way in self.looping.get(number, ()):
                _, own, children, loops = way
                total = 0.0
                for side in range(2):
                    child = children[side]
                    if not loops[side]:
                        total += self.value(child)
                    elif self.state_of.at[child] in above:
                        total = self.nothing
                    elif (child, above) in self.on_cycle:
                        total += self.on_cycle[child, above][0]
                    else:
                        pending.append((child, above))
                if own + total > best:
                    best, chosen = own + total, way
            if len(pending) == waiting:
                self.on_cycle[pending.pop()] = best, chosen
                if len(self.on_cycle) == known_before + _MANY_GOALS:
                    state = self.state_of.at[number]
                    self.budget.limits = blaming_cycle(self.chart, state)
            memory = (300.0 + 40 * len(above)) * len(self.on_cycle)
            self.budget.spend(6000 + 600 * len(above), memory)
        return self.on_cycle[root][0]

    def derivation(self) -> IntList:
        root = self.run()
        self.value(root)
        rules, pending = [], [(root, _NO_LABELS)]
        while pending:
            goal = pending.pop()
            _, way = self.on_cycle.get(goal, (0.0, None))
            rule, _, children, loops = way or self.way_off_the_cycle(goal[0])
            rules.append(rule)
            for side in 1, 0:
                if children[side] >= 0:
                    above = self.labels_below(goal) if loops[side] else _NO_LABELS
                    pending.append((children[side], above))
        return IntList(rules[::-1])

    def way_off_the_cycle(self, number: int) -> _Way:
        choice = self.choice.at
        children = choice[3 * number + 1], choice[3 * number + 2]
        return choice[3 * number], 0.0, children, (False, False)


class ByMarginals(Rescorer):
    def __init__(self, chart: FilledChart, expected: Outside, penalty: float) -> None:
        Rescorer.__init__(self, chart, max)
        self.expected, self.penalty = expected, penalty

    def score_of(self, state: int, i: int, j: int) -> float:
        return self.expected.uses(state, i, j) - self.penalty
