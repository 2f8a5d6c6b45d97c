"""What `parser.find` gives."""

from collections.abc import Callable, Hashable, Iterable, Iterator

from nltk_cky.native.iterators import KeepsRaising
from nltk_cky.results.phrases import Phrase
from nltk_cky.showable import Showable

Source = str | Iterable[Hashable]


class Matches(Showable, KeepsRaising[Phrase]):
    """An iterator of phrases, which shows them highlighted in their text.

    To show them it searches afresh, so that none is used up.
    """

    _picture = "matches"

    def __init__(
        self, source: Source, search: Callable[[Source], Iterator[Phrase]]
    ) -> None:
        super().__init__(search(source))
        self._source, self._search = source, search


def afresh(matches: Matches) -> tuple[Source, Iterator[Phrase]]:
    return matches._source, matches._search(matches._source)
