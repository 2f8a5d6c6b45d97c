"""One pass over a whole forest, for questions that need every item."""

from nltk_cky.engine.chart import FilledChart
from nltk_cky.native.buffers import IntList
from nltk_cky.native.limits import Budget, Limits


class Sweep:
    """Finishes each item once, after its children unless a cycle leads back to it.

    Only the derivations on the current path are kept: `found` has the rule and split
    of each, and `children` the numbers of its two children, or -1.
    """

    def __init__(self, chart: FilledChart, limits: Limits) -> None:
        self.chart, self.budget = chart, Budget(limits)
        self.tables = self.chart.tables
        self.state_of = IntList()  # by number; -1 until it is seen
        self.found, self.children = IntList(), IntList()
        self.path = IntList()  # number, i, j, first and next derivation
        self.work = 0

    def finish(self, number: int, i: int, j: int, first: int) -> None:
        """Its derivations are those in `found` from `first` on."""
        raise NotImplementedError

    def run(self, state: int, i: int, j: int) -> int:
        """Gives the number of the root, which must be in the chart."""
        if not self.chart.contains(state, i, j):
            raise IndexError("The chart lacks this item.")
        root = self.chart.number_of(state, i, j)
        self.open(root, state, i, j)
        while self.path.size:
            top = self.path.size - 5
            if not self.descend(top):
                path = self.path.at
                self.finish(path[top], path[top + 1], path[top + 2], path[top + 3])
                self.found.size, self.path.size = path[top + 3], top
        return root

    def descend(self, top: int) -> bool:
        """Opens the next child that is new; false if there is none."""
        chart, tables, path = self.chart, self.tables, self.path.at
        i, j = path[top + 1], path[top + 2]
        for at in range(path[top + 4], self.found.size):
            rule, k = self.found.at[at & ~1], self.found.at[at | 1]
            state = (
                -1 if rule < 0 else tables.right[rule] if at & 1 else tables.left[rule]
            )
            self.children.at[at] = -1
            if state >= 0:
                start, end = (k if at & 1 else i), (j if at & 1 else k)
                number = self.children.at[at] = chart.number_of(state, start, end)
                if number >= self.state_of.size or self.state_of.at[number] < 0:
                    path[top + 4] = at + 1
                    self.open(number, state, start, end)
                    return True
        return False

    def open(self, number: int, state: int, i: int, j: int) -> None:
        if number >= self.state_of.size:
            self.budget.check(40.0 * number)
            self.make_room(number + number // 4 + 1000)
        self.state_of.at[number], first, top = state, self.found.size, self.path.size
        self.chart.add_derivations(state, i, j, self.found)
        self.children.reserve(self.found.size)
        self.path.pad(top + 5, first)
        self.path.at[top], self.path.at[top + 1], self.path.at[top + 2] = number, i, j
        self.spend(self.found.size - first + 20)

    def make_room(self, size: int) -> None:
        self.state_of.pad(size, -1)

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > 50_000:
            self.work = 0
            self.budget.check()
