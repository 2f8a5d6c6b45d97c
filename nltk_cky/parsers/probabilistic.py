"""The drop-in replacements for NLTK's parsers of PCFGs."""

from collections.abc import Callable, Iterator
from typing import Any

from nltk.grammar import PCFG
from nltk.tree import ProbabilisticTree, Tree

from nltk_cky.engine.chart import FilledChart
from nltk_cky.engine.prepared import Sentence
from nltk_cky.forest.answers import Answers
from nltk_cky.forest.trees import TreeBuilder
from nltk_cky.native.buffers import IntList
from nltk_cky.native.limits import DEFAULT_MAX_MEMORY, Limits
from nltk_cky.parsers.grammar_parser import GrammarParser, Tokens, ambiguities_of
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
        beam: float | None = None,
        chart_class: Any = None,
    ) -> None:
        super().__init__(
            grammar, Limits(max_time, max_memory), unknown, fragments, trace
        )
        self._accept(chart_class, beam_size)
        self._prepared.require_weights(type(self).__name__)
        if beam is not None and not 0 < beam < 1:
            raise ValueError(
                f"beam takes a share between 0 and 1, such as 1e-3: {beam!r}"
            )
        self._beam = beam

    def _fill(self, sentence: Sentence) -> FilledChart:
        if self._beam is not None:
            chart = self._prepared.best_chart(sentence, self._limits, beam=self._beam)
            if chart.contains(chart.tables.start, 0, chart.length):
                return chart
        return super()._fill(sentence)

    def forest(self, tokens: Tokens) -> Forest:
        """All parses, packed. No chart is filled until a question shows which kind."""
        answers = self._answers(self._words.read_covered(tokens))
        return ProbabilisticForest(answers, ambiguities_of)

    def _derivations(self, answers: Answers) -> Iterator[IntList]:
        return answers.ranked()

    def _tree_maker(self, builder: TreeBuilder) -> Callable[[IntList], Tree]:
        return builder.build_ranked


class ViterbiCKYParser(ProbabilisticCKYParser):
    """Yields the most probable tree of a sentence. It replaces `nltk.ViterbiParser`.

    >>> from nltk import PCFG
    >>> grammar = PCFG.fromstring("S -> 'go' X [1.0]\\nX -> 'on' [0.5] | [0.5]")
    >>> print(ViterbiCKYParser(grammar).parse_one(["go"]))
    (S go (X )) (p=0.5)

    The options are those of `ProbabilisticCKYParser`.
    """

    def __init__(
        self,
        grammar: PCFG,
        trace: int = 0,
        max_time: float | None = None,
        *,
        max_memory: float | None = DEFAULT_MAX_MEMORY,
        unknown: Unknown = "raise",
        fragments: bool = False,
        beam: float | None = None,
        chart_class: Any = None,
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
            beam=beam,
        )

    def _derivations(self, answers: Answers) -> Iterator[IntList]:
        return answers.ranked(1)
