"""The constituents of a forest that can be built in more than one way."""

from nltk_cky.engine.chart import FilledChart
from nltk_cky.forest.sweep import Sweep
from nltk_cky.native.buffers import IntList
from nltk_cky.native.limits import Limits


class AmbiguousItems(Sweep):
    def __init__(self, chart: FilledChart, limits: Limits) -> None:
        Sweep.__init__(self, chart, limits)
        self.constituents = IntList()  # number, i, j
        # By number: the prefix under its only derivation, -1 for none, -2 for a fork.
        self.below = IntList()

    def make_room(self, size: int) -> None:
        self.below.pad(size, -1)
        Sweep.make_room(self, size)

    def finish(self, number: int, i: int, j: int, first: int) -> None:
        left = self.children.at[first]
        if self.found.size - first > 2:
            self.below.at[number] = -2
        elif left >= 0 and self.tables.is_prefix[self.state_of.at[left]]:
            self.below.at[number] = left
        if self.tables.is_nonterminal[self.state_of.at[number]]:
            self.constituents.append(number)
            self.constituents.append(i)
            self.constituents.append(j)

    def find(self, state: int, i: int, j: int) -> list[tuple[int, int, int]]:
        """As (state, i, j): the shortest first, then by start and state."""
        self.run(state, i, j)
        at, posts, size, keys = self.constituents.at, j + 1, self.tables.size, []
        for index in range(0, self.constituents.size, 3):
            below = at[index]
            while below >= 0:
                below = self.below.at[below]
            if below == -2:
                span = (at[index + 2] - at[index + 1]) * posts + at[index + 1]
                keys.append(span * size + self.state_of.at[at[index]])
        keys.sort()
        found = []
        for key in keys:
            span = key // size
            found.append((key % size, span % posts, span % posts + span // posts))
        return found
