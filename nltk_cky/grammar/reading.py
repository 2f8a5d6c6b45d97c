"""What only a grammar's text could show, kept for `check` while the grammar lives."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

from nltk.grammar import CFG, Production


class Reading(NamedTuple):
    notation: str
    bare_words: dict[str, int]  # each with the line of its first use
    unweighted: list[tuple[Production, int]]  # rules without a weight, and their lines


_READINGS: WeakKeyDictionary[CFG, Reading] = WeakKeyDictionary()


def remember(grammar: CFG, reading: Reading) -> None:
    _READINGS[grammar] = reading


def reading_of(grammar: CFG) -> Reading:
    return _READINGS.get(grammar) or Reading("", {}, [])
