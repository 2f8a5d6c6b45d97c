"""The charts and counts behind one sentence's forest, each made when first needed."""

import math
import sys
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import Any

from nltk.tree import Tree

from nltk_cky.engine.chart import FilledChart
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.expectations import Expectations
from nltk_cky.engine.prepared import PreparedGrammar, Sentence
from nltk_cky.engine.semirings import BEST, COUNT, RECOGNITION
from nltk_cky.forest.best import best_derivation
from nltk_cky.forest.counter import TreeCounter
from nltk_cky.forest.packed import PackedForest
from nltk_cky.forest.ranking import Ranker
from nltk_cky.forest.trees import TreeBuilder
from nltk_cky.forest.walk import Enumerator
from nltk_cky.grammar.equations import diverges
from nltk_cky.native.buffers import IntList
from nltk_cky.native.limits import Limits


class Answers:
    """`Forest` shows a part of this to users."""

    def __init__(
        self,
        prepared: PreparedGrammar,
        sentence: Sentence,
        limits: Limits,
        fill: Callable[[Sentence], FilledChart],
    ) -> None:
        self.prepared, self.sentence, self.limits, self.fill = (
            prepared,
            sentence,
            limits,
            fill,
        )
        self.root = prepared.binary.start, 0, len(sentence.tokens)
        self._chart: FilledChart | None = None
        self._whole: CKYChart | None = None
        self._inside: CKYChart | None = None
        self._expectations: Expectations | None = None
        self._counters: dict[bool, TreeCounter] = {}

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return Answers, (self.prepared, self.sentence, self.limits, self.fill)

    # Before Python 3.12, `cached_property` would let only one thread fill at a time.

    @property
    def chart(self) -> FilledChart:
        if self._chart is None:
            self._chart = self.fill(self.sentence)
        return self._chart

    @property
    def inside(self) -> CKYChart:
        if self._inside is None:
            self.prepared.require_weights("A sentence's probability")
            self._inside = self.prepared.inside_chart(self.sentence, self.limits)
        return self._inside

    @property
    def expectations(self) -> Expectations:
        if self._expectations is None:
            self._expectations = Expectations(self.inside, self.limits)
        return self._expectations

    def whole_chart(self) -> CKYChart:
        """Best scores with nothing filtered out: `chart`, if it is such a one."""
        if self._whole is None:
            chart = self._chart
            if not (isinstance(chart, CKYChart) and chart.is_whole):
                chart = self.prepared.best_chart(
                    self.sentence, self.limits, filtered=False
                )
            self._whole = chart
        return self._whole

    def has_parse(self) -> bool:
        return self.chart.contains(*self.root)

    def builder(self, tree_class: Any = Tree) -> TreeBuilder:
        return TreeBuilder(
            self.prepared.tables, self.sentence, self.root[2], tree_class
        )

    def derivations(self) -> Iterator[IntList]:
        chart = self.chart
        is_plain = (
            chart.weights.semiring is RECOGNITION and not self.prepared.binary.cycles
        )
        # Where all derivations score alike, the best is the first.
        first = (
            best_derivation(chart) if is_plain and isinstance(chart, CKYChart) else None
        )
        if first is None:
            return self._enumerator(chart)
        rest = chain.from_iterable(map(self._enumerator, [chart]))
        return chain([first], islice(rest, 1, None))

    def _enumerator(self, chart: FilledChart) -> Iterator[IntList]:
        return Enumerator(PackedForest(chart, self.limits), *self.root)

    def ranked(self, most: int | None = None) -> Iterator[IntList]:
        self.prepared.require_weights("Ranking by probability")
        chart = self.chart
        if not isinstance(chart, CKYChart) or chart.weights.semiring is not BEST:
            chart = self.prepared.best_chart(self.sentence, self.limits)
        best = best_derivation(chart) if most == 1 else None
        if best is not None:
            return iter([best])
        ranker = Ranker(PackedForest(chart, self.limits), *self.root)
        return ranker if most is None else islice(ranker, min(most, sys.maxsize))

    def count(self) -> int | float:
        chart = self.chart
        if isinstance(chart, CKYChart) and chart.weights.semiring is COUNT:
            total = chart.total(self.root[0])
            if total < 2**53:  # so floating point has it exactly
                return int(total)
        count = self.count_item(*self.root)
        return math.inf if count < 0 else count

    def count_item(self, state: int, i: int, j: int) -> int:
        """-1 for infinitely many."""
        return int(self._ask(False, TreeCounter.count_item, state, i, j))

    def finite_count(self) -> int:
        return int(
            self._ask(self.count() == math.inf, TreeCounter.count_item, *self.root)
        )

    def numbered(self, index: int) -> IntList:
        found: IntList = self._ask(
            self.count() == math.inf, TreeCounter.numbered, index
        )
        return found

    def describe_size(self) -> str:
        if self.root[2] > 30 and isinstance(self.chart, CKYChart):
            log = self.prepared.log_count(self.sentence, self.limits)
            if log > 50 and not diverges(log):
                return describe_count(round(2 ** (log % 1 + 50)) << int(log) - 50)
        return describe_count(self.count())

    def _ask(
        self, cut_cycles: bool, question: Callable[..., Any], *arguments: int
    ) -> Any:
        """A counter is kept only if it answers: an error may leave it in pieces."""
        counter = self._counters.pop(cut_cycles, None) or TreeCounter(
            PackedForest(self.chart, self.limits, cut_cycles), *self.root
        )
        answer = question(counter, *arguments)
        self._counters[cut_cycles] = counter
        return answer


def describe_count(count: int | float) -> str:
    if count == math.inf:
        return "infinitely many trees"
    if count >= 10**15:
        exponent, fraction = divmod(round(math.log10(count), 9), 1)
        return f"about {10**fraction:.2f}e{exponent:.0f} trees"
    return "1 tree" if count == 1 else f"{count:,} trees"
