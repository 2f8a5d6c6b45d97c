# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
"""The CKY algorithm.

    table[i, j][A] += weight(A -> B C) * table[i, k][B] * table[k, j][C]

The textbook loops over j, i and k. Here the loops are i (last to first), k and j.
All that starts at k is then known when cell [i, k] is finished, so a rule is tried
only if its right child exists, and the innermost loop runs along two rows.
"""

from array import array

from nltk_cky.engine import buffers, native, runs
from nltk_cky.engine import joins as joining
from nltk_cky.engine.limits import Budget, growth_to_come


class Filler:
    """Fills one chart.

    `corners[i]` flags the states that may end at fencepost i, and those that may
    begin there. A `dense` fill lists its joins ahead.
    """

    def __init__(
        self,
        chart: runs.Runs,
        corners: list[tuple[bytes, bytes]],
        dense: bool,
        budget: Budget,
    ) -> None:
        self.chart, self.corners, self.budget = chart, corners, budget
        self.tables, self.weights = self.chart.tables, self.chart.weights
        self.zero = self.weights.zero
        sizes = [len(flags) for pair in corners for flags in pair]
        if sizes != [self.tables.size] * 2 * self.chart.length:
            raise IndexError("Each word needs two flags for each state.")
        self.listed = joining.ListedJoins(chart) if dense else None
        self.joins = self.listed or joining.Joins(chart)
        self.selected = buffers.IntList()
        # The row being filled: a state's score for j is row[place[state] + j].
        self.stride = (self.chart.length | 3) + 1
        self.row = buffers.FloatList()
        self.row.pad(self.stride, self.zero)  # place 0 is for states not in the row
        self.states = buffers.IntList()
        self.states.reserve(self.tables.size)
        self.place = buffers.zeros(self.tables.size)
        # By state, for the cell being joined: its score, and whether it has one.
        self.cell, self.in_cell = buffers.FloatList(), buffers.zeros(self.tables.size)
        self.cell.reserve(self.tables.size)
        self.word_count = self.tables.linked_count // 64 + 1
        self.bit_store = array("Q", bytes(8 * self.word_count))
        self.linked = native.bit_words(self.bit_store)
        self.sizes: list[int] = []  # of the chart, after each row
        self.work = 0
        self.priors, self.beam = buffers.FloatList(), 0.0

    def use_beam(self, share: float, priors: buffers.FloatList) -> None:
        if priors.size != self.tables.size or not self.weights.best:
            raise ValueError("A beam needs best scores and a prior for each state.")
        self.priors, self.beam = priors, native.logarithm(share)

    def fill(self) -> bool:
        """False if linear weights left the range in which they are exact."""
        chart = self.chart
        for i in range(chart.length - 1, -1, -1):
            self.begin_row(i)
            k = self.reach = i + 1
            while k <= self.reach:
                if self.beam and k > i + 1:
                    self.prune(k)
                self.apply_unit_rules(k)
                self.apply_binary_rules(k)
                if self.work > 200_000:
                    self.check_budget()
                k += 1
            first_score = chart.scores.size
            self.store_row(i)
            self.sizes.append(chart.scores.size)
            if self.weights.linear and not self.rescale_row(i, first_score):
                return False
            if i and self.listed is not None:
                self.listed.add_row(i, self.corners[i][0])
        self.check_budget()
        return True

    def begin_row(self, i: int) -> int:
        """Put what word i can be into cell [i, i + 1]."""
        self.may_begin = self.corners[i][1]
        for state, probability in self.chart.seeds[i].items():
            if not 0 <= state < self.tables.size:
                raise IndexError(f"The grammar has no state {state}.")
            self.add(state, i + 1, self.weights.weigh(probability))
        return 0

    def apply_binary_rules(self, k: int) -> int:
        """Join the left children in cell [i, k] to the right children in row k."""
        if k == self.chart.length:
            return 0
        self.read_cell(k)
        count = (
            self.find_joins(k)
            if self.listed is None
            else self.select_joins(self.listed, k)
        )
        selected, parent, kept = self.selected.at, self.joins.parent.at, 0
        for index in range(count):
            join = selected[kept] = selected[index]
            kept += self.may_begin[parent[join]]
        for index in range(kept):
            self.place_of(parent[selected[index]])
        left, weight, right = (
            self.joins.left.at,
            self.joins.weight.at,
            self.joins.run.at,
        )
        row, place, cell, reach = self.row.at, self.place.at, self.cell.at, self.reach
        scores, offset = self.chart.scores.at, self.chart.offset.at
        first_end, last_end = self.chart.first_end.at, self.chart.last_end.at
        for index in range(kept):
            join = selected[index]
            run, factor = right[join], self.times(weight[join], cell[left[join]])
            first, last = first_end[run] & ~3, last_end[run]
            self.add_run(
                row, place[parent[join]], factor, scores, offset[run], first, last
            )
            reach = max(reach, last)
        self.reach = reach
        self.work += self.word_count + self.states.size + kept * (reach - k + 8) // 4
        return 0

    def read_cell(self, k: int) -> None:
        row, states, stride, zero = self.row.at, self.states.at, self.stride, self.zero
        cell, in_cell = self.cell.at, self.in_cell.at
        for index in range(self.states.size):
            score = cell[states[index]] = row[(index + 1) * stride + k]
            in_cell[states[index]] = score > zero

    # These two put the numbers of the cell's joins in `selected`, and count them.
    # They overwrite what they reject, since a branch on it could not be predicted.

    def find_joins(self, k: int) -> int:
        self.selected.reserve(self.states.size + 1)
        lefts, left_count, count = self.selected.at, 0, 0
        first = self.tables.by_left.first
        for index in range(self.states.size):
            left = lefts[left_count] = self.states.at[index]
            left_count += self.in_cell.at[left] & (first[left] < first[left + 1])
        for index in range(left_count):
            count = self.joins.add_for_left(lefts[index], k, count)
        self.selected.reserve(count)
        for join in range(count):
            self.selected.at[join] = join
        self.work += 10 * left_count
        return count

    def select_joins(self, listed: joining.ListedJoins, k: int) -> int:
        first, end = listed.end.at[k + 1], listed.end.at[k]
        self.selected.reserve(end - first + 1)
        selected, count = self.selected.at, 0
        left, in_cell = listed.left.at, self.in_cell.at
        for join in range(first, end):
            selected[count] = join
            count += in_cell[left[join]]
        self.work += end - first
        return count

    def apply_unit_rules(self, k: int) -> int:
        """Finish cell [i, k]. A child has a lower number than its parents."""
        tables, links = self.tables, self.tables.links_by_child
        child = self.next_with_links(0)
        while child >= 0:
            if tables.cycle_start[child] == child:
                self.close_cycle(child, k)
            score = self.row.at[self.place.at[child] + k]
            if score != self.zero:
                for position in range(links.first[child], links.first[child + 1]):
                    link = links.members[position]
                    parent, weight = (
                        tables.link_parent[link],
                        self.weights.link.at[link],
                    )
                    if parent >= tables.cycle_end[child]:
                        self.add(parent, k, self.times(weight, score))
            child = self.next_with_links(child + 1)
        return 0

    def prune(self, k: int) -> None:
        """Empty the entries of cell [i, k] that fall outside the beam."""
        row, states, priors = self.row.at, self.states.at, self.priors.at
        best = zero = self.zero
        for index in range(self.states.size):
            best = max(best, row[(index + 1) * self.stride + k] + priors[states[index]])
        for index in range(self.states.size):
            at = (index + 1) * self.stride + k
            row[at] = (
                row[at] if row[at] + priors[states[index]] >= best + self.beam else zero
            )

    def close_cycle(self, first_state: int, k: int) -> int:
        """The links inside a cycle, followed any number of times."""
        weights, row, place = self.weights, self.row.at, self.place.at
        steps = weights.steps_by_cycle
        for position in range(steps.first[first_state], steps.first[first_state + 1]):
            step = steps.members[position]
            source = place[weights.step_source.at[step]] + k
            target = place[weights.step_target.at[step]] + k
            score = self.times(row[source], weights.step.at[step])
            row[target] = score if source == target else self.plus(row[target], score)
        self.work += steps.first[first_state + 1] - steps.first[first_state]
        return 0

    def add_run(
        self,
        row: "native.Floats",
        to: int,
        factor: float,
        scores: "native.Floats",
        at: int,
        j: int,
        last: int,
    ) -> None:
        """The innermost loop: row[to + j] += factor * scores[at + j], up to `last`."""
        if self.weights.best:
            while j <= last:
                self.max_plus_four(row, to + j, factor, scores, at + j)
                j += 4
        elif self.weights.linear:
            while j <= last:
                self.add_times_four(row, to + j, factor, scores, at + j)
                j += 4
        else:
            while j <= last:
                row[to + j] = self.weights.plus(row[to + j], factor + scores[at + j])
                j += 1

    # These two read all before they write, so that the compiler can vectorise them.

    def max_plus_four(
        self,
        row: "native.Floats",
        to: int,
        factor: float,
        scores: "native.Floats",
        at: int,
    ) -> None:
        new0, new1 = factor + scores[at], factor + scores[at + 1]
        new2, new3 = factor + scores[at + 2], factor + scores[at + 3]
        old0, old1, old2, old3 = row[to], row[to + 1], row[to + 2], row[to + 3]
        row[to], row[to + 1] = max(old0, new0), max(old1, new1)
        row[to + 2], row[to + 3] = max(old2, new2), max(old3, new3)

    def add_times_four(
        self,
        row: "native.Floats",
        to: int,
        factor: float,
        scores: "native.Floats",
        at: int,
    ) -> None:
        new0, new1 = factor * scores[at], factor * scores[at + 1]
        new2, new3 = factor * scores[at + 2], factor * scores[at + 3]
        old0, old1, old2, old3 = row[to], row[to + 1], row[to + 2], row[to + 3]
        row[to], row[to + 1] = old0 + new0, old1 + new1
        row[to + 2], row[to + 3] = old2 + new2, old3 + new3

    # `Weights` has these too, but a call to another module cannot be inlined.

    def times(self, first: float, second: float) -> float:
        return first * second if self.weights.linear else first + second

    def plus(self, first: float, second: float) -> float:
        if self.weights.best:
            return max(first, second)
        return (
            first + second if self.weights.linear else self.weights.plus(first, second)
        )

    def add(self, state: int, k: int, score: float) -> int:
        if self.may_begin[state]:
            index = self.place_of(state) + k
            self.row.at[index] = self.plus(self.row.at[index], score)
        return 0

    def place_of(self, state: int) -> int:
        if not self.place.at[state]:
            self.enter(state)
        return self.place.at[state]

    def enter(self, state: int) -> int:
        """Give a state its place in the row. A cycle enters as a whole."""
        first, end = self.tables.cycle_start[state], self.tables.cycle_end[state]
        if first < 0:
            first, end = state, state + 1
        needed = (1 + self.states.size + end - first) * self.stride
        if needed > self.row.size:
            if needed > self.row.capacity:
                self.budget.check(self.chart.memory() + 8 * needed)
            self.row.pad(needed + 16 * self.stride, self.zero)
        for member in range(first, end):
            self.states.at[self.states.size] = member
            self.states.size += 1
            self.place.at[member] = self.states.size * self.stride
            if member < self.tables.linked_count:
                self.linked[member >> 6] |= native.bit(member & 63)
        return 0

    def next_with_links(self, state: int) -> int:
        """The lowest state in the row, from `state` on, that has links; or -1."""
        index = state >> 6
        word = self.linked[index] & ~(native.bit(state & 63) - 1)
        while not word:
            index += 1
            if index == self.word_count:
                return -1
            word = self.linked[index]
        return index * 64 + native.lowest_bit(word)

    def store_row(self, i: int) -> int:
        """Move the row into the chart, and leave it blank for the next."""
        self.chart.reserve(self.states.size, self.reach - i + 6)
        for index in range(self.states.size):
            self.store_run(self.states.at[index], i)
            self.place.at[self.states.at[index]] = 0
            self.in_cell.at[self.states.at[index]] = 0
        for index in range(self.word_count):
            self.linked[index] = 0
        self.states.size = 0
        self.chart.row_end.at[i] = self.chart.run_count
        return 0

    def store_run(self, state: int, i: int) -> int:
        chart, row, place = self.chart, self.row.at, self.place.at[state]
        first, last = i + 1, self.reach
        while last >= first and row[place + last] == self.zero:
            last -= 1
        if last < first:
            return 0
        while row[place + first] == self.zero:
            first += 1
        # Whole blocks of four are stored, so `add_run` needs no odd ends.
        begin, end = first & ~3, (last | 3) + 1
        offset = chart.scores.size - begin
        chart.scores.size = offset + end
        scores, zero = chart.scores.at, self.zero
        for j in range(begin, end):
            scores[offset + j] = row[place + j]
            row[place + j] = zero
        run = chart.run_numbers.at[i * self.tables.size + state] = chart.run_count
        chart.state.at[run], chart.offset.at[run] = state, offset
        chart.first_end.at[run], chart.last_end.at[run] = first, last
        chart.run_count += 1
        return 0

    def rescale_row(self, i: int, first_score: int) -> bool:
        """Bring the longest span of a row near one, and check the others' range.

        Within the range, no product of two scores and a weight can underflow.
        """
        chart, scores = self.chart, self.chart.scores.at
        longest = 0.0
        for run in range(chart.row_end.at[i + 1], chart.row_end.at[i]):
            if chart.last_end.at[run] == self.reach:
                longest = max(longest, scores[chart.offset.at[run] + self.reach])
        if self.weights.weighted and 1e-120 < longest < 1e120:
            chart.scale.at[i] = -round(native.logarithm(longest))
        factor = native.power_of_two(chart.scale.at[i])
        least, most = 1e-120 * max(1.0, 1 / factor), 1e120 * min(1.0, 1 / factor)
        outliers = 0
        for index in range(first_score, chart.scores.size):
            score = scores[index]
            outliers += (score > most) | ((score < least) & (score != 0))
            scores[index] = score * factor
        return outliers == 0

    def check_budget(self) -> int:
        self.work = 0
        working = 8 * self.row.size + 20 * self.joins.left.capacity
        to_come = 8 * growth_to_come(self.sizes, self.chart.length)
        self.budget.check(self.chart.memory() + working + to_come)
        return 0
