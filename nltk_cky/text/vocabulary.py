"""What a piece of text is to a grammar: a word, the beginning of one, or nothing."""

import re
from bisect import bisect_right
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeVar

from nltk_cky.text import edges
from nltk_cky.text.loose_patterns import loosened
from nltk_cky.text.tokenizer import Tokenizer

_MOST_REMEMBERED = 50_000
_LONG = 64  # characters

Result = TypeVar("Result")


class Entry(NamedTuple):
    words: list[str]  # of the grammar, or of its classes
    match: str  # the token, if a pattern has it and it is no such word
    goes_on: bool  # whether a longer token may begin so
    goes_on_after_space: bool
    is_long: bool  # so that only a pattern can go on


class Vocabulary:
    def __init__(
        self, tokenizer: Tokenizer, can_come_first: Callable[[str], bool]
    ) -> None:
        self.can_come_first = can_come_first
        self.tokenizer, self.keeps_spaces = tokenizer, tokenizer.keeps_spaces
        self.keys = sorted(tokenizer.spellings)
        self.longest = max([_LONG, *tokenizer.lengths])
        self.beginnings = {p: loosened(p, may_stop=True) for p in tokenizer.patterns}
        self.loose = {p: loosened(p, may_stop=False) for p in tokenizer.patterns}
        # Steps are no finer than the grammar's words and classes need.
        spelt = "".join(self.keys)
        by_digits = bool(tokenizer.classes or re.search(r"\d", spelt))
        has_letters = bool(tokenizer.classes) or any(map(str.isalpha, spelt))
        by_letters = tokenizer.by_letters and has_letters
        self.step = edges.steps(by_letters, by_digits, self.keeps_spaces)
        self.keeps_runs = not (by_letters or by_digits)
        self.chunk = edges.chunks(self.keeps_spaces)
        self.look_up = _remembering_short(self.entry)
        self.openings = _remembering_short(self.steps_that_open)

    def every_step(self, chunk: str) -> list[int]:
        return [step.start() for step in self.step.finditer(chunk)]

    def steps_that_open(self, chunk: str) -> tuple[int, ...]:
        """The places in it where a match might begin."""
        steps = self.step.finditer(chunk)
        return tuple(step.start() for step in steps if self.may_open(step[0]))

    def may_open(self, piece: str) -> bool:
        words, match, goes_on, _, _ = self.look_up(piece)
        return goes_on or bool(match) or any(map(self.can_come_first, words))

    def entry(self, piece: str) -> Entry:
        tokenizer = self.tokenizer
        plain = tokenizer.plain(piece)
        words = tokenizer.words_spelt(plain)
        if not words and tokenizer.in_a_class(plain):
            words = [plain]
        match = plain if plain not in words and tokenizer.in_a_pattern(plain) else ""
        goes_on = self.begins_a_token(plain)
        if goes_on and not self.keeps_spaces:
            after_space = self.begins_a_token(plain + " ")
        else:
            after_space = goes_on
        return Entry(words, match, goes_on, after_space, len(plain) > self.longest)

    def begins_a_token(self, plain: str) -> bool:
        key = self.tokenizer.key(plain)
        following = bisect_right(self.keys, key)
        if following < len(self.keys) and self.keys[following].startswith(key):
            return True
        return bool(self.patterns_begun(plain))

    def patterns_begun(self, plain: str) -> list[re.Pattern[str]]:
        spellings = self.tokenizer.tried_as(plain)
        return [
            pattern
            for pattern, beginning in self.beginnings.items()
            if any(map(beginning.fullmatch, spellings))
        ]

    def may_hold(self, patterns: list[re.Pattern[str]], plain: str) -> bool:
        """Whether a token of one of these patterns might end within the piece."""
        spellings = self.tokenizer.tried_as(plain)
        return any(self.loose[p].match(own) for p in patterns for own in spellings)


def _remembering_short(function: Callable[[str], Result]) -> Callable[[str], Result]:
    remembered = lru_cache(_MOST_REMEMBERED)(function)
    return lambda piece: remembered(piece) if len(piece) <= _LONG else function(piece)
