"""Earley parsing, for long input and for input that arrives a word at a time."""

from collections.abc import Hashable
from contextlib import suppress

from nltk_cky.engine.cky.fill import chart_of_logs
from nltk_cky.engine.earley import EarleyChart, earley_chart
from nltk_cky.engine.forward.grammar import NoProbability
from nltk_cky.engine.forward.prefix import SentencePrefix
from nltk_cky.engine.sentence import Sentence
from nltk_cky.grammar.patterns import quoted
from nltk_cky.native.budget import Budget
from nltk_cky.parsers.cky import CKYParser
from nltk_cky.parsers.words import Tokens
from nltk_cky.results.forest import Forest
from nltk_cky.teaching.dotted import EarleyStates, spell_out
from nltk_cky.teaching.stolcke import add_forward, add_inner


class EarleyParser(CKYParser):
    """`CKYParser`'s options, trees and order, by Earley's algorithm.

    It takes linear time on long, nearly unambiguous input.

    >>> from nltk_cky import example_grammar
    >>> prefix = EarleyParser(example_grammar("l1")).begin()
    >>> prefix.feed("book").feed("that").next_words()
    ['book', 'flight', 'meal', 'money']
    """

    def begin(self) -> "PartialSentence":
        """An empty sentence, to be fed one word at a time."""
        return PartialSentence(self)

    def states(self, tokens: Tokens) -> EarleyStates:
        """The dotted rules of each column.

        In a PCFG, each has its `forward` and its `inner` probability.
        """
        sentence = self._words.read_covered(tokens)
        return self._states(self._fill(sentence), sentence)

    def _states(self, columns: EarleyChart, sentence: Sentence) -> EarleyStates:
        states = spell_out(columns, sentence.tokens)
        if self._prepared.binary.weighted:
            inside = chart_of_logs(self._prepared, sentence, self._limits)
            add_inner(states, columns, inside)
            with suppress(NoProbability):
                add_forward(states, self._language_model.prefix(sentence.tokens))
        return states

    def _fill(self, sentence: Sentence) -> EarleyChart:
        return earley_chart(self._prepared, sentence, self._limits)

    _fill_for_counting = _fill


class PartialSentence:
    """The beginning of a sentence, from `EarleyParser.begin()`."""

    _prefix: SentencePrefix | None = None  # made when probabilities are first asked for

    def __init__(self, parser: EarleyParser) -> None:
        self._parser = parser
        self._tokens: list[Hashable] = []
        self._kept: EarleyChart | None = None

    @property
    def _columns(self) -> EarleyChart:
        """They catch up with the words when needed, from the start if interrupted."""
        if self._kept is None or self._kept.length < len(self._tokens):
            parser = self._parser
            columns, self._kept = self._kept, None
            columns = columns or parser._fill(parser._words.read([]))
            for seeds in parser._words.read(self._tokens[columns.length :]).seeds:
                columns.feed(seeds, Budget(parser._limits))
            self._kept = columns
        return self._kept

    def _weighed(self) -> SentencePrefix:
        """The same for the chart of probabilities."""
        model = self._parser._language_model
        prefix = self._prefix = self._prefix or model.prefix()
        prefix.seeds += model.words.read(self._tokens[len(prefix.seeds) :]).seeds
        return prefix

    def feed(self, word: Hashable) -> "PartialSentence":
        """Add a word. One that cannot come next raises, and changes nothing."""
        if not self._is_known_to_be_probable(word):
            self._feed_columns(word)
        self._tokens.append(word)
        return self

    def _is_known_to_be_probable(self, word: Hashable) -> bool:
        """Once there is a chart of probabilities, that is the quicker one to ask."""
        if self._prefix is None:
            return False
        return self._parser._language_model.is_probable(self._weighed(), word)

    def _feed_columns(self, word: Hashable) -> None:
        (seeds,) = self._parser._words.read([word]).seeds
        if not self._columns.accepts(seeds):
            words = ", ".join(map(quoted, self.next_words()[:8])) or "nothing"
            raise ValueError(
                f"No sentence has {word!r} as token {len(self._tokens)} here. "
                f"What may come next includes {words}."
            )
        columns, self._kept = self._columns, None
        columns.feed(seeds, Budget(self._parser._limits))
        self._kept = columns

    def next_words(self) -> list[Hashable]:
        """Exactly the words, and patterns, with which some sentence goes on."""
        return self._columns.next_words()

    def next_probabilities(self) -> dict[Hashable, float]:
        """In a PCFG, the probability that each word or pattern comes next, or None for
        the end. The likeliest is first, and those that cannot come are left out."""
        return self._parser._language_model.next_probabilities(self._weighed())

    def is_complete(self) -> bool:
        """Whether the words so far are a sentence."""
        return self._columns.has_parse()

    def tokens(self) -> tuple[Hashable, ...]:
        return tuple(self._tokens)

    def forest(self) -> Forest:
        return self._parser.forest(self._tokens)

    def states(self) -> EarleyStates:
        sentence = self._parser._words.read(self._tokens)
        return self._parser._states(self._columns, sentence)

    def __getstate__(self) -> dict[str, object]:
        """A copy has words of its own, and fills its own chart."""
        return {"_parser": self._parser, "_tokens": list(self._tokens), "_kept": None}

    def __repr__(self) -> str:
        return f"<PartialSentence {' '.join(map(str, self._tokens))!r}>"
