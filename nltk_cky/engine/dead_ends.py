"""What failed searches have shown, so that a long text is not read again and again.

A search from one place may read far before it fails, as `S -> 'a' S 'b' | 'c'` does in
a row of `a`s. The search from the next place stops as soon as it is in the same
position.
"""

from collections.abc import Hashable

from nltk_cky.engine.lattice import LatticeChart

_WORTH_REMEMBERING = 8  # columns
_MOST_FOR_A_PLACE = 10  # on average


class DeadEnds:
    """A column leads to no match if an earlier one at its place led to none, and

    - waited for the same states, none of which was ever found; or
    - had the same *context*: the same waiting items, which start at equal contexts.
    """

    def __init__(self) -> None:
        self.known: dict[int, set[Hashable]] = {}  # by place
        self.numbers: dict[frozenset[tuple[int, int, int]], int] = {}  # of contexts
        self.furthest = 0

    def begin(self, chart: LatticeChart, start: int) -> None:
        """For a new search. It forgets all once there is too much for what is left."""
        size = len(self.numbers) + len(self.known)
        if size and size > _MOST_FOR_A_PLACE * (self.furthest - start):
            self.known.clear()
            self.numbers.clear()
        self.chart, self.contexts = chart, [0]
        self.cut_short = 0  # the last column that was stopped for its context

    def has_last_column(self, place: int) -> bool:
        known, j = self.known.get(place), self.chart.length
        if not known:
            return False
        if self.chart.expected[j] in known:
            return True
        if self.context(j) in known:
            self.cut_short = j
        return self.cut_short == j

    def context(self, j: int) -> int:
        while len(self.contexts) <= j:
            waits = self.chart.waits(len(self.contexts))
            items = frozenset((right, top, self.contexts[i]) for right, top, i in waits)
            self.contexts.append(self.numbers.setdefault(items, len(self.numbers) + 1))
        return self.contexts[j]

    def learn(self, places: list[int], last_match: int) -> None:
        """From a finished search, with the place of each column."""
        chart = self.chart
        if chart.length - last_match < _WORTH_REMEMBERING:
            return
        self.furthest = max(self.furthest, places[-1])
        earliest = chart.length  # the least start of an item in a later column
        for j in range(chart.length, last_match, -1):
            known = self.known.setdefault(places[j], set())
            if earliest >= j > self.cut_short:
                known.add(chart.expected[j])
            else:
                known.add(self.context(j))
            earliest = min(earliest, chart.earliest[j])
