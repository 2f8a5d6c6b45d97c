# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
"""Joins: binary rules whose two children can meet at a fencepost k.

Where cells are full, the joins at each k are listed once, ahead of their use, and
many are ruled out. Where cells hold little, it is cheaper to find a cell's joins
from what it holds.
"""

from array import array

from nltk_cky.engine import buffers, native, runs


class Joins:
    def __init__(self, chart: runs.Runs) -> None:
        self.chart = chart
        self.tables = self.chart.tables
        self.left, self.parent = buffers.IntList(), buffers.IntList()
        self.weight, self.run = buffers.FloatList(), buffers.IntList()

    def add_for_left(self, left: int, k: int, first: int) -> int:
        """List one left child's joins from number `first` on, and give their end."""
        tables, rules = self.tables, self.tables.by_left
        self.reserve(first + rules.first[left + 1] - rules.first[left])
        run_numbers, row_k = self.chart.run_numbers.at, k * tables.size
        positions, count = self.run.at, first
        # Overwriting a rejected rule is cheaper than an unpredictable branch.
        for position in range(rules.first[left], rules.first[left + 1]):
            positions[count] = position
            count += run_numbers[row_k + tables.right_by_left[position]] != 0
        for join in range(first, count):
            rule = rules.members[positions[join]]
            self.left.at[join], self.parent.at[join] = left, tables.parent[rule]
            self.weight.at[join] = self.chart.weights.rule.at[rule]
            self.run.at[join] = run_numbers[row_k + tables.right[rule]]
        return count

    def reserve(self, count: int) -> int:
        if count > self.left.capacity:
            count = max(count, 3 * self.left.capacity)
            self.left.reserve(count)
            self.parent.reserve(count)
            self.run.reserve(count)
            self.weight.reserve(self.left.capacity)
        return 0


class ListedJoins(Joins):
    """Joins at k are numbers `end[k + 1]` to `end[k]`, grouped by their right child.

    A rule is listed if its right child starts at k, its left child can end with the
    word before k, and its parent is of use where the right child ends.
    """

    def __init__(self, chart: runs.Runs) -> None:
        Joins.__init__(self, chart)
        self.end = buffers.zeros(self.chart.length + 2)
        # Bit j % 64 says that a state ending at j may be of use. A prefix is of use
        # only where a join continues it.
        self.bit_store = array("Q", self.tables.always_useful)
        self.useful_at = native.bit_words(self.bit_store)

    def add_row(self, k: int, may_end: bytes) -> int:
        """List the joins at k, once all rows from k on are in the chart."""
        chart, rules = self.chart, self.tables.by_right
        first = count = self.end.at[k + 1]
        for run in range(chart.row_end.at[k + 1], chart.row_end.at[k]):
            right = chart.state.at[run]
            if rules.first[right] < rules.first[right + 1]:
                self.reserve(count + rules.first[right + 1] - rules.first[right])
                count = self.add_for_right(run, count, may_end)
        self.end.at[k] = count
        for join in range(first, count):
            self.useful_at[self.left.at[join]] |= native.bit(k & 63)
        return 0

    def add_for_right(self, run: int, first: int, may_end: bytes) -> int:
        """List the joins of one right child from number `first` on; gives their end."""
        tables, rules = self.tables, self.tables.by_right
        right, ends = self.chart.state.at[run], self.ends_of(run)
        left, parent = tables.left_by_right, tables.parent_by_right
        positions, count = self.run.at, first
        for position in range(rules.first[right], rules.first[right + 1]):
            positions[count] = position
            useful = self.useful_at[parent[position]] & ends != 0
            count += useful & may_end[left[position]]
        for join in range(first, count):
            position = positions[join]
            self.left.at[join], self.parent.at[join] = left[position], parent[position]
            self.weight.at[join] = self.chart.weights.rule.at[rules.members[position]]
            self.run.at[join] = run
        return count

    def ends_of(self, run: int) -> int:
        chart, ends = self.chart, 0
        scores, offset, zero = chart.scores.at, chart.offset.at[run], chart.weights.zero
        for j in range(chart.first_end.at[run], chart.last_end.at[run] + 1):
            ends |= native.bit(j & 63) * (scores[offset + j] != zero)
        return ends
