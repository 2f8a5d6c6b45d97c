"""The derivation whose constituents have the highest total of given scores."""

import math
from collections.abc import Callable
from typing import Any

from nltk_cky.engine.buffers import IntList
from nltk_cky.engine.items import Items
from nltk_cky.engine.limits import Budget, Limits
from nltk_cky.forest.parts import Item, children_of

# An item, and the labels above it on its span and cycle. None stands for the item's
# derivations that leave the cycle, which are the same whatever is above.
_Goal = tuple[Item, frozenset[int] | None]
_Way = tuple[int, list[_Goal]]


def best_scoring(
    chart: Items, root: Item, score: Callable[[int, int, Any], float], limits: Limits
) -> IntList:
    symbols = chart.tables.grammar.symbols

    def finite_score(state: int, i: int, j: int) -> float:
        label = symbols[state].symbol()
        value = float(score(i, j, label))
        if math.isnan(value):
            raise ValueError(f"The score of {label!r} over [{i}:{j}] is not a number.")
        # Minus infinity means "no derivation" below.
        return min(max(value, -1e200), 1e200)

    return _Rescorer(chart, finite_score).derivation(root, Budget(limits))


class _Rescorer:
    """No label stands twice over one span, or a cycle could collect without end."""

    def __init__(self, chart: Items, score: Callable[[int, int, int], float]) -> None:
        self.chart, self.score = chart, score
        grammar = chart.tables.grammar
        self.labelled, self.scored = grammar.nonterminal_states, grammar.shown_states
        self.cycle_of = {state: cycle for cycle in grammar.cycles for state in cycle}
        self.looping: dict[Item, list[tuple[int, list[Item]]]] = {}
        self.best: dict[_Goal, tuple[float, _Way]] = {}

    def derivation(self, root: Item, budget: Budget) -> IntList:
        stack: list[tuple[_Goal, list[_Way] | None]] = [(self.goal(root), None)]
        while stack:
            goal, ways = stack.pop()
            if ways is not None:
                self.decide(goal, ways)
                budget.check(300 * len(self.best))
            elif goal not in self.best:
                ways = self.ways(goal)
                stack.append((goal, ways))
                stack += [
                    (part, None)
                    for _, parts in ways
                    for part in parts
                    if part not in self.best
                ]
        rules, pending = [], [self.goal(root)]
        while pending:
            rule, parts = self.best[pending.pop()][1]
            rules.append(rule)
            pending += reversed(parts)
        return IntList(rules[::-1])

    def goal(self, item: Item) -> _Goal:
        return item, frozenset() if item[0] in self.cycle_of else None

    def loops(self, item: Item, child: Item) -> bool:
        return child[1:] == item[1:] and child[0] in self.cycle_of.get(item[0], ())

    def ways(self, goal: _Goal) -> list[_Way]:
        item, above = goal
        state, i, j = item
        if above is None or item not in self.looping:
            plain, looping = [], []
            for rule, k in self.chart.derivations(*item):
                children = children_of(self.chart.tables.grammar, rule, i, k, j)
                if state in self.cycle_of and any(
                    self.loops(item, c) for c in children
                ):
                    looping.append((rule, children))
                else:
                    plain.append((rule, [self.goal(child) for child in children]))
            if above is None:
                return plain
            self.looping[item] = looping
        if state in self.labelled:
            above |= {state}
        leaving: _Way = 0, [(item, None)]
        return [leaving] + [
            (
                rule,
                [(c, above) if self.loops(item, c) else self.goal(c) for c in children],
            )
            for rule, children in self.looping[item]
            if not any(self.loops(item, c) and c[0] in above for c in children)
        ]

    def decide(self, goal: _Goal, ways: list[_Way]) -> None:
        item, above = goal
        own = self.score(*item) if item[0] in self.scored and item[1] < item[2] else 0.0
        best: tuple[float, _Way] = -math.inf, (0, [])
        if above is not None:
            best, ways = self.best[item, None], ways[1:]
        for way in ways:
            total = own + sum(self.best[part][0] for part in way[1])
            if total > best[0]:
                best = total, way
        self.best[goal] = best
