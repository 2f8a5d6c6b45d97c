"""A finished chart as masks of fenceposts, for questions that visit all of it."""

from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.native import buffers, primitives
from nltk_cky.native.buffers import BitWords, IntList

LONGEST = 63  # words, so that a mask has a bit for each fencepost


class SpanMasks:
    """A rule splits [i, j] where its left child's ends meet its right child's starts.

    It is for a grammar without empty rules.
    """

    def __init__(self, chart: CKYChart) -> None:
        self.chart = chart
        self.tables = self.chart.tables
        if self.chart.length > LONGEST:
            raise IndexError(f"A mask cannot hold {self.chart.length} words.")
        self.ends = BitWords(self.chart.runs.size)
        # A unit rule's right child is nothing, which starts where it ends.
        self.nothing = self.chart.runs.size
        self.starts = BitWords(self.nothing + self.chart.length + 1)
        for j in range(self.chart.length + 1):
            self.starts.at[self.nothing + j] = primitives.bit(j)
        for i in range(self.chart.length):
            for run in range(self.chart.row_end.at[i + 1], self.chart.row_end.at[i]):
                self.mark(run, i)
        self.first_rule = buffers.zeros(self.tables.size + 1)
        self.rule, self.left_slot, self.right_slot = IntList(), IntList(), IntList()
        for state in range(self.tables.size):
            if self.chart.slot.at[state]:
                self.list_rules(state)
            self.first_rule.at[state + 1] = self.rule.size

    def list_rules(self, state: int) -> None:
        """Those whose children are somewhere in the chart."""
        rules, slot = self.tables.by_parent, self.chart.slot.at
        for position in range(rules.first[state], rules.first[state + 1]):
            left = self.tables.left_by_parent[position]
            right = self.tables.right_by_parent[position]
            if slot[left] and (right < 0 or slot[right]):
                self.rule.append(rules.members[position])
                self.left_slot.append(slot[left])
                self.right_slot.append(self.nothing if right < 0 else slot[right])

    def mark(self, run: int, i: int) -> None:
        slot, starts = self.chart.slot.at[self.chart.state.at[run]], self.starts.at
        ends = self.ends.at[slot + i] = self.chart.ends_in_window(run, 0)
        while ends:
            starts[slot + primitives.lowest_bit(ends)] |= primitives.bit(i)
            ends &= ends - 1

    def add_derivations(
        self, state: int, i: int, j: int, found: IntList, children: IntList
    ) -> None:
        """As the chart's, and beside each `rule, k` the numbers of its two children."""
        if j == i + 1 and state in self.chart.seeds[i]:
            found.append(~state)
            found.append(j)
            children.reserve(found.size)
            children.at[found.size - 2] = children.at[found.size - 1] = -1
        ends, starts = self.ends.at, self.starts.at
        lefts, rights = self.left_slot.at, self.right_slot.at
        for index in range(self.first_rule.at[state], self.first_rule.at[state + 1]):
            splits = ends[lefts[index] + i] & starts[rights[index] + j]
            if splits:
                self.add_splits(index, splits, i, j, found, children)

    def add_splits(
        self, index: int, splits: int, i: int, j: int, found: IntList, children: IntList
    ) -> None:
        if found.size + 128 > min(found.capacity, children.capacity):
            found.reserve(found.size + 128)
            children.reserve(found.size + 128)
        runs, offset = self.chart.runs.at, self.chart.offset.at
        rule, right_slot = self.rule.at[index], self.right_slot.at[index]
        left_offset = offset[runs[self.left_slot.at[index] + i]]
        ways, numbers, size = found.at, children.at, found.size
        while splits:
            k = primitives.lowest_bit(splits)
            splits &= splits - 1
            ways[size], ways[size + 1] = rule, k
            numbers[size] = left_offset + k
            numbers[size + 1] = -1 if k == j else offset[runs[right_slot + k]] + j
            size += 2
        found.size = size


def masks_of(chart: object) -> SpanMasks | None:
    """None for a chart that they do not suit."""
    if not isinstance(chart, CKYChart) or chart.length > LONGEST:
        return None
    return None if chart.tables.grammar.nullable else SpanMasks(chart)
