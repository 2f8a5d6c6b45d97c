"""Tokens that a pattern matches, for whatever must show or compare real sentences."""

import random
import re
import string
from collections.abc import Callable, Collection, Hashable, Iterable
from functools import cache, lru_cache
from itertools import product
from typing import Any

from nltk.grammar import CFG

from nltk_cky.grammar.building import new_grammar, with_rhs
from nltk_cky.grammar.patterns import Pattern, matches
from nltk_cky.text.loose_patterns import PARSER

_DRAWS = 300
_MOST_EXTRA_REPEATS = 4
_CHARACTERS = string.ascii_letters + string.digits + string.punctuation + " \t\néж中"
_CATEGORIES = {"DIGIT": r"\d", "SPACE": r"\s", "WORD": r"\w"}


@lru_cache(maxsize=1024)
def sample_tokens(pattern: Pattern) -> list[str]:
    """Always the same ones: shortest first, and letters and digits before marks.

    There may be none, where lookarounds rule out all that are drawn.
    """
    parts = PARSER.parse(pattern.pattern, pattern.flags)
    generator = random.Random(0)
    drawn = {_Drawing(generator).sequence(parts) for _ in range(_DRAWS)}
    tokens = [token for token in drawn if token and matches(pattern, token)]
    return sorted(tokens, key=lambda t: (not t.strip(), len(t), not t.isalnum(), t))


def token_for(terminal: Hashable) -> Hashable:
    """A short token that a pattern matches, if one is found. Else the terminal."""
    found = sample_tokens(terminal) if isinstance(terminal, re.Pattern) else []
    return found[0] if found else terminal


def is_one_character(pattern: Pattern) -> bool:
    return PARSER.parse(pattern.pattern, pattern.flags).getwidth() == (1, 1)


def with_tokens(
    grammar: CFG, tokens_of: Callable[[Pattern], Iterable[Hashable]]
) -> CFG:
    """The grammar with these words in place of each pattern."""
    productions = []
    for rule in grammar.productions():
        options = [
            tokens_of(part) if isinstance(part, re.Pattern) else [part]
            for part in rule.rhs()
        ]
        productions += [with_rhs(rule, rhs) for rhs in product(*options)]
    return new_grammar(type(grammar), grammar.start(), productions)


def matching(tokens: Collection[Hashable]) -> Callable[[Pattern], list[Hashable]]:
    """For `with_tokens`: those of these tokens that each pattern matches."""
    return cache(lambda pattern: [token for token in tokens if matches(pattern, token)])


class _Drawing:
    """One random way through a pattern, which ignores anchors and lookarounds."""

    def __init__(self, generator: random.Random) -> None:
        self.generator = generator
        self.groups: dict[int, str] = {}

    def sequence(self, parts: Any) -> str:
        return "".join(self.part(str(kind), value) for kind, value in parts)

    def part(self, kind: str, value: Any) -> str:
        if kind == "LITERAL":
            return chr(value)
        if kind in ("ANY", "NOT_LITERAL"):
            return self.generator.choice(_CHARACTERS)
        if kind == "IN":
            return self.generator.choice(_members(tuple(value)) or [""])
        if kind == "BRANCH":
            return self.sequence(self.generator.choice(value[1]))
        if kind == "SUBPATTERN":
            self.groups[value[0]] = self.sequence(value[-1])
            return self.groups[value[0]]
        if kind == "ATOMIC_GROUP":
            return self.sequence(value)
        if kind == "GROUPREF":
            return self.groups.get(value, "")
        if kind.endswith("REPEAT"):
            least, most, inner = value
            times = min(least + self.generator.randint(0, _MOST_EXTRA_REPEATS), most)
            return "".join(self.sequence(inner) for _ in range(times))
        return ""


@lru_cache(maxsize=1024)
def _members(items: tuple[tuple[Any, Any], ...]) -> list[str]:
    """Some characters of a class. Of a wide range, its first ones and its last."""
    members: list[str] = []
    for kind, value in items:
        if str(kind) == "LITERAL":
            members.append(chr(value))
        elif str(kind) == "RANGE":
            first, last = value
            members += map(chr, [*range(first, min(last, first + 100)), last])
        elif str(kind) == "CATEGORY":
            escape = _CATEGORIES[str(value).rpartition("_")[2]]
            escape = escape.upper() if "_NOT_" in str(value) else escape
            members += re.findall(escape, _CHARACTERS)
    if str(items[0][0]) == "NEGATE":
        return [character for character in _CHARACTERS if character not in members]
    return members
