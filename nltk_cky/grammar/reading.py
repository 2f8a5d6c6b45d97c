"""What only a grammar's text could show, kept for `check` while the grammar lives."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

from nltk.grammar import CFG, Production

from nltk_cky.notations.source import Draft


class Reading(NamedTuple):
    notation: str
    bare_words: dict[str, int]  # each with the line of its first use
    unweighted: list[tuple[Production, int]]  # rules without a weight, and their lines


_READINGS: WeakKeyDictionary[CFG, Reading] = WeakKeyDictionary()


def remember(grammar: CFG, draft: Draft) -> CFG:
    words = {word.text: word.line.number for word in reversed(draft.bare_words)}
    missing = [rule for rule in draft.rules if rule.weight is None]
    unweighted = [
        (Production(rule.lhs, rule.rhs), rule.line.number)
        for rule in (missing if len(missing) < len(draft.rules) else ())
    ]
    notation = [*draft.notation, *["words without quotes"] * bool(words)]
    _READINGS[grammar] = Reading(", ".join(notation), words, unweighted)
    return grammar


def reading_of(grammar: CFG) -> Reading:
    return _READINGS.get(grammar) or Reading("", {}, [])
