"""What a mark looks like it means, and what it costs to read it otherwise."""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from nltk_cky.notations.rules.tokens import Token
from nltk_cky.notations.source import Doubt, Level


class Leaning(Enum):
    """The doubt if a mark is read as a word, and that if it is read as notation."""

    WORD = None, Level.SUSPECT
    RATHER_WORD = Level.DOUBT, Level.UNLIKELY
    EITHER = Level.DOUBT, Level.DOUBT
    RATHER_MARK = Level.SUSPECT, Level.DOUBT
    MARK = Level.SUSPECT, None


class Choice(NamedTuple):
    """A mark's two readings: what to call each, and the changes that lead to it."""

    meaning: str
    to_mark: str  # several changes are rivals of each other
    to_word: str
    plain_meaning: str = "a word"

    def weigh(
        self, token: Token, leaning: Leaning, is_mark: bool, name: str = ""
    ) -> Iterator[Doubt]:
        """The doubt, if any, about reading the token as it has been read."""
        as_word, as_mark = leaning.value
        name = name or token.source
        if is_mark and as_mark:
            message = f"{name} is read as {self.meaning}."
            yield token.doubt(as_mark, message, *self.to_word.split())
        elif not is_mark and as_word:
            message = f"{name} is read as {self.plain_meaning}."
            yield token.doubt(as_word, message, *self.to_mark.split())
