"""Tokens that know where they stand in their text."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import pairwise
from typing import Any

_LONGEST_PICKLED_EXCERPT = 2_000  # characters
_SPACE = re.compile(r"\s*")


class Word(str):
    """A word that a parser may have taken for another terminal than itself."""

    __slots__ = ("read_as",)

    #: That terminal, or None for any; and whether its case was ignored.
    read_as: tuple[Hashable, bool]


class Token(Word):
    """A word that stands at `[start:end]` in a text, perhaps in another spelling.

    It holds an excerpt of that text, usually its sentence, which begins at `offset`.
    """

    __slots__ = "end", "excerpt", "offset", "start"

    start: int
    end: int
    excerpt: str
    offset: int

    def __reduce__(self) -> tuple[Any, ...]:
        excerpt, offset = self.excerpt, self.offset
        if len(excerpt) > _LONGEST_PICKLED_EXCERPT:
            # Each token keeps only itself and the space after it.
            space = _SPACE.match(excerpt, self.end - offset)
            assert space is not None
            excerpt, offset = excerpt[self.start - offset : space.end()], self.start
        parts = str(self), self.start, self.end, excerpt, offset
        note = (None, {"read_as": self.read_as}) if hasattr(self, "read_as") else None
        return token_at, parts, note


def token_at(word: str, start: int, end: int, excerpt: str, offset: int = 0) -> Token:
    token = Token(word)
    token.start, token.end = start, end
    token.excerpt, token.offset = excerpt, offset
    return token


def split_at_spaces(text: str) -> list[str]:
    """`text.split()`, with places."""
    return [token_at(word[0], *word.span(), text) for word in re.finditer(r"\S+", text)]


def align(
    words: Iterable[str], text: str, outline: Callable[[str], str]
) -> list[tuple[int, int]]:
    """The start and end of each word that a tokeniser made of the text.

    `outline` takes a character, and leaves out whatever the tokeniser may change.
    """
    parts = list(map(outline, text))
    origins = [place for place, part in enumerate(parts) for _ in part]
    whole, end = "".join(parts), 0
    places = []
    for word in words:
        wanted = "".join(map(outline, word))
        start = whole.index(wanted, end)
        end = start + len(wanted)
        places.append((origins[start], origins[end - 1] + 1))
    return places


def have_places(words: Sequence[Any]) -> bool:
    """Whether these are tokens of a text, in its order."""
    if not words or not all(isinstance(word, Token) for word in words):
        return False
    return all(a.start <= b.start and a.end <= b.end for a, b in pairwise(words))


def text_under(tokens: Sequence[Token]) -> str:
    """From the first token to the last. What no excerpt holds comes as spaces."""
    place, end = tokens[0].start, tokens[-1].end
    parts: list[str] = []
    for token in tokens:
        missing = " " * (token.offset - place)
        place += len(missing)
        known = token.excerpt[place - token.offset : end - token.offset]
        place += len(known)
        parts += missing, known
    return "".join(parts)


def without_place(word: Hashable) -> Hashable:
    """A plain string for a token, which keeps no sentence alive."""
    return str(word) if isinstance(word, Word) else word
