"""The drop-in replacement for `nltk.FeatureChartParser`."""

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

from nltk.grammar import FeatureGrammar
from nltk.parse.featurechart import InstantiateVarsChart
from nltk.tree import Tree

from nltk_cky.engine.prepared import Sentence
from nltk_cky.features.labels import Style
from nltk_cky.features.prepared import PreparedFeatureGrammar
from nltk_cky.forest.answers import Answers
from nltk_cky.forest.membership import postorder
from nltk_cky.native.iterators import KeepsRaising
from nltk_cky.native.limits import DEFAULT_MAX_MEMORY, Limits
from nltk_cky.parsers.grammar_parser import TREES_FROM_WORKER, GrammarParser, Tokens
from nltk_cky.parsers.words import Unknown
from nltk_cky.results.chart import Chart
from nltk_cky.results.features import (
    FeatureChart,
    FeatureForest,
    FeatureTable,
    answers_for,
)

if TYPE_CHECKING:
    from nltk_cky.diagnosis.explanation import Explanation


class FeatureCKYParser(GrammarParser):
    """Finds every tree of a sentence, for any `nltk.grammar.FeatureGrammar`.

    >>> from nltk_cky import FeatureCKYParser, read_grammar
    >>> grammar = read_grammar('''
    ...     NP[NUM=?n] -> Det[NUM=?n] N[NUM=?n]
    ...     Det -> 'the'
    ...     N[NUM=pl] -> 'owls'
    ... ''')
    >>> print(FeatureCKYParser(grammar).parse_one(["the", "owls"]))
    (NP[NUM='pl'] (Det[] the) (N[NUM='pl'] owls))
    >>> print(FeatureCKYParser(grammar, resolve=True).parse_one(["the", "owls"]))
    (NP[NUM='pl'] (Det[NUM='pl'] the) (N[NUM='pl'] owls))

    The options are those of `CKYParser`, and:

    :param resolve: Also pass bindings down, so that each label shows all that the
        whole tree says about it.
    :param chart_class: With NLTK's `InstantiateVarsChart`, each variable whose name
        begins with `@` becomes a new individual variable.
    """

    _forest_class = FeatureForest

    def __init__(
        self,
        grammar: FeatureGrammar,
        strategy: object = None,
        trace_chart_width: int = 20,
        chart_class: Any = None,
        *,
        resolve: bool = False,
        trace: int = 0,
        use_agenda: bool = True,
        beam_size: int = 0,
        max_time: float | None = None,
        max_memory: float | None = DEFAULT_MAX_MEMORY,
        unknown: Unknown = "raise",
        fragments: bool = False,
    ) -> None:
        instantiates = InstantiateVarsChart in getattr(chart_class, "__mro__", ())
        self._style = Style(bool(resolve), instantiates)
        limits = Limits(max_time, max_memory)
        super().__init__(grammar, limits, unknown, fragments, trace, trace_chart_width)
        self._accept(chart_class, beam_size)

    def _prepared_for(self, grammar: FeatureGrammar) -> PreparedFeatureGrammar:
        return PreparedFeatureGrammar(grammar, self._style)

    def _untraced(self, sentence: Sentence) -> Answers:
        answers = answers_for(self._prepared, sentence, self._limits)
        if self._fragments and not answers.has_parse():
            return answers_for(self._prepared, sentence, self._limits, whole=True)
        return answers

    _counted = _untraced

    def _chart(self, sentence: Sentence) -> Chart:
        own, words = self._prepared.instances(
            sentence, self._limits, whole=True, defer=False
        )
        return FeatureChart(FeatureTable(own, words, self._limits))

    def _explain(
        self, sentence: Sentence, answers: Answers | None = None
    ) -> "Explanation":
        from nltk_cky.diagnosis.features import explain_features

        return explain_features(self._prepared, sentence, self._limits)

    def _for_sending(self, tokens: Tokens) -> tuple[Tokens, list[list[Any]]]:
        """Rule numbers would mean nothing without the sentence's own grammar. Nodes
        go in postorder, since pickling a deep tree overflows the stack."""
        return tokens, [
            [
                (node.label(), len(node)) if isinstance(node, Tree) else (node, None)
                for node in postorder(tree)
            ]
            for tree in islice(self.parse(tokens), TREES_FROM_WORKER)
        ]

    def _resume(
        self, tree_class: Any, sent: tuple[Tokens, list[list[Any]]]
    ) -> Iterator[Tree]:
        def trees() -> Iterator[Tree]:
            for nodes in sent[1]:
                stack: list[Any] = []
                for label, width in nodes:
                    below = [stack.pop() for _ in range(width or 0)][::-1]
                    make = tree_class or Tree
                    stack.append(label if width is None else make(label, below))
                yield stack[0]
            if len(sent[1]) == TREES_FROM_WORKER:
                answers = self._untraced(self._words.read(sent[0]))
                rest = islice(answers.derivations(), TREES_FROM_WORKER, None)
                yield from map(answers.builder(tree_class or Tree).build, rest)

        return KeepsRaising(trees())
