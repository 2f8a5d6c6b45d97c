"""Rule selection. A join is a rule A -> B C whose children meet at a fencepost k.

Each rule has a mask of the fenceposts at which its right child fits. When a state
becomes active in the row, its rules become candidates, and each cell picks those
whose bit is set. A mask covers a window of 64 fenceposts.

The loops overwrite what they reject, since a branch on it could not be predicted.
"""

from nltk_cky.engine.cky.row import Row
from nltk_cky.native import primitives
from nltk_cky.native.buffers import BitWords, FloatList, IntList


class Joins:
    """A right child fits wherever it starts.

    `joins` has three numbers for each candidate: the places of its parent and left
    child in the row, and the slot of its right child in the chart.
    """

    def __init__(self, row: Row) -> None:
        self.row = row
        self.chart, self.tables = self.row.chart, self.row.tables
        self.joins, self.selected = IntList(), IntList()
        self.weights = FloatList()
        self.masks, self.room = BitWords(0), 0
        self.make_room(min(self.tables.by_left.size, 1000))
        self.count = self.lefts_seen = 0
        self.choose_keys()
        self.fits = BitWords(self.key_count * (self.row.length // 64 + 1))

    def make_room(self, candidates: int) -> None:
        self.joins.reserve(3 * candidates)
        self.weights.reserve(candidates)
        self.selected.reserve(candidates + 16)
        self.masks.grow(candidates + 16)
        self.room = candidates

    def choose_keys(self) -> None:
        """Where in a window of `fits` each rule finds its mask."""
        self.keys, self.key_count = self.tables.right_by_left, self.tables.size

    def offer_right_children(self, k: int) -> None:
        """Called once row k is in the chart."""
        window, row_end = (k >> 6) * self.key_count, self.chart.row_end.at
        fits = self.fits.at
        for run in range(row_end[k + 1], row_end[k]):
            fits[window + self.chart.state.at[run]] |= primitives.bit(k & 63)

    def select(self, k: int) -> None:
        """The joins whose left child is in cell [i, k]."""
        if k == self.row.start + 1 or k & 63 == 0:
            self.count = self.lefts_seen = 0
        first = self.tables.by_left.first
        for index in range(self.lefts_seen, self.row.active.size):
            left = self.row.active.at[index]
            if first[left] < first[left + 1]:
                if self.count + first[left + 1] - first[left] > self.room:
                    self.make_room(2 * self.room + first[left + 1] - first[left])
                self.add_candidates(left, k)
        self.lefts_seen = self.row.active.size
        joins, selected = self.joins.at, self.selected.at
        scores, zero, kept = self.row.scores.at, self.row.zero, 0
        fitting = primitives.having_bit(
            self.row.semiring.variant, self.masks.at, self.count, k & 63, selected
        )
        for index in range(fitting):
            join = selected[kept] = selected[index]
            kept += scores[joins[3 * join + 1] + k] > zero
        self.selected.size = kept
        self.row.work += self.count

    def add_candidates(self, left: int, k: int) -> None:
        first, end = (
            self.tables.by_left.first[left],
            self.tables.by_left.first[left + 1],
        )
        fits, keys, window = self.fits.at, self.keys, (k >> 6) * self.key_count
        parents, may_begin = self.tables.parent_by_left, self.row.may_begin
        positions, place, found = self.selected.at, self.row.place.at, 0
        for position in range(first, end):
            positions[found] = position
            is_ahead = fits[window + keys[position]] >> (k & 63) != 0
            found += is_ahead & may_begin[parents[position]]
        for index in range(found):
            position, join = positions[index], self.count + index
            if not place[parents[position]]:
                self.row.make_place(parents[position])
            self.joins.at[3 * join] = place[parents[position]]
            self.joins.at[3 * join + 1] = place[left]
            self.joins.at[3 * join + 2] = self.chart.slot.at[
                self.tables.right_by_left[position]
            ]
            self.weights.at[join] = self.row.weights.rule_by_left.at[position]
            self.masks.at[join] = fits[window + keys[position]]
        self.count += found
        self.row.work += end - first

    def combine(self, k: int) -> None:
        reach = self.row.semiring.combine(
            self.row.scores.at,
            k,
            self.row.blocks.at[k],
            self.selected.at,
            self.selected.size,
            self.joins.at,
            self.weights.at,
            self.chart.runs.at,
            self.chart.extents.at,
            self.chart.scores.at,
        )
        if self.selected.size:
            reach = max(reach, self.row.reaches.at[k])
        self.row.reach = max(self.row.reach, reach)
        self.row.work += self.selected.size * (max(reach - k, 0) + 8) // 2


class Lookahead(Joins):
    """A rule fits at k only if its left child can end with the word before k, and its
    parent is of use where the right child ends. A prefix is of use only where some rule
    that continues it fits. This repays its cost where cells are full."""

    def __init__(self, row: Row, may_end: list[bytes]) -> None:
        Joins.__init__(self, row)
        self.make_room(self.tables.by_right.size)
        self.flags, self.borrowed_flags = may_end, primitives.borrowed(may_end)
        # Bit j % 64 says that a state which ends at j may be of use.
        self.useful = BitWords(self.tables.size)
        self.mark_always_useful()

    def mark_always_useful(self) -> None:
        useful, is_prefix = self.useful.at, self.tables.is_prefix
        everywhere = primitives.bit(63) | (primitives.bit(63) - 1)
        for state in range(self.tables.size):
            useful[state] = 0 if is_prefix[state] else everywhere
        for state in range(self.tables.linked_count):
            useful[state] = everywhere

    def choose_keys(self) -> None:
        self.keys, self.key_count = (
            self.tables.right_position_by_left,
            self.tables.by_right.size,
        )

    def offer_right_children(self, k: int) -> None:
        first, lefts = self.tables.by_right.first, self.tables.left_by_right
        parents, may_end = (
            self.tables.parent_by_right,
            primitives.flags_at(self.borrowed_flags, k),
        )
        positions, useful, found = self.selected.at, self.useful.at, 0
        row_end = self.chart.row_end.at
        for run in range(row_end[k + 1], row_end[k]):
            right = self.chart.state.at[run]
            if first[right] < first[right + 1]:
                ends = self.ends_of(run)
                for position in range(first[right], first[right + 1]):
                    positions[found] = position
                    found += (useful[parents[position]] & ends != 0) & may_end[
                        lefts[position]
                    ]
        fits, window, bit = (
            self.fits.at,
            (k >> 6) * self.key_count,
            primitives.bit(k & 63),
        )
        for index in range(found):
            fits[window + positions[index]] |= bit
            useful[lefts[positions[index]]] |= bit

    def ends_of(self, run: int) -> int:
        scores, offset, zero = (
            self.chart.scores.at,
            self.chart.offset.at[run],
            self.row.zero,
        )
        first, last, ends = self.chart.first_end.at[run], self.chart.last_end.at[run], 0
        for j in range(first, last + 1):
            ends |= primitives.bit(j & 63) * (scores[offset + j] > zero)
        return ends
