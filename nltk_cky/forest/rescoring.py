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
from nltk_cky.forest import contexts
from nltk_cky.forest.contexts import Contexts
from nltk_cky.forest.parts import blaming_cycle
from nltk_cky.forest.sweep import Sweep
from nltk_cky.native.buffers import FloatList, IntList

_MANY_CONTEXTS = 500  # under one item
_NO_LOOP = -1


class Rescorer(Sweep):
    """No label stands twice over one span, or a cycle could collect without end.

    `total` and `choice` are for an item's derivations that leave its cycle. Those
    that stay on it are its loops. They depend on the labels above, and are decided
    for each context.
    """

    def __init__(
        self, chart: FilledChart, score: Callable[[int, int, Any], float]
    ) -> None:
        Sweep.__init__(self, chart)
        self.score = score
        self.labels = self.tables.grammar.labels
        self.nothing, self.undecided = -math.inf, math.nan
        self.total = FloatList()
        self.choice = IntList()
        self.outermost = FloatList()
        self.contexts = Contexts(self.tables)
        self.loop_rule, self.loop_before = IntList(), IntList()
        self.loop_child, self.loop_stays = IntList(), IntList()
        self.loop_own, self.loop_rest = FloatList(), FloatList()
        self.decided_for = IntList()
        self.best_total = FloatList()
        self.best_loop = IntList()
        self.pending = IntList()

    def make_room(self, size: int) -> None:
        self.total.pad(size, 0.0)
        self.outermost.pad(size, 0.0)
        self.choice.pad(4 * size, 0)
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
        best, chosen, last_loop = self.nothing, first, _NO_LOOP
        has_cycle = self.tables.cycle_start[state] >= 0
        for at in range(first, self.found.size, 2):
            left, right = children[at], children[at + 1]
            if has_cycle and (found[at + 1] == j or found[at + 1] == i):
                left_loops = found[at + 1] == j and self.shares_cycle(state, left)
                right_loops = found[at + 1] == i and self.shares_cycle(state, right)
                if left_loops or right_loops:
                    if number not in (left, right):
                        last_loop = self.add_loop(
                            at, own, left_loops, right_loops, last_loop
                        )
                    continue
            total = own + (self.value(left) + self.value(right))
            if total > best:
                best, chosen = total, at
        self.total.at[number] = best
        self.outermost.at[number] = best if last_loop == _NO_LOOP else self.undecided
        choice = self.choice.at
        choice[4 * number], choice[4 * number + 1] = found[chosen], children[chosen]
        choice[4 * number + 2], choice[4 * number + 3] = children[chosen + 1], last_loop

    def shares_cycle(self, state: int, child: int) -> bool:
        return child >= 0 and self.tables.within_cycle(state, self.state_of.at[child])

    def add_loop(
        self, at: int, own: float, left_loops: bool, right_loops: bool, before: int
    ) -> int:
        """Gives its number. It points to the item's loop `before` it."""
        left, right = self.children.at[at], self.children.at[at + 1]
        rest = self.value(-1 if left_loops else left)
        rest += self.value(-1 if right_loops else right)
        self.loop_rule.append(self.found.at[at])
        self.loop_before.append(before)
        self.loop_child.append(left)
        self.loop_child.append(right)
        self.loop_stays.append(left_loops)
        self.loop_stays.append(right_loops)
        self.loop_own.append(own)
        self.loop_rest.append(rest)
        return self.loop_rule.size - 1

    def value(self, number: int) -> float:
        if number < 0:
            return 0.0
        total = self.outermost.at[number]
        if total != total:  # undecided
            context = self.contexts.outermost(self.state_of.at[number])
            self.decide(number, context)
            total = self.outermost.at[number] = self.best_total.at[context]
        return total

    def is_decided(self, number: int, context: int) -> bool:
        """A context holds its answer for only one span at a time."""
        return (
            context < self.decided_for.size and self.decided_for.at[context] == number
        )

    def decide(self, number: int, context: int) -> None:
        self.pending.append(number)
        self.pending.append(context)
        decided = 0
        while self.pending.size:
            top = self.pending.size - 2
            number, context = self.pending.at[top], self.pending.at[top + 1]
            if self.is_decided(number, context):
                self.pending.size = top
                continue
            memory = self.contexts.memory
            decided += self.try_to_decide(number, context)
            if decided == _MANY_CONTEXTS:
                self.budget.limits = blaming_cycle(self.chart, self.state_of.at[number])
            work = 200 + 10 * (self.contexts.memory - memory)  # new contexts are slow
            self.budget.spend(work, self.contexts.memory)

    def try_to_decide(self, number: int, context: int) -> bool:
        """If it cannot yet, what it waits for is now `pending`."""
        waiting = self.pending.size
        best, chosen = self.total.at[number], _NO_LOOP
        loop = self.choice.at[4 * number + 3]
        while loop != _NO_LOOP:
            total = self.loop_total(loop, context)
            # They come last first, and of equals the first is taken.
            if total > best or (total == best and chosen != _NO_LOOP):
                best, chosen = total, loop
            loop = self.loop_before.at[loop]
        if self.pending.size > waiting:
            return False
        if context >= self.decided_for.size:
            self.best_total.pad(context + 1, 0.0)
            self.best_loop.pad(context + 1, _NO_LOOP)
            self.decided_for.pad(context + 1, -1)
        self.decided_for.at[context] = number
        self.best_total.at[context], self.best_loop.at[context] = best, chosen
        return True

    def loop_total(self, loop: int, context: int) -> float:
        total = self.loop_rest.at[loop]
        for side in range(2):
            if self.loop_stays.at[2 * loop + side]:
                child = self.loop_child.at[2 * loop + side]
                below = self.contexts.below(context, self.state_of.at[child])
                if below == contexts.REPEATED:
                    return self.nothing
                if self.is_decided(child, below):
                    total += self.best_total.at[below]
                else:
                    self.pending.append(child)
                    self.pending.append(below)
        return self.loop_own.at[loop] + total

    def derivation(self) -> IntList:
        rules: list[int] = []
        pending: list[tuple[int, int | None]] = [(self.run(), None)]
        while pending:
            rule, children = self.best_step(*pending.pop())
            rules.append(rule)
            pending += [child for child in reversed(children) if child[0] >= 0]
        return IntList(rules[::-1])

    def best_step(
        self, number: int, context: int | None
    ) -> tuple[int, list[tuple[int, int | None]]]:
        """A rule, and its children with their contexts. None is the outermost."""
        loop = _NO_LOOP
        if self.choice.at[4 * number + 3] != _NO_LOOP:
            if context is None:
                context = self.contexts.outermost(self.state_of.at[number])
            self.decide(number, context)
            loop = self.best_loop.at[context]
        if loop == _NO_LOOP or context is None:
            left, right = self.choice.at[4 * number + 1], self.choice.at[4 * number + 2]
            return self.choice.at[4 * number], [(left, None), (right, None)]
        children: list[tuple[int, int | None]] = []
        for side in range(2):
            child, below = self.loop_child.at[2 * loop + side], None
            if self.loop_stays.at[2 * loop + side]:
                below = self.contexts.below(context, self.state_of.at[child])
            children.append((child, below))
        return self.loop_rule.at[loop], children


class ByMarginals(Rescorer):
    def __init__(self, chart: FilledChart, expected: Outside, penalty: float) -> None:
        Rescorer.__init__(self, chart, max)
        self.expected, self.penalty = expected, penalty

    def score_of(self, state: int, i: int, j: int) -> float:
        return self.expected.uses(state, i, j) - self.penalty
