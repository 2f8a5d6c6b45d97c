"""The drop-in replacements for NLTK's parsers of PCFGs."""

from collections.abc import Iterator
from typing import Any

from nltk.grammar import PCFG
from nltk.tree import ProbabilisticTree, Tree

from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.fill import best_chart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.derivations import best_by_shortcut, ranked_derivations
from nltk_cky.forest.trees import TreeClass, tree_builder
from nltk_cky.native.buffers import IntList
from nltk_cky.native.limits import DEFAULT_MAX_MEMORY, Limits
from nltk_cky.parsers.grammar_parser import GrammarParser
from nltk_cky.parsers.words import Unknown
from nltk_cky.results.forest import Forest, ProbabilisticForest


class ProbabilisticCKYParser(GrammarParser):
    """Yields every tree of a sentence, most probable first, lazily.

    It replaces `nltk.InsideChartParser`, whose `beam_size` is accepted and ignored.
    The options are those of `CKYParser`, and:

    :param beam: Drop an entry that is less promising than this share of the best in
        its cell, such as 1e-3. Trees may be lost. None, the default, is exact.
    """

    _tree_class = ProbabilisticTree
    _is_ranked = True

    def __init__(
        self,
        grammar: PCFG,
        beam_size: int = 0,
        trace: int = 0,
        *,
        max_time: float | None = None,
        max_memory: float | None = DEFAULT_MAX_MEMORY,
        unknown: Unknown = "raise",
        fragments: bool = False,
        ignore_case: bool = False,
        beam: float | None = None,
        chart_class: type | None = None,
    ) -> None:
        prepared = PreparedGrammar(grammar, ignore_case=ignore_case)
        limits = Limits(max_time, max_memory)
        super().__init__(prepared, limits, unknown, fragments, trace)
        self._accept(chart_class, beam_size)
        self._prepared.require_weights(type(self).__name__)
        if beam is not None and not 0 < beam < 1:
            raise ValueError(
                f"beam takes a share between 0 and 1, such as 1e-3: {beam!r}"
            )
        self._beam = beam

    def _fill(self, sentence: Sentence) -> CKYChart:
        return best_chart(self._prepared, sentence, self._limits, self._beam)

    def _derivations(self, chart: CKYChart) -> Iterator[IntList]:  # type: ignore[override]
        return ranked_derivations(chart, self._most_trees)

    def _forest(self, sentence: Sentence) -> Forest:
        return ProbabilisticForest(self._prepared, sentence, self._limits, self._beam)


class ViterbiCKYParser(ProbabilisticCKYParser):
    """Yields the most probable tree of a sentence. It replaces `nltk.ViterbiParser`.

    >>> from nltk import PCFG
    >>> grammar = PCFG.fromstring("S -> 'go' X [1.0]\\nX -> 'on' [0.5] | [0.5]")
    >>> print(ViterbiCKYParser(grammar).parse_one(["go"]))
    (S go (X )) (p=0.5)

    The options are those of `ProbabilisticCKYParser`.
    """

    _most_trees = 1

    def __init__(
        self,
        grammar: PCFG,
        trace: int = 0,
        max_time: float | None = None,
        *,
        max_memory: float | None = DEFAULT_MAX_MEMORY,
        unknown: Unknown = "raise",
        fragments: bool = False,
        ignore_case: bool = False,
        beam: float | None = None,
        chart_class: type | None = None,
        beam_size: int = 0,
    ) -> None:
        super().__init__(
            grammar,
            beam_size,
            chart_class=chart_class,
            trace=trace,
            max_time=max_time,
            max_memory=max_memory,
            unknown=unknown,
            fragments=fragments,
            ignore_case=ignore_case,
            beam=beam,
        )

    def _parse(
        self, sentence: Sentence, tree_class: TreeClass | None
    ) -> Iterator[Tree]:
        best = best_by_shortcut(self._prepared, sentence, self._limits, self._beam)
        if best is None:
            return super()._parse(sentence, tree_class)
        builder = tree_builder(self._prepared, sentence, tree_class or self._tree_class)
        return builder.stream([best], ranked=True)

    def _pack(self, sentence: Sentence) -> Iterator[list[Any]]:
        best = best_by_shortcut(self._prepared, sentence, self._limits, self._beam)
        return super()._pack(sentence) if best is None else iter([best.tolist()])
