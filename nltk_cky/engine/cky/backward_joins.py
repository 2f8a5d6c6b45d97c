"""The joins of a finished chart, for the outside pass. Compare `joins.py`."""

from nltk_cky.engine.cky import joins as forward
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.native import buffers, primitives, vectors
from nltk_cky.native.buffers import BitWords, FloatList


class BackwardJoins:
    """Passes outside scores from the parents of binary rules to their children.

    Each candidate has a mask of the fenceposts at which its children meet, in a window
    of 64.
    """

    def __init__(self, chart: CKYChart, outside: FloatList, counts: FloatList) -> None:
        """It adds to `outside`, and to the `counts` of rules unless that is empty."""
        self.chart = chart
        self.tables = self.chart.tables
        self.outside = outside
        self.counts = counts
        self.variant = forward.VARIANT
        room = self.tables.by_left.size + 16
        self.joins = buffers.room_for(4 * room)
        self.selected = buffers.room_for(room)
        self.masks = BitWords(0)
        self.masks.grow(room)
        self.count = 0
        self.starts = BitWords(self.tables.size * (self.chart.length // 64 + 1))
        self.mark_starts()

    def mark_starts(self) -> None:
        starts, row_end = self.starts.at, self.chart.row_end.at
        for k in range(self.chart.length):
            window = (k >> 6) * self.tables.size
            for run in range(row_end[k + 1], row_end[k]):
                starts[window + self.chart.state.at[run]] |= primitives.bit(k & 63)

    def enter_window(self, i: int, k: int) -> None:
        """Lists the candidates in row i, for the window that holds fencepost k."""
        self.count = 0
        for left in range(self.chart.row_end.at[i + 1], self.chart.row_end.at[i]):
            ends = self.chart.ends_in_window(left, k & ~63)
            if ends:
                self.add_candidates(left, ends, i, k)

    def add_candidates(self, left: int, ends: int, i: int, k: int) -> None:
        chart, tables = self.chart, self.tables
        first, state = tables.by_left.first, chart.state.at[left]
        starts, window = self.starts.at, (k >> 6) * tables.size
        for position in range(first[state], first[state + 1]):
            right = tables.right_by_left[position]
            parent = chart.runs.at[chart.slot.at[tables.parent_by_left[position]] + i]
            meeting = ends & starts[window + right]
            room = chart.last_end.at[parent] - (k & ~63)  # the parent must end later
            if (meeting != 0) & (room > 0):
                at = 4 * self.count
                self.joins.at[at] = parent
                self.joins.at[at + 1] = chart.offset.at[left]
                self.joins.at[at + 2] = chart.slot.at[right]
                self.joins.at[at + 3] = tables.by_left.members[position]
                before_end = primitives.bits_between(0, min(room, 64) - 1)
                self.masks.at[self.count] = meeting & before_end
                self.count += 1

    def undo(self, k: int) -> int:
        """The joins whose children meet at k. Gives their number."""
        selected = self.selected.at
        masks = self.masks.at
        count = vectors.having_bit(self.variant, masks, self.count, k & 63, selected)
        if self.chart.weights.semiring.has_vectors:
            self.undo_as_vectors(count, k)
        else:
            for index in range(count):
                self.undo_one(selected[index], k)
        return count

    def undo_one(self, join: int, k: int) -> None:
        chart, semiring = self.chart, self.chart.weights.semiring
        inside, outside = chart.scores.at, self.outside.at
        parent, rule = self.joins.at[4 * join], self.joins.at[4 * join + 3]
        left = self.joins.at[4 * join + 1] + k
        right = chart.runs.at[self.joins.at[4 * join + 2] + k]
        weight = chart.weights.rule.at[rule]
        factor, share = semiring.times(weight, inside[left]), semiring.zero
        first = max(chart.first_end.at[parent], chart.first_end.at[right])
        last = min(chart.last_end.at[parent], chart.last_end.at[right])
        for j in range(first, last + 1):
            above, at = outside[chart.offset.at[parent] + j], chart.offset.at[right] + j
            share = semiring.plus(share, semiring.times(above, inside[at]))
            outside[at] = semiring.plus(outside[at], semiring.times(above, factor))
        outside[left] = semiring.plus(outside[left], semiring.times(weight, share))
        if self.counts.size:
            self.counts.at[rule] += semiring.to_number(semiring.times(factor, share))

    def undo_as_vectors(self, count: int, k: int) -> None:
        vectors.combine_backwards(
            self.variant,
            k,
            self.selected.at,
            count,
            self.joins.at,
            self.chart.weights.rule.at,
            self.chart.runs.at,
            self.chart.extents.at,
            self.chart.scores.at,
            self.outside.at,
            self.counts.size != 0,
            self.counts.at,
        )
