"""The stretches of an input that a grammar accepts, from a given place on."""

import heapq
from collections.abc import Callable, Iterable, Iterator

from nltk_cky.engine.beginnings import Beginnings, States
from nltk_cky.engine.dead_ends import DeadEnds
from nltk_cky.engine.lattice import LatticeChart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.native.budget import Budget
from nltk_cky.native.limits import Limits
from nltk_cky.text.lattice import Arc, Lattice

_MOST_BYTES = 8 * 1024**2  # of predictions that are remembered
_SHORT = 8  # words

Onward = dict[int, list[Arc]]  # by place: the arcs that may follow it


class Recognizer:
    """What all searches with one grammar share."""

    def __init__(
        self,
        prepared: PreparedGrammar,
        limits: Limits,
        seeds_of: Callable[[Arc], States],
    ) -> None:
        self.prepared, self.limits, self.seeds_of = prepared, limits, seeds_of
        self.predictions: dict[frozenset[int], bytes] = {}
        self.beginnings = Beginnings(self.new_chart)

    def new_chart(self) -> LatticeChart:
        if len(self.predictions) * self.prepared.tables.size > _MOST_BYTES:
            self.predictions = {}
        return LatticeChart(self.prepared, self.limits, self.predictions)

    def stretches(
        self, lattice: Lattice, start: int, dead_ends: DeadEnds
    ) -> Iterable[list[Arc]]:
        """The longest first, and each in every cut that the grammar accepts."""
        if not lattice.is_edge(start):
            return []
        first = [arc for arc in lattice.arcs_after(start) if arc.start == start]
        found = self.without_a_chart(lattice, first)
        if found is None:
            return self.by_a_chart(lattice, start, first, dead_ends)
        return found

    def without_a_chart(
        self, lattice: Lattice, arcs: list[Arc]
    ) -> list[list[Arc]] | None:
        """None if the words can be cut in two ways, or the search goes far."""
        beginning = self.beginnings.empty
        row: list[Arc] = []
        found: list[list[Arc]] = []
        while arcs:
            fitting = [
                (arc, longer)
                for arc in arcs
                if (longer := self.beginnings.after(beginning, self.seeds_of(arc)))
            ]
            if not fitting:
                break
            if len(fitting) > 1 or len(row) == _SHORT:
                return None
            arc, beginning = fitting[0]
            row.append(arc)
            if beginning.is_complete and lattice.is_edge(arc.end):
                found.append(row.copy())
            arcs = lattice.arcs_after(arc.end) if beginning.goes_on else []
        return found[::-1]

    def by_a_chart(
        self, lattice: Lattice, start: int, first: list[Arc], dead_ends: DeadEnds
    ) -> Iterator[list[Arc]]:
        search = _Search(self, start)
        dead_ends.begin(search.chart, start)
        search.read(first, lattice.arcs_after, dead_ends.has_last_column)
        ends = [j for j in search.complete if lattice.is_edge(search.places[j])]
        dead_ends.learn(search.places, last_match=ends[-1] if ends else 0)
        for j in reversed(ends):
            yield from search.cuts(j)


class _Search:
    """From one place, for as long as some sentence of the grammar can go on."""

    def __init__(self, recognizer: Recognizer, start: int) -> None:
        self.recognizer = recognizer
        self.chart, self.budget = recognizer.new_chart(), Budget(recognizer.limits)
        # By column: its place, and the arcs that end there with their first columns.
        self.places = [start]
        self.incoming: list[list[tuple[int, Arc]]] = [[]]
        self.complete: list[int] = []  # the columns where a sentence ends

    def read(
        self,
        arcs: Iterable[Arc],
        arcs_after: Callable[[int], Iterable[Arc]],
        is_dead_end: Callable[[int], bool],
    ) -> None:
        chart, seeds_of = self.chart, self.recognizer.seeds_of
        ahead: list[int] = []  # a heap of the places that arcs have reached
        arriving: dict[int, list[tuple[int, Arc]]] = {}
        while True:
            for arc in arcs:
                if chart.accepts(seeds_of(arc)):
                    if arc.end not in arriving:
                        heapq.heappush(ahead, arc.end)
                    arriving.setdefault(arc.end, []).append((chart.length, arc))
            if not ahead:
                return
            place = heapq.heappop(ahead)
            incoming = arriving.pop(place)
            chart.add_column([(i, seeds_of(arc)) for i, arc in incoming], self.budget)
            self.places.append(place)
            self.incoming.append(incoming)
            if chart.is_complete():
                self.complete.append(chart.length)
            goes_on = chart.expected[-1] and not is_dead_end(place)
            arcs = arcs_after(place) if goes_on else ()

    def cuts(self, j: int) -> Iterator[list[Arc]]:
        """The ways to column j, by the fewest tokens first.

        Each arc fits some sentence, but a row of them may fit none. So after the first
        way, which nearly always does, each choice is checked by a search of its own.
        """
        if only := self.only_way_to(j):
            yield only
            return
        onward, start, end = self.leading_to(j), self.places[0], self.places[j]
        yield _first_way(onward, start, end)
        pending = [(onward, start)]  # the arcs that are left, and how far all is chosen
        while pending:
            onward, place = pending.pop()
            self.budget.check(0)
            if not self.accepts(onward, end):
                continue
            while place != end and len(onward[place]) == 1:
                place = onward[place][0].end
            if place == end:
                yield _first_way(onward, start, end)
            else:
                choices = reversed(onward[place])
                pending += [(onward | {place: [arc]}, arc.end) for arc in choices]

    def only_way_to(self, j: int) -> list[Arc] | None:
        arcs = []
        while len(self.incoming[j]) == 1:
            j, arc = self.incoming[j][0]
            arcs.append(arc)
        return arcs[::-1] if j == 0 else None

    def leading_to(self, j: int) -> Onward:
        """The arcs on some way to column j. At each place the best comes first."""
        onward: Onward = {}
        rest = {self.places[j]: 0}  # by place: the size of the best way on
        for column in range(j, -1, -1):
            place = self.places[column]
            if place in onward:
                arcs = onward[place]
                arcs.sort(key=lambda arc: (arc.size + rest[arc.end], -arc.end))
                rest[place] = arcs[0].size + rest[arcs[0].end]
            if place in rest:
                for i, arc in self.incoming[column]:
                    onward.setdefault(self.places[i], []).append(arc)
        return onward

    def accepts(self, onward: Onward, end: int) -> bool:
        search = _Search(self.recognizer, self.places[0])
        first = onward[self.places[0]]
        search.read(first, lambda place: onward.get(place, ()), lambda _: False)
        return search.places[-1] == end and search.chart.is_complete()


def _first_way(onward: Onward, place: int, end: int) -> list[Arc]:
    arcs = []
    while place != end:
        arcs.append(onward[place][0])
        place = arcs[-1].end
    return arcs
