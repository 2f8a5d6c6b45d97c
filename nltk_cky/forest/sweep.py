"""One pass over a whole forest, for questions that need every item."""

from nltk_cky.engine.chart import FilledChart
from nltk_cky.engine.cky.span_masks import masks_of
from nltk_cky.native.budget import Budget
from nltk_cky.native.buffers import IntList


class Sweep:
    """Finishes each item once, after its children unless a cycle leads back to it.

    Only the derivations on the current path are kept.
    """

    def __init__(self, chart: FilledChart) -> None:
        self.chart = chart
        self.tables = self.chart.tables
        self.masks = masks_of(chart)
        self.budget = Budget(self.chart.limits)
        self.state_of = IntList()
        self.found = IntList()
        self.children = IntList()
        self.path = IntList()

    def finish(self, number: int, i: int, j: int, first: int) -> None:
        """Its derivations are those in `found` from `first` on."""
        raise NotImplementedError

    def run(self) -> int:
        """Gives the number of the root."""
        if not self.chart.has_parse():
            raise IndexError("The chart has no parse.")
        root = self.chart.number_of(self.tables.start, 0, self.chart.length)
        self.open(root, self.tables.start, 0, self.chart.length)
        while self.path.size:
            top = self.path.size - 5
            if not self.descend(top):
                path = self.path.at
                self.finish(path[top], path[top + 1], path[top + 2], path[top + 3])
                self.found.size, self.path.size = path[top + 3], top
        return root

    def descend(self, top: int) -> bool:
        """Opens the next child that is new; false if there is none."""
        path, children, state_of = self.path.at, self.children.at, self.state_of.at
        known = self.state_of.size
        for at in range(path[top + 4], self.found.size):
            number = children[at]
            if number >= 0 and (number >= known or state_of[number] < 0):
                path[top + 4] = at + 1
                i, j, k = path[top + 1], path[top + 2], self.found.at[at | 1]
                if at & 1:
                    self.open(number, self.state_at(at), k, j)
                else:
                    self.open(number, self.state_at(at), i, k)
                return True
        return False

    def state_at(self, at: int) -> int:
        """That of the child at a place in `children`, or -1."""
        rule = self.found.at[at & ~1]
        if rule < 0:
            return -1
        return self.tables.right[rule] if at & 1 else self.tables.left[rule]

    def open(self, number: int, state: int, i: int, j: int) -> None:
        if number >= self.state_of.size:
            self.budget.check(40.0 * number)
            self.make_room(number + number // 4 + 1000)
        self.state_of.at[number] = state
        first, top = self.found.size, self.path.size
        if self.masks is None:
            self.chart.add_derivations(state, i, j, self.found)
            self.number_children(first, i, j)
        else:
            self.masks.add_derivations(state, i, j, self.found, self.children)
        self.path.pad(top + 5, first)
        self.path.at[top], self.path.at[top + 1], self.path.at[top + 2] = number, i, j
        self.budget.spend(60 * (self.found.size - first + 20), 0)

    def number_children(self, first: int, i: int, j: int) -> None:
        self.children.reserve(self.found.size)
        children = self.children.at
        for at in range(first, self.found.size, 2):
            k = self.found.at[at + 1]
            left, right = self.state_at(at), self.state_at(at + 1)
            children[at] = -1 if left < 0 else self.chart.number_of(left, i, k)
            children[at + 1] = -1 if right < 0 else self.chart.number_of(right, k, j)

    def make_room(self, size: int) -> None:
        self.state_of.pad(size, -1)
