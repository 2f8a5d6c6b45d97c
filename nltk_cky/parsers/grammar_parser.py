"""What every parser of a grammar offers."""

import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property, partial
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from nltk.grammar import CFG
from nltk.parse.api import ParserI
from nltk.tree import Tree

from nltk_cky.diagnosis.fragments import fragment_tree
from nltk_cky.engine.chart import FilledChart
from nltk_cky.engine.prepared import PreparedGrammar, Sentence
from nltk_cky.forest.answers import Answers
from nltk_cky.forest.table import Table
from nltk_cky.forest.trees import TreeBuilder
from nltk_cky.native.buffers import IntList
from nltk_cky.native.iterators import KeepsRaising
from nltk_cky.native.limits import Limits
from nltk_cky.parsers.words import Unknown, WordReader
from nltk_cky.results.chart import Chart, table_of
from nltk_cky.results.forest import Forest

if TYPE_CHECKING:
    from nltk_cky.diagnosis.explanation import Explanation
    from nltk_cky.text.tokenizer import Tokenizer

Tokens = Iterable[Hashable]

# How many trees of each sentence a worker finds. A forest can be endless.
TREES_FROM_WORKER = 32


class GrammarParser(ParserI):
    _tree_class: Any = Tree
    _forest_class = Forest

    def __init__(
        self,
        grammar: CFG,
        limits: Limits,
        unknown: Unknown,
        fragments: bool,
        trace: int = 0,
        trace_chart_width: int = 50,
    ) -> None:
        self._prepared = self._prepared_for(grammar)
        self._limits = limits.validated()
        self._words = WordReader(self._prepared.binary, unknown)
        self._fragments = fragments
        self._trace, self._trace_chart_width = trace, trace_chart_width

    def _prepared_for(self, grammar: CFG) -> Any:
        return PreparedGrammar(grammar)

    def _accept(self, chart_class: Any, beam_size: int) -> None:
        """`nltk.load_parser` passes one of these to any parser."""
        self.beam_size = beam_size
        module = getattr(chart_class, "__module__", "nltk")
        if module.partition(".")[0] not in ("nltk", "nltk_cky"):
            warnings.warn(
                f"chart_class={chart_class!r} is ignored: {type(self).__name__} fills "
                "a chart of its own.",
                stacklevel=3,
            )

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_words": self._words.unknown}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._words = WordReader(self._prepared.binary, state["_words"])

    def __repr__(self) -> str:
        return f"<{type(self).__name__} for {self.grammar()!r}>"

    def grammar(self) -> CFG:
        return self._prepared.cfg

    def trace(self, trace: int = 2) -> None:
        """Print each sentence's chart from now on, or stop with 0."""
        self._trace = trace

    def parse(self, tokens: Tokens, tree_class: Any = None) -> Iterator[Tree]:
        """The sentence's trees, each built when it is asked for."""
        if not self._overrides("chart_parse"):
            return self._trees(
                self._answers(self._words.read_covered(tokens)), tree_class
            )
        # As in NLTK, the trees are those of the subclass's chart.
        chart = self.chart_parse(tokens)
        if type(chart) is Chart and table_of(chart).prepared is self._prepared:
            answers = self._untraced(table_of(chart).sentence)
            return self._trees(answers, tree_class)
        root = self.grammar().start()
        return iter(chart.parses(root, tree_class=tree_class or self._tree_class))

    def tokenize(self, text: str) -> list[str]:
        """The text, cut into this grammar's own words.

        >>> from nltk_cky import CKYParser, read_grammar
        >>> CKYParser(read_grammar("E -> E+E | (E) | id")).tokenize("id+(id)")
        ['id', '+', '(', 'id', ')']

        What no word covers stays as a token, for `parse` or `explain` to report.
        """
        return self._tokenizer.cut(text, self._parses)

    def tagged_parse(
        self, pairs: Iterable[tuple[Hashable, Hashable]], tree_class: Any = None
    ) -> Iterator[Tree]:
        """`parse` for (word, tag) pairs, which need no lexical rules.

        A word whose tag is None is looked up as usual.
        """
        return self._trees(self._answers(self._words.read_tagged(pairs)), tree_class)

    def parse_sents(
        self, sents: Iterable[Tokens], tree_class: Any = None, *, n_jobs: int | None = 1
    ) -> Iterator[Iterator[Tree]]:
        """`parse` for each sentence, in order, on `n_jobs` joblib workers."""
        options = () if tree_class is None else (tree_class,)
        if n_jobs == 1 or self._overrides("parse") or self._overrides("chart_parse"):
            return KeepsRaising(self.parse(tokens, *options) for tokens in sents)
        # Loaded on first use, which keeps `import nltk_cky` quick.
        from nltk_cky.parsers.parallel import Work, map_in_order

        work = Work(
            lambda tokens: self.parse(tokens, *options),
            type(self)._for_sending,
            partial(self._resume, tree_class),
        )
        # An iterator cannot be sent to a worker.
        jobs = (tuple(s) if isinstance(s, Iterator) else s for s in sents)
        return map_in_order(work, self, jobs, n_jobs)

    def recognize(self, tokens: Tokens) -> bool:
        """Whether the sentence has a parse."""
        sentence = self._words.read(tokens)
        return all(sentence.seeds) and self._answers(sentence).has_parse()

    def count(self, tokens: Tokens) -> int | float:
        """The exact number of parses; `math.inf` if a cycle takes part."""
        sentence = self._words.read(tokens)
        return self._counted(sentence).count() if all(sentence.seeds) else 0

    def forest(self, tokens: Tokens) -> Forest:
        """All parses, packed."""
        answers = self._answers(self._words.read_covered(tokens))
        answers.has_parse()  # so that a limit is met here, as in `parse`
        return self._forest_class(answers, ambiguities_of)

    def chart_parse(self, tokens: Tokens, trace: int | None = None) -> Chart:
        """The table of every constituent, whether or not a parse uses it."""
        chart = self._chart(self._words.read_covered(tokens))
        if self._trace if trace is None else trace:
            self._print(chart)
        return chart

    def explain(self, tokens: Tokens) -> "Explanation":
        """Why the sentence has no parse, and the least change that gives it one."""
        return self._explain(self._words.read(tokens))

    def _overrides(self, method: str) -> bool:
        return getattr(getattr(self, method), "__func__", None) is not getattr(
            GrammarParser, method
        )

    @cached_property
    def _tokenizer(self) -> "Tokenizer":
        from nltk_cky.text.tokenizer import Tokenizer

        return Tokenizer(self._prepared.binary.lexicon)

    def _parses(self, tokens: Tokens) -> bool:
        """`recognize`, without printing a trace."""
        sentence = self._words.read(tokens)
        return all(sentence.seeds) and self._untraced(sentence).has_parse()

    def _fill(self, sentence: Sentence) -> FilledChart:
        return self._prepared.best_chart(sentence, self._limits)

    def _fill_for_counting(self, sentence: Sentence) -> FilledChart:
        return self._prepared.counting_chart(sentence, self._limits)

    def _chart(self, sentence: Sentence) -> Chart:
        return Chart(Table(self._prepared, sentence, self._limits))

    def _answers(self, sentence: Sentence) -> Answers:
        if self._trace:
            self._print(self._chart(sentence))
        return self._untraced(sentence)

    def _untraced(self, sentence: Sentence) -> Answers:
        return Answers(self._prepared, sentence, self._limits, self._fill)

    def _explain(
        self, sentence: Sentence, answers: Answers | None = None
    ) -> "Explanation":
        # Loaded on first use, which keeps `import nltk_cky` quick.
        from nltk_cky.diagnosis.explanation import explain

        return explain(answers or self._untraced(sentence))

    def _counted(self, sentence: Sentence) -> Answers:
        return Answers(self._prepared, sentence, self._limits, self._fill_for_counting)

    def _derivations(self, answers: Answers) -> Iterator[IntList]:
        """What `parse` yields, before it is made into trees."""
        return answers.derivations()

    def _tree_maker(self, builder: TreeBuilder) -> Callable[[IntList], Tree]:
        return builder.build

    def _trees(
        self, answers: Answers, tree_class: Any, found: Iterator[IntList] | None = None
    ) -> Iterator[Tree]:
        tree_class = tree_class or self._tree_class
        make = self._tree_maker(answers.builder(tree_class))
        trees: Iterator[Tree] = map(make, found or self._derivations(answers))
        if self._fragments and answers.sentence.tokens:
            first = next(trees, None)
            if first is None:
                first = fragment_tree(answers, tree_class)
            trees = chain([first], trees)
        return KeepsRaising(trees)

    def _for_sending(self, tokens: Tokens) -> tuple[Tokens, list[list[Any]]]:
        """Runs in a worker. Rule numbers travel far more cheaply than trees."""
        found = self._derivations(self._answers(self._words.read_covered(tokens)))
        return tokens, [rules.tolist() for rules in islice(found, TREES_FROM_WORKER)]

    def _resume(
        self, tree_class: Any, sent: tuple[Tokens, list[list[Any]]]
    ) -> Iterator[Tree]:
        """The trees that a worker found, then any others by parsing again here."""
        answers, found = self._untraced(self._words.read(sent[0])), sent[1]

        def derivations() -> Iterator[IntList]:
            yield from map(IntList, found)
            if len(found) == TREES_FROM_WORKER:
                yield from islice(self._derivations(answers), len(found), None)

        return self._trees(answers, tree_class, derivations())

    def _print(self, chart: Chart) -> None:
        width = self._trace_chart_width // (chart.num_leaves() + 1)
        print(chart.pretty_format_leaves(width))
        for edge in chart.edges():
            print(chart.pretty_format_edge(edge, width))


def ambiguities_of(answers: Answers) -> Any:
    # Loaded on first use, which keeps `import nltk_cky` quick.
    from nltk_cky.diagnosis.ambiguity import find_ambiguities

    return find_ambiguities(answers)
