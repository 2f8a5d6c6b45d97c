"""The constituents of a forest that can be built in more than one way."""

from nltk_cky.engine.chart import FilledChart
from nltk_cky.forest.sweep import Sweep
from nltk_cky.native.buffers import IntList

_UNAMBIGUOUS, _AMBIGUOUS = -1, -2


class AmbiguousItems(Sweep):
    def __init__(self, chart: FilledChart) -> None:
        Sweep.__init__(self, chart)
        self.constituents = IntList()
        self.below = IntList()

    def make_room(self, size: int) -> None:
        self.below.pad(size, _UNAMBIGUOUS)
        Sweep.make_room(self, size)

    def finish(self, number: int, i: int, j: int, first: int) -> None:
        left = self.children.at[first]
        if self.found.size - first > 2:
            self.below.at[number] = _AMBIGUOUS
        elif left >= 0 and self.tables.is_prefix[self.state_of.at[left]]:
            self.below.at[number] = left
        if self.tables.is_nonterminal[self.state_of.at[number]]:
            self.constituents.append(number)
            self.constituents.append(i)
            self.constituents.append(j)

    def find(self) -> list[tuple[int, int, list[int]]]:
        """Spans with their ambiguous states, by length, start and state."""
        self.run()
        at, posts = self.constituents.at, self.chart.length + 1
        by_span: dict[int, list[int]] = {}
        for index in range(0, self.constituents.size, 3):
            below = at[index]
            while below >= 0:
                below = self.below.at[below]
            if below == _AMBIGUOUS:
                span = (at[index + 2] - at[index + 1]) * posts + at[index + 1]
                by_span.setdefault(span, []).append(self.state_of.at[at[index]])
        found = []
        for span in sorted(by_span):
            start = span % posts
            found.append((start, start + span // posts, sorted(by_span[span])))
        return found
