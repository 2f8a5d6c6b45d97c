"""The outside pass: the CKY fill run backwards over a chart of sums.

An item's inside score times its outside score is how often a parse drawn from the
posterior uses it.
"""

from typing import Any

from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.native import buffers
from nltk_cky.native.buffers import FloatList, IntList
from nltk_cky.native.limits import Budget


class Outside:
    """Needs a chart with a parse. Rules are counted only `with_rules`."""

    def __init__(self, chart: CKYChart, budget: Budget, with_rules: bool) -> None:
        self.chart, self.budget = chart, budget
        self.tables, self.weights = self.chart.tables, self.chart.weights
        self.zero, self.semiring = self.weights.zero, self.weights.semiring
        self.with_rules = with_rules
        budget.check(2 * self.chart.memory())
        self.scores = FloatList()  # laid out like the chart's
        self.scores.pad(self.chart.scores.size, self.zero)
        self.rule_counts, self.on_cycle = FloatList(), FloatList()
        self.rule_counts.pad(self.tables.probability.size, 0.0)
        self.on_cycle.pad(self.tables.linked_count, self.zero)
        self.in_cell, self.selected = (
            buffers.zeros(self.tables.size + 1),
            IntList(),
        )
        # How often a state is used as an empty sibling, by (state, fencepost).
        self.empty_uses: dict[tuple[Any, int], float] = {}

    def fill(self) -> None:
        chart = self.chart
        root = self.place(self.tables.start, 0, chart.length)
        if root < 0:
            return
        total = chart.scores.at[root]
        self.scores.at[root] = self.semiring.from_log(-self.semiring.to_log(total))
        for i in range(chart.length):
            linked, reach = [], i
            for run in range(chart.row_end.at[i + 1], chart.row_end.at[i]):
                reach = max(reach, chart.last_end.at[run])
                if chart.state.at[run] < self.tables.linked_count:
                    linked.append(chart.state.at[run])
            parents_first = IntList(sorted(linked, reverse=True))
            for k in range(reach, i, -1):
                self.undo_binary_rules(i, k)
                self.undo_unit_rules(parents_first, i, k)
                if chart.length > 60:
                    self.budget.check()
            self.budget.check()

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

    def undo_binary_rules(self, i: int, k: int) -> None:
        chart, count = self.chart, 0
        for run in range(chart.row_end.at[i + 1], chart.row_end.at[i]):
            if chart.first_end.at[run] <= k <= chart.last_end.at[run]:
                index = chart.offset.at[run] + k
                self.in_cell.at[count] = run
                if chart.scores.at[index] > self.zero:
                    count += 1
                else:
                    self.scores.at[index] = self.zero  # or it could grow without bound
        for index in range(count if k < chart.length else 0):
            self.undo_rules_of(self.in_cell.at[index], i, k)

    def undo_rules_of(self, left_run: int, i: int, k: int) -> None:
        chart, tables, rules = self.chart, self.tables, self.tables.by_left
        left, at = chart.state.at[left_run], chart.offset.at[left_run] + k
        if self.selected.capacity <= rules.first[left + 1] - rules.first[left]:
            self.selected.reserve(rules.first[left + 1] - rules.first[left] + 1)
        selected, count = self.selected.at, 0
        for position in range(rules.first[left], rules.first[left + 1]):
            rule = selected[count] = rules.members[position]
            has_parent = (
                chart.last_end.at[self.run_of(tables.parent_by_left[position], i)] > k
            )
            count += has_parent & (self.run_of(tables.right_by_left[position], k) != 0)
        inside, total = chart.scores.at[at], self.scores.at[at]
        for position in range(count):
            rule = selected[position]
            weight = self.weights.rule.at[rule]
            parent, right = (
                self.run_of(tables.parent[rule], i),
                self.run_of(tables.right[rule], k),
            )
            around = self.semiring.times(
                weight,
                self.exchange(parent, right, self.semiring.times(weight, inside)),
            )
            total = self.semiring.plus(total, around)
            if self.with_rules:
                self.rule_counts.at[rule] += self.expectation(inside, around)
        self.scores.at[at] = total

    def exchange(self, parent_run: int, right_run: int, factor: float) -> float:
        """Pass a parent's outside scores to its right child; gives the left's share."""
        first, last = self.chart.first_end.at, self.chart.last_end.at
        parent, right = (
            self.chart.offset.at[parent_run],
            self.chart.offset.at[right_run],
        )
        begin = max(first[parent_run], first[right_run])
        count = min(last[parent_run], last[right_run]) + 1 - begin
        return self.semiring.exchange(
            self.chart.scores.at,
            self.scores.at,
            parent + begin,
            right + begin,
            count,
            factor,
        )

    def undo_unit_rules(self, states: IntList, i: int, k: int) -> None:
        tables, cycle = self.tables, -1
        for index in range(states.size):
            child = states.at[index]
            if cycle >= 0 and child < cycle:
                cycle = self.undo_cycle(cycle, i, k)
            if self.place(child, i, k) >= 0:
                self.undo_links(child, i, k)
                cycle = tables.cycle_start[child]
        if cycle >= 0:
            self.undo_cycle(cycle, i, k)
        if self.with_rules:
            for index in range(states.size):
                self.count_links(states.at[index], i, k)

    def undo_links(self, child: int, i: int, k: int) -> None:
        tables, links, at = (
            self.tables,
            self.tables.links_by_child,
            self.place(child, i, k),
        )
        for position in range(links.first[child], links.first[child + 1]):
            link = links.members[position]
            parent = self.place(tables.link_parent[link], i, k)
            if parent >= 0 and tables.link_parent[link] >= tables.cycle_end[child]:
                share = self.semiring.times(
                    self.weights.link.at[link], self.scores.at[parent]
                )
                self.scores.at[at] = self.semiring.plus(self.scores.at[at], share)

    def undo_cycle(self, first: int, i: int, k: int) -> int:
        """The steps that closed the cycle, each reversed, in reverse order."""
        weights, scores, steps = (
            self.weights,
            self.on_cycle.at,
            self.weights.steps_by_cycle,
        )
        for state in range(first, self.tables.cycle_end[first]):
            at = self.place(state, i, k)
            scores[state] = self.scores.at[at] if at >= 0 else self.zero
        for position in range(steps.first[first + 1] - 1, steps.first[first] - 1, -1):
            step = steps.members[position]
            source, target = weights.step_source.at[step], weights.step_target.at[step]
            share = self.semiring.times(scores[target], weights.step.at[step])
            scores[source] = (
                share if source == target else self.semiring.plus(scores[source], share)
            )
        for state in range(first, self.tables.cycle_end[first]):
            at = self.place(state, i, k)
            if at >= 0:
                self.scores.at[at] = scores[state]
        return -1

    def count_links(self, child: int, i: int, k: int) -> None:
        tables, links, at = (
            self.tables,
            self.tables.links_by_child,
            self.place(child, i, k),
        )
        for position in range(
            links.first[child], links.first[child + 1] if at >= 0 else 0
        ):
            link = links.members[position]
            parent = self.place(tables.link_parent[link], i, k)
            if parent >= 0:
                around = self.semiring.times(
                    self.weights.link.at[link], self.scores.at[parent]
                )
                uses = self.expectation(self.chart.scores.at[at], around)
                rule = tables.link_rule[link]
                self.rule_counts.at[rule] += uses
                if tables.right[rule] >= 0:
                    details = tables.grammar.links[link]
                    empty = details.sibling, i if details.sibling_first else k
                    self.empty_uses[empty] = self.empty_uses.get(empty, 0.0) + uses

    def uses(self, state: int, i: int, j: int) -> float:
        """The expected count of an item that covers at least one word."""
        self.chart.require_item(state, i, j)
        at = self.place(state, i, j)
        return (
            0.0
            if at < 0
            else self.expectation(self.chart.scores.at[at], self.scores.at[at])
        )

    def word_uses(self, state: int, i: int) -> float:
        """The expected count of one of the seeds of word i."""
        self.chart.require_item(state, i, i + 1)
        at = self.place(state, i, i + 1)
        return (
            0.0
            if at < 0
            else self.expectation(self.chart.seed_score(state, i), self.scores.at[at])
        )

    def likely_items(self, threshold: float) -> IntList:
        """`state, i, j` for each item with words that is expected this often."""
        chart, found = self.chart, IntList()
        for i in range(chart.length):
            for run in range(chart.row_end.at[i + 1], chart.row_end.at[i]):
                offset = chart.offset.at[run]
                for j in range(chart.first_end.at[run], chart.last_end.at[run] + 1):
                    inside, outside = (
                        chart.scores.at[offset + j],
                        self.scores.at[offset + j],
                    )
                    if self.expectation(inside, outside) > threshold:
                        found.append(chart.state.at[run])
                        found.append(i)
                        found.append(j)
        return found

    def constituents(self) -> dict[tuple[object, int, int], float]:
        """The expected count of each (label, i, j) with words that a parse uses."""
        items, found, budget = self.likely_items(0.0), {}, Budget(self.budget.limits)
        labels = self.tables.grammar.labels
        for index in range(0, items.size, 3):
            state, i, j = items.at[index], items.at[index + 1], items.at[index + 2]
            if self.tables.is_nonterminal[state]:
                found[labels[state], i, j] = self.uses(state, i, j)
            if not index % 30_000:
                budget.check(200.0 * len(found))
        return found

    def expectation(self, inside: float, outside: float) -> float:
        return self.semiring.to_number(self.semiring.times(inside, outside))
