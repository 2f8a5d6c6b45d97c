"""The single best derivation, read straight off a chart while other threads run.

It makes the choices that `Ranker` makes for its first derivation, but builds no packed
forest. That pays: see `by_ranker` in tests/benchmarks/pcfg.py. Empty rules, and cycles
that lose nothing, are left to `Ranker`.
"""

from nltk_cky.engine import semirings
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.native.buffers import IntList
from nltk_cky.native.tasks import Task

_NONE = 2**31 - 1
_WORTH_RELEASING_THE_GIL = 10  # words


class BestWalk(Task):
    def __init__(self, chart: CKYChart) -> None:
        self.chart = chart
        self.tables = self.chart.tables
        self.weights = self.chart.weights
        self.rules = IntList()
        self.pending = IntList()
        self.rules.reserve(4 * self.chart.length)
        self.pending.reserve(100)

    def run(self) -> bool:
        """False if it went round a cycle."""
        looped = 0
        while self.pending.size:
            j = self.pending.pop()
            i = self.pending.pop()
            state = self.pending.pop()
            self.least = semirings.least_tying(self.score(state, i, j))
            rule = self.choose(state, i, j)
            if rule == _NONE:
                return False
            looped = looped + 1 if self.tables.loops(rule) else 0
            if looped > self.tables.cycle_end[state] + 1:
                return False
            self.rules.append(rule)
            if rule >= 0 and self.tables.right[rule] >= 0:
                self.wait(self.tables.right[rule], self.split, j)
            if rule >= 0:
                self.wait(self.tables.left[rule], i, self.split)
        return True

    def wait(self, state: int, i: int, j: int) -> None:
        self.pending.append(state)
        self.pending.append(i)
        self.pending.append(j)

    def score(self, state: int, i: int, j: int) -> float:
        extents = self.chart.extents.at
        run = 4 * self.chart.runs.at[self.chart.slot.at[state] + i]
        if extents[run + 1] <= j <= extents[run + 3]:
            return self.chart.scores.at[extents[run] + j]
        return self.weights.zero

    def choose(self, state: int, i: int, j: int) -> int:
        """The first rule without loss; one that leaves its cycle, if any does."""
        if j == i + 1:
            as_word = self.chart.seed_weights.score_of(state, i, self.weights.zero)
            if as_word >= self.least:
                return ~state
        first, rules = self.tables.by_parent.first, self.tables.by_parent.members
        runs, slot = self.chart.runs.at, self.chart.slot.at
        on_cycle = _NONE
        for position in range(first[state], first[state + 1]):
            run = runs[slot[self.tables.left_by_parent[position]] + i]
            if run and self.is_best(rules[position], run, j):
                rule = rules[position]
                if not self.tables.loops(rule):
                    return rule
                on_cycle = min(on_cycle, rule)
        self.split = j
        return on_cycle

    def is_best(self, rule: int, left: int, j: int) -> bool:
        """Leaves the end of the left child in `split`."""
        right, weight = self.tables.right[rule], self.weights.rule.at[rule]
        scores, offset = self.chart.scores.at, self.chart.offset.at[left]
        first, last = self.chart.first_end.at[left], self.chart.last_end.at[left]
        if right < 0:
            self.split = j
            return first <= j <= last and weight + scores[offset + j] >= self.least
        for k in range(first, min(last + 1, j)):
            if weight + scores[offset + k] + self.score(right, k, j) >= self.least:
                self.split = k
                return True
        return False


def walk_best(chart: CKYChart, state: int, i: int, j: int) -> IntList | None:
    """For a chart of best scores. None if it lacks the item, or it needs `Ranker`."""
    if chart.tables.grammar.nullable or not chart.contains(state, i, j):
        return None
    walk = BestWalk(chart)
    walk.wait(state, i, j)
    if not walk.perform(j - i >= _WORTH_RELEASING_THE_GIL):
        return None
    return IntList(walk.rules.tolist()[::-1])
