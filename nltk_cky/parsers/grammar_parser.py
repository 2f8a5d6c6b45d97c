"""What every parser of a grammar offers. `parse` shows the way from tokens to trees."""

from collections.abc import Hashable, Iterable, Iterator
from copy import copy
from functools import cached_property
from itertools import islice, repeat
from typing import TYPE_CHECKING, Any

from nltk.grammar import CFG
from nltk.parse.api import ParserI
from nltk.tree import Tree

from nltk_cky.diagnosis.fragments import fragment_tree
from nltk_cky.engine.chart import FilledChart
from nltk_cky.engine.cky.fill import best_chart, counting_chart, whole_chart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.counting import TreeCounts
from nltk_cky.forest.derivations import all_derivations
from nltk_cky.forest.trees import TreeClass, tree_builder
from nltk_cky.grammar.patterns import patterns_among, patterns_of
from nltk_cky.native.buffers import IntList
from nltk_cky.native.iterators import KeepsRaising
from nltk_cky.native.limits import Limits
from nltk_cky.parsers.tags import ScoredTrees
from nltk_cky.parsers.words import Continuations, Tokens, Unknown, WordReader
from nltk_cky.results.chart import Chart, edge_probabilities, filled_chart_of
from nltk_cky.results.forest import Forest
from nltk_cky.text.places import split_at_spaces

# `import nltk_cky` stays quick by loading what `parse` does not need on first use.
if TYPE_CHECKING:
    from nltk_cky.diagnosis.explanation import Explanation
    from nltk_cky.parsers.finder import Finder
    from nltk_cky.parsers.language_model import LanguageModel
    from nltk_cky.results.phrases import Phrase
    from nltk_cky.results.surprisal import Surprisal
    from nltk_cky.text.tokenizer import Tokenizer

# How many trees of each sentence a worker finds. A forest can be endless.
TREES_FROM_WORKER = 32
_CACHES = "_finders", "_language_model", "_tokenizer"  # which are not pickled


class GrammarParser(ParserI):
    """Subclasses change one step or another, such as `_fill` or `_derivations`."""

    _tree_class: TreeClass = Tree
    _is_ranked = False
    _most_trees: int | None = None

    def __init__(
        self,
        prepared: Any,  # a PreparedGrammar, or a PreparedFeatureGrammar
        limits: Limits,
        unknown: Unknown,
        fragments: bool,
        trace: int,
        trace_chart_width: int = 50,
    ) -> None:
        self._prepared = prepared
        self._limits = limits.validated()
        self._fragments = fragments
        self._words = self._word_reader(unknown)
        self._trace = trace
        self._trace_chart_width = trace_chart_width

    def _word_reader(self, unknown: Unknown) -> WordReader:
        is_cnf = hasattr(self.grammar(), "restore")
        return WordReader(self._prepared.vocabulary, unknown, self._fragments, is_cnf)

    def _accept(self, chart_class: type | None, beam_size: int) -> None:
        """`nltk.load_parser` passes one of these two to any parser."""
        self.beam_size = beam_size
        package = getattr(chart_class, "__module__", "nltk").partition(".")[0]
        if package not in ("nltk", "nltk_cky"):
            raise TypeError(
                f"{type(self).__name__} fills a chart of its own, so it cannot do what "
                f"chart_class={chart_class!r} does. Leave that out."
            )

    def parse(
        self, tokens: Tokens, tree_class: TreeClass | None = None
    ) -> Iterator[Tree]:
        """The sentence's trees, each built when it is asked for."""
        if _overrides(self, "chart_parse"):
            return self._trees_of_own_chart(tokens, tree_class)
        sentence = self._words.read_covered(tokens)
        self._print_trace(sentence)
        return self._parse(sentence, tree_class)

    def _parse(
        self, sentence: Sentence, tree_class: TreeClass | None
    ) -> Iterator[Tree]:
        chart = self._fill(sentence)
        return self._trees(chart, tree_class)

    def _fill(self, sentence: Sentence) -> FilledChart:
        return best_chart(self._prepared, sentence, self._limits)

    def _trees(
        self, chart: FilledChart, tree_class: TreeClass | None
    ) -> Iterator[Tree]:
        tree_class = tree_class or self._tree_class
        if self._fragments and chart.length and not chart.has_parse():
            return iter([fragment_tree(chart, tree_class)])
        derivations = self._derivations(chart)
        builder = tree_builder(chart.prepared, chart.sentence, tree_class)
        return builder.stream(derivations, self._is_ranked)

    def _derivations(self, chart: FilledChart) -> Iterator[IntList]:
        return all_derivations(chart)

    def tagged_parse(
        self,
        pairs: Iterable[tuple[Hashable, Any]],
        tree_class: TreeClass | None = None,
    ) -> Iterator[Tree]:
        """`parse` for (word, tag) pairs, which need no lexical rules.

        A word whose tag is None is looked up as usual. One with a list of tags may take
        any of them.
        """
        tagged = self._words.read_tagged(pairs)
        sentence = tagged.best
        self._print_trace(sentence)
        if tagged.has_rivals() and self._fill(sentence).has_parse():
            trees = tagged.all_trees(lambda own: self._scored_trees(own, tree_class))
            return KeepsRaising(islice(trees, self._most_trees))
        return self._parse(sentence, tree_class)

    def _scored_trees(
        self, sentence: Sentence, tree_class: TreeClass | None
    ) -> ScoredTrees:
        chart = self._fill(sentence)
        if not chart.has_parse():
            return iter([])
        scores: Iterator[float] = repeat(0.0)
        if self._is_ranked:
            scores = (tree.logprob() for tree in self._trees(chart, self._tree_class))
        return zip(scores, self._trees(chart, tree_class), strict=False)

    def recognize(self, tokens: Tokens) -> bool:
        """Whether the sentence has a parse."""
        sentence = self._words.read(tokens)
        if not all(sentence.seeds):
            return False
        self._print_trace(sentence)
        return self._fill(sentence).has_parse()

    def count(self, tokens: Tokens) -> int | float:
        """The exact number of parses; `math.inf` if a cycle takes part."""
        sentence = self._words.read(tokens)
        if not all(sentence.seeds):
            return 0
        return TreeCounts(self._fill_for_counting(sentence)).total()

    def _fill_for_counting(self, sentence: Sentence) -> FilledChart:
        return counting_chart(self._prepared, sentence, self._limits)

    def forest(self, tokens: Tokens) -> Forest:
        """All parses, packed."""
        sentence = self._words.read_covered(tokens)
        self._print_trace(sentence)
        return self._forest(sentence)

    def _forest(self, sentence: Sentence) -> Forest:
        return Forest(self._fill(sentence))

    def chart_parse(self, tokens: Tokens, trace: int | None = None) -> Chart:
        """The table of every constituent, whether or not a parse uses it."""
        chart = self._chart(self._words.read_covered(tokens))
        if self._trace if trace is None else trace:
            self._print_edges(chart)
        return chart

    def _chart(self, sentence: Sentence) -> Chart:
        return Chart(whole_chart(self._prepared, sentence, self._limits))

    def explain(self, tokens: Tokens) -> "Explanation":
        """Why the sentence has no parse, and the least change that gives it one."""
        from nltk_cky.diagnosis.explanation import explain

        return explain(self._prepared, self._words.read(tokens), self._limits)

    def surprisal(self, tokens: Tokens) -> "Surprisal":
        """Minus the base-2 log of each word's probability after those before it.

        >>> from nltk_cky import CKYParser, read_grammar
        >>> parser = CKYParser(read_grammar("S -> 'very' S [0.25] | 'good' [0.75]"))
        >>> print(parser.surprisal(["very", "good"]))
        word   bits
        very   2.00
        good   0.42
        (end)  0.00
        """
        model = self._language_model
        return model.surprisal(model.words.read_covered(tokens))

    @cached_property
    def _language_model(self) -> "LanguageModel":
        from nltk_cky.parsers.language_model import LanguageModel

        return LanguageModel(self._prepared, self._words, self._limits)

    def tokenize(self, text: str) -> list[str]:
        """The text, cut into this grammar's own words.

        >>> from nltk_cky import CKYParser, read_grammar
        >>> CKYParser(read_grammar("E -> E+E | (E) | id")).tokenize("id+(id)")
        ['id', '+', '(', 'id', ')']

        What no word covers stays as a token, for `parse` or `explain` to report.
        Each token has its `start` and `end` in the text.
        """
        return self._tokenizer.cut(
            text,
            parses=lambda tokens: self._fill(self._words.read(tokens)).has_parse(),
            follows=Continuations(self._without_features, self._limits).allow,
        )

    def find(
        self, text_or_tokens: str | Iterable[Hashable], symbol: Hashable = None
    ) -> Iterator["Phrase"]:
        """The stretches that parse, lazily: the leftmost at its longest, and so on.

        >>> from nltk_cky import CKYParser, example_grammar
        >>> parser = CKYParser(example_grammar("l1"))
        >>> list(parser.find("Is the meal free on that flight to Houston?", "NP"))
        [<NP 'the meal' at 3:11>, <NP 'that flight to Houston' at 20:42>]

        :param symbol: What to look for, in place of the start symbol.
        """
        if symbol not in self._finders:
            self._finders[symbol] = self._finder(symbol)
        source = getattr(text_or_tokens, "text_with_ws", text_or_tokens)  # spaCy's
        return self._finders[symbol].find(source)

    @cached_property
    def _finders(self) -> dict[Hashable, "Finder"]:
        return {}

    def _finder(self, symbol: Hashable) -> "Finder":
        from nltk_cky.parsers.finder import Finder

        parser = copy(self)
        parser._fragments = False
        if symbol is not None:
            parser._prepared = self._prepared.starting_at(symbol)
            parser._words = WordReader(parser._prepared.vocabulary, self._words.unknown)
        return Finder(parser)

    def _without_features(self) -> PreparedGrammar:
        return self._prepared

    @cached_property
    def _tokenizer(self) -> "Tokenizer":
        from nltk_cky.grammar.pattern_samples import is_one_character
        from nltk_cky.text.tokenizer import Tokenizer

        words, case = self._words.grammar.lexicon, self._words.grammar.case
        patterns = patterns_of(self.grammar()) if patterns_among(words) else []
        classes = list(filter(is_one_character, patterns))
        others = [pattern for pattern in patterns if pattern not in classes]
        return Tokenizer(words, classes, others, case.is_ignored)

    def grammar(self) -> CFG:
        return self._prepared.cfg

    def trace(self, trace: int = 2) -> None:
        """Print each sentence's chart from now on, or stop with 0."""
        self._trace = trace

    def _print_trace(self, sentence: Sentence) -> None:
        if self._trace:
            self._print_edges(self._chart(sentence))

    def _print_edges(self, chart: Chart) -> None:
        width = self._trace_chart_width // (chart.num_leaves() + 1)
        print(chart.pretty_format_leaves(width))
        probabilities = edge_probabilities(chart) if self._is_ranked else {}
        for edge in chart.edges():
            shown = f"  (p={probabilities[edge]})" if edge in probabilities else ""
            print(chart.pretty_format_edge(edge, width) + shown)

    def _trees_of_own_chart(
        self, tokens: Tokens, tree_class: TreeClass | None
    ) -> Iterator[Tree]:
        """As in NLTK, a subclass that overrides `chart_parse` changes `parse` too."""
        chart = self.chart_parse(tokens)
        if type(chart) is Chart and filled_chart_of(chart).prepared is self._prepared:
            return self._parse(filled_chart_of(chart).sentence, tree_class)
        root = self.grammar().start()
        return iter(chart.parses(root, tree_class=tree_class or self._tree_class))

    def parse_sents(
        self,
        sents: Iterable[Tokens],
        tree_class: TreeClass | None = None,
        *,
        n_jobs: int | None = 1,
    ) -> Iterator[Iterator[Tree]]:
        """`parse` for each sentence, in order, on `n_jobs` joblib workers."""
        options = () if tree_class is None else (tree_class,)
        if n_jobs == 1 or _overrides(self, "parse") or _overrides(self, "chart_parse"):
            return KeepsRaising(self.parse(tokens, *options) for tokens in sents)
        from nltk_cky.parsers.parallel import Work, map_in_order

        work = Work(
            here=lambda tokens: self.parse(tokens, *options),
            remote=_parse_in_worker,
            finish=lambda sent: KeepsRaising(_trees_sent(self, sent, tree_class)),
        )
        # An iterator cannot be sent to a worker.
        jobs = (tuple(s) if isinstance(s, Iterator) else s for s in sents)
        return map_in_order(work, self, jobs, n_jobs)

    def _pack(self, sentence: Sentence) -> Iterator[list[Any]]:
        """For a worker to send. Rule numbers travel far more cheaply than trees."""
        return map(IntList.tolist, self._derivations(self._fill(sentence)))

    def _unpack(
        self, sentence: Sentence, packed: list[list[Any]], tree_class: TreeClass
    ) -> Iterator[Tree]:
        builder = tree_builder(self._prepared, sentence, tree_class)
        return builder.stream(map(IntList, packed), self._is_ranked)

    def __getstate__(self) -> dict[str, Any]:
        state = vars(self) | {"_words": self._words.unknown}
        return {name: state[name] for name in state if name not in _CACHES}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._words = self._word_reader(state["_words"])

    def __repr__(self) -> str:
        return f"<{type(self).__name__} for {self.grammar()!r}>"


def _overrides(parser: GrammarParser, method: str) -> bool:
    own = getattr(getattr(parser, method), "__func__", None)
    return own is not getattr(GrammarParser, method)


def _parse_in_worker(
    parser: GrammarParser, tokens: Tokens
) -> tuple[Tokens, list[list[Any]]]:
    sentence = parser._words.read_covered(tokens)
    parser._print_trace(sentence)
    return tokens, list(islice(parser._pack(sentence), TREES_FROM_WORKER))


def _trees_sent(
    parser: GrammarParser,
    sent: tuple[Tokens, list[list[Any]]],
    tree_class: TreeClass | None,
) -> Iterator[Tree]:
    """The trees that a worker found, and then any others by parsing again here."""
    tokens, packed = sent
    sentence = parser._words.read(tokens)
    yield from parser._unpack(sentence, packed, tree_class or parser._tree_class)
    if len(packed) == TREES_FROM_WORKER or (parser._fragments and not packed):
        trees = parser._parse(sentence, tree_class)
        yield from islice(trees, len(packed), None)


def word_reader_of(parser: GrammarParser) -> WordReader:
    return parser._words


def language_model_of(parser: GrammarParser) -> "LanguageModel":
    return parser._language_model


def split_words(parser: GrammarParser, text: str) -> list[str]:
    """At spaces, unless only the parser's own way of cutting covers the text."""
    words = split_at_spaces(text)
    if parser._words.covers(words) and not parser._words.needs_cutting:
        return words
    cut = parser.tokenize(text)
    return cut if parser._words.covers(cut) else words
