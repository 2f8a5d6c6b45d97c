"""How many trees a chart has."""

import math
from collections.abc import Callable
from typing import TypeVar

from nltk_cky.engine.chart import FilledChart
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.semirings import COUNT
from nltk_cky.forest.counter import TreeCounter
from nltk_cky.forest.order import OrderedForest
from nltk_cky.forest.packed import PackedForest
from nltk_cky.native.buffers import IntList

Answer = TypeVar("Answer")
_MakesForest = Callable[[FilledChart], PackedForest]


class TreeCounts:
    """It remembers what it has counted."""

    def __init__(self, chart: FilledChart) -> None:
        self.chart = chart
        self._counters: dict[_MakesForest, TreeCounter] = {}

    def total(self) -> int | float:
        chart = self.chart
        if isinstance(chart, CKYChart) and chart.weights.semiring is COUNT:
            total = chart.total()
            if total < 2**53:  # so floating point has it exactly
                return int(total)
        return self.of_item(*chart.root())

    def of_item(self, state: int, i: int, j: int) -> int | float:
        count = self._ask(_uncut, TreeCounter.count_item, state, i, j)
        return math.inf if count < 0 else count

    def finite_total(self) -> int:
        """The number of trees that iteration yields, even where there are cycles."""
        return self._ask(self._finite(), TreeCounter.count_item, *self.chart.root())

    def derivation_at(self, index: int) -> IntList:
        """In the chart's own order."""
        return self._ask(self._finite(), TreeCounter.numbered, index)

    def iterated_at(self, index: int) -> IntList:
        """In the order of iteration."""
        return self._ask(OrderedForest, TreeCounter.numbered, index)

    def _finite(self) -> _MakesForest:
        is_infinite = self.chart.tables.grammar.cycles and self.total() == math.inf
        return PackedForest if is_infinite else _uncut

    def _ask(
        self, forest_of: _MakesForest, question: Callable[..., Answer], *arguments: int
    ) -> Answer:
        """A counter is kept only if it answers: an error may leave it in pieces."""
        counter = self._counters.pop(forest_of, None)
        if counter is None:
            counter = TreeCounter(forest_of(self.chart), *self.chart.root())
        answer = question(counter, *arguments)
        self._counters[forest_of] = counter
        return answer


def _uncut(chart: FilledChart) -> PackedForest:
    return PackedForest(chart, cut_cycles=False)


def describe_count(count: int | float) -> str:
    if count == math.inf:
        return "infinitely many trees"
    if count >= 10**15:
        exponent, fraction = divmod(round(math.log10(count), 9), 1)
        return f"about {10**fraction:.2f}e{exponent:.0f} trees"
    return "1 tree" if count == 1 else f"{count:,} trees"
