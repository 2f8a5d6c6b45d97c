"""What `parser.find` gives."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

from nltk_cky.native.iterators import KeepsRaising
from nltk_cky.results.phrases import Phrase
from nltk_cky.showable import Showable
from nltk_cky.text.places import have_places, without_place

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


def afresh(matches: Matches) -> tuple[str | list[Any], Iterator[Phrase]]:
    """The input, and matches whose places all count in the same way."""
    source: Any = matches._source
    if not isinstance(source, str):
        source = list(source)
        if not have_places(source):  # though some may, each in its own text
            source = list(map(without_place, source))
    return source, matches._search(source)
