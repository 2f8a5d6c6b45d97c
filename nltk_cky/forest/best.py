"""The single best derivation, read straight off a chart while other threads run.

It makes the choices that `Ranker` makes for its first derivation, but stops at each
item's first edge without loss. Empty rules and cycles that lose nothing are left to
`Ranker`.
"""

from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.native import primitives
from nltk_cky.native.buffers import IntList
from nltk_cky.native.tasks import Task

_NONE = 2**31 - 1
_WORTH_RELEASING = 10  # words


class BestWalk(Task):
    def __init__(self, chart: CKYChart) -> None:
        self.chart = chart
        self.tables, self.weights = self.chart.tables, self.chart.weights
        self.rules, self.pending = IntList(), IntList()
        self.rules.reserve(4 * self.chart.length)
        self.pending.reserve(100)

    def run(self) -> bool:
        self.wait(self.tables.start, 0, self.chart.length)
        looped = 0
        while self.pending.size:
            j = self.pending.pop()
            i = self.pending.pop()
            state = self.pending.pop()
            best = self.score(state, i, j)
            self.least = best - 1e-13 * (1 + max(best, -best))
            rule = self.choose(state, i, j)
            looped = looped + 1 if self.loops(state, rule) else 0
            if rule == _NONE or looped > self.tables.cycle_end[state] + 1:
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
        extents, run = (
            self.chart.extents.at,
            4 * self.chart.runs.at[self.chart.slot.at[state] + i],
        )
        if extents[run + 1] <= j <= extents[run + 3]:
            return self.chart.scores.at[extents[run] + j]
        return self.weights.zero

    def loops(self, state: int, rule: int) -> bool:
        if rule < 0 or rule == _NONE or self.tables.right[rule] >= 0:
            return False
        return (
            self.tables.cycle_start[state]
            <= self.tables.left[rule]
            < self.tables.cycle_end[state]
        )

    def choose(self, state: int, i: int, j: int) -> int:
        seeds, first = self.chart.first_seed.at, self.tables.by_parent.first
        for seed in range(seeds[i], seeds[i + 1] * (j == i + 1)):
            if (
                self.chart.seed_state.at[seed] == state
                and self.chart.seed.at[seed] >= self.least
            ):
                return ~state
        runs, slot, on_cycle = self.chart.runs.at, self.chart.slot.at, _NONE
        for position in range(first[state], first[state + 1]):
            run = runs[slot[self.tables.left_by_parent[position]] + i]
            if run and self.is_best(self.tables.by_parent.members[position], run, j):
                if not self.loops(state, self.tables.by_parent.members[position]):
                    return self.tables.by_parent.members[position]
                on_cycle = min(on_cycle, self.tables.by_parent.members[position])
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


def best_derivation(chart: CKYChart) -> IntList | None:
    """For a chart of best scores. None if there is no parse, or it needs `Ranker`."""
    if chart.tables.grammar.nullable or not chart.contains(
        chart.tables.start, 0, chart.length
    ):
        return None
    walk = BestWalk(chart)
    is_found = (
        primitives.without_gil(walk) if chart.length >= _WORTH_RELEASING else walk.run()
    )
    return IntList(walk.rules.tolist()[::-1]) if is_found else None
