"""Several questions about one sentence, answered from one chart."""

from collections.abc import Hashable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from nltk.tree import Tree

from nltk_cky.engine.cky.expectations import sentence_logprob
from nltk_cky.engine.prepared import Sentence
from nltk_cky.forest.answers import Answers
from nltk_cky.parsers.grammar_parser import GrammarParser, ambiguities_of

if TYPE_CHECKING:
    from nltk_cky.diagnosis.explanation import Explanation


class Inquiry:
    """A word that the grammar lacks leaves the sentence with no parse."""

    def __init__(self, parser: GrammarParser, sentence: Sentence) -> None:
        self._parser, self._sentence = parser, sentence
        self._answers: Answers | None = None

    @classmethod
    def of_words(cls, parser: GrammarParser, words: Iterable[Hashable]) -> "Inquiry":
        return cls(parser, parser._words.read(words))

    @classmethod
    def of_tagged(
        cls, parser: GrammarParser, pairs: Iterable[tuple[Hashable, Hashable]]
    ) -> "Inquiry":
        return cls(parser, parser._words.read_tagged(pairs))

    def trees(self) -> Iterator[Tree]:
        """What `parse` yields."""
        return self._parser._trees(self._asked(), None)

    def has_parse(self) -> bool:
        return self._asked().has_parse()

    def count(self) -> int | float:
        self._answers = self._answers or self._parser._counted(self._sentence)
        return self._answers.count()

    def logprob(self) -> float:
        return sentence_logprob(self._asked().inside)

    def ambiguities(self) -> Any:
        return ambiguities_of(self._asked())

    def explain(self) -> "Explanation":
        return self._parser._explain(self._sentence, self._asked())

    def _asked(self) -> Answers:
        self._answers = self._answers or self._parser._answers(self._sentence)
        return self._answers


def covers(parser: GrammarParser, words: Iterable[Hashable]) -> bool:
    """Whether these are all words of the grammar itself."""
    return all(word in parser._prepared.binary.lexicon for word in words)


def split_words(parser: GrammarParser, text: str) -> list[str]:
    """At spaces, unless only the parser's own way of cutting covers the text."""
    words = text.split()
    if covers(parser, words):
        return words
    cut = parser.tokenize(text)
    return cut if covers(parser, cut) else words
