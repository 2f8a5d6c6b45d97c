"""The outside pass: the CKY fill run backwards over a chart of sums.

An item's inside score times its outside score is how often a parse drawn from the
posterior uses it. This is the inside-outside algorithm of Baker (1979).
"""

from collections.abc import Hashable
from typing import Any

from nltk_cky.engine.cky.backward_joins import BackwardJoins
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.native import buffers
from nltk_cky.native.budget import Budget
from nltk_cky.native.buffers import IntList


class Outside:
    """Needs a chart with a parse. Rules are counted only `with_rules`."""

    def __init__(self, chart: CKYChart, with_rules: bool) -> None:
        self.chart = chart
        self.tables = self.chart.tables
        self.weights = self.chart.weights
        self.semiring = self.weights.semiring
        self.zero = self.weights.zero
        self.with_rules = with_rules
        self.budget = Budget(chart.limits)
        self.budget.check(2 * self.chart.memory())
        self.scores = buffers.repeated(self.zero, self.chart.scores.size)
        rule_count = self.tables.probability.size if with_rules else 0
        self.rule_counts = buffers.repeated(0.0, rule_count)
        self.joins = BackwardJoins(self.chart, self.scores, self.rule_counts)
        self.on_cycle = buffers.repeated(self.zero, self.tables.linked_count)
        self.empty_uses: dict[tuple[int, int], float] = {}

    def fill(self) -> None:
        chart = self.chart
        root = self.place(self.tables.start, 0, chart.length)
        if root < 0:
            return
        total = chart.scores.at[root]
        self.scores.at[root] = self.semiring.from_log(-self.semiring.to_log(total))
        for i in range(chart.length):
            self.clear_absent(i)
            self.undo_row(i)
        self.budget.check(0)

    def clear_absent(self, i: int) -> None:
        """An item that is not there gets no score, which could grow without bound."""
        row_end, extents = self.chart.row_end.at, self.chart.extents.at
        inside, outside, zero = self.chart.scores.at, self.scores.at, self.zero
        if row_end[i + 1] < row_end[i]:
            first, last = 4 * row_end[i + 1], 4 * (row_end[i] - 1)
            begin = extents[first] + extents[first + 1]
            for index in range(begin, extents[last] + extents[last + 2]):
                outside[index] = outside[index] if inside[index] > zero else zero

    def undo_row(self, i: int) -> None:
        chart = self.chart
        linked, reach = [], i
        for run in range(chart.row_end.at[i + 1], chart.row_end.at[i]):
            reach = max(reach, chart.last_end.at[run])
            if chart.state.at[run] < self.tables.linked_count:
                linked.append(chart.state.at[run])
        parents_first = IntList(sorted(linked, reverse=True))
        for k in range(reach, i, -1):
            if k == reach or k & 63 == 63:
                self.joins.enter_window(i, k)
            join_count = self.joins.undo(k)
            self.undo_unit_rules(parents_first, i, k)
            scanning = self.joins.count + 10 * parents_first.size + 100
            self.budget.spend(scanning + join_count * (reach - k + 8), 0)

    def run_of(self, state: int, i: int) -> int:
        return self.chart.runs.at[self.chart.slot.at[state] + i]

    def place(self, state: int, i: int, j: int) -> int:
        """Where an item's scores stand; -1 if the chart lacks it."""
        run = self.run_of(state, i)
        if self.chart.first_end.at[run] <= j <= self.chart.last_end.at[run]:
            index = self.chart.offset.at[run] + j
            if self.chart.scores.at[index] != self.zero:
                return index
        return -1

    def undo_unit_rules(self, states: IntList, i: int, k: int) -> None:
        tables, cycle = self.tables, -1
        for index in range(states.size):
            child = states.at[index]
            if cycle >= 0 and child < cycle:
                self.undo_cycle(cycle, i, k)
                cycle = -1
            if self.place(child, i, k) >= 0:
                self.undo_links(child, i, k)
                cycle = tables.cycle_start[child]
        if cycle >= 0:
            self.undo_cycle(cycle, i, k)
        if self.with_rules:
            for index in range(states.size):
                if self.place(states.at[index], i, k) >= 0:
                    self.count_links(states.at[index], i, k)

    def undo_links(self, child: int, i: int, k: int) -> None:
        tables, at = self.tables, self.place(child, i, k)
        for link in range(tables.first_link[child], tables.first_link[child + 1]):
            parent = self.place(tables.link_parent[link], i, k)
            if parent >= 0 and tables.link_parent[link] >= tables.cycle_end[child]:
                around = self.through_link(link, parent)
                self.scores.at[at] = self.semiring.plus(self.scores.at[at], around)

    def through_link(self, link: int, parent: int) -> float:
        """The outside score that a child gets from the parent at this place."""
        return self.semiring.times(self.weights.link.at[link], self.scores.at[parent])

    def undo_cycle(self, first: int, i: int, k: int) -> None:
        """The steps that closed the cycle, each reversed, in reverse order."""
        weights, steps = self.weights, self.weights.steps_by_cycle
        scores = self.on_cycle.at
        for state in range(first, self.tables.cycle_end[first]):
            at = self.place(state, i, k)
            scores[state] = self.scores.at[at] if at >= 0 else self.zero
        for position in range(steps.first[first + 1] - 1, steps.first[first] - 1, -1):
            step = steps.members[position]
            source, target = weights.step_source.at[step], weights.step_target.at[step]
            share = self.semiring.times(scores[target], weights.step.at[step])
            if source != target:
                share = self.semiring.plus(scores[source], share)
            scores[source] = share
        for state in range(first, self.tables.cycle_end[first]):
            at = self.place(state, i, k)
            if at >= 0:
                self.scores.at[at] = scores[state]

    def count_links(self, child: int, i: int, k: int) -> None:
        tables, at = self.tables, self.place(child, i, k)
        for link in range(tables.first_link[child], tables.first_link[child + 1]):
            parent = self.place(tables.link_parent[link], i, k)
            if parent >= 0:
                around = self.through_link(link, parent)
                uses = self.expectation(self.chart.scores.at[at], around)
                rule = tables.link_rule[link]
                self.rule_counts.at[rule] += uses
                if tables.right[rule] >= 0:
                    post = i if tables.links[link].sibling_first else k
                    empty = tables.link_sibling[link], post
                    self.empty_uses[empty] = self.empty_uses.get(empty, 0.0) + uses

    def uses(self, state: int, i: int, j: int) -> float:
        """The expected count of an item that covers at least one word."""
        self.chart.require_item(state, i, j)
        at = self.place(state, i, j)
        if at < 0:
            return 0.0
        return self.expectation(self.chart.scores.at[at], self.scores.at[at])

    def word_uses(self, state: int, i: int) -> float:
        """The expected count of one of the seeds of word i."""
        self.chart.require_item(state, i, i + 1)
        at = self.place(state, i, i + 1)
        if at < 0:
            return 0.0
        return self.expectation(self.chart.seed_score(state, i), self.scores.at[at])

    def constituents(self) -> dict[tuple[Hashable, int, int], float]:
        """The expected count of each (label, i, j) with words that a parse uses."""
        chart = self.chart
        found: dict[tuple[Hashable, int, int], float] = {}
        self.budget.restart()
        for i in range(chart.length):
            for run in range(chart.row_end.at[i + 1], chart.row_end.at[i]):
                if self.tables.is_shown[chart.state.at[run]]:
                    self.add_constituents(run, i, found)
        return found

    def add_constituents(self, run: int, i: int, found: dict[Any, float]) -> None:
        chart, offset = self.chart, self.chart.offset.at[run]
        label = self.tables.grammar.labels[chart.state.at[run]]
        for j in range(chart.first_end.at[run], chart.last_end.at[run] + 1):
            at = offset + j
            uses = self.expectation(chart.scores.at[at], self.scores.at[at])
            if uses > 0:
                found[label, i, j] = uses
            self.budget.spend(300, 200.0 * len(found))

    def expectation(self, inside: float, outside: float) -> float:
        return self.semiring.to_number(self.semiring.times(inside, outside))
