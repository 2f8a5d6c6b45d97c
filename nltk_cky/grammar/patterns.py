"""Patterns as terminals: a compiled regular expression matches one whole token."""

import re
from collections.abc import Hashable, Iterable

from nltk.grammar import CFG

Pattern = re.Pattern[str]

_FLAGS = {"a": re.ASCII, "i": re.IGNORECASE, "m": re.MULTILINE, "s": re.DOTALL}
_FLAGS["x"] = re.VERBOSE
# As files have it. A slash inside has a backslash before it, or stands in a class.
WRITTEN = (
    r"/(?!\s)(?:[^/\\\[]|\\."
    r"|\[(?:[^\]\\]|\\.){0,200}\]"
    r"|\[(?![^\]]{0,200}\])"  # a class without its end, for `re` to report
    r")+?/[aimsx]*"
)
_BARE_SLASH = re.compile(r"(\\.)|/", re.S)


def is_pattern(symbol: object) -> bool:
    return isinstance(symbol, re.Pattern)


def patterns_among(symbols: Iterable[object]) -> list[Pattern]:
    found = [symbol for symbol in symbols if isinstance(symbol, re.Pattern)]
    for pattern in found:
        if not isinstance(pattern.pattern, str):
            raise TypeError(f"{pattern!r} matches bytes, but tokens are strings.")
    return list(dict.fromkeys(found))


def patterns_of(grammar: CFG) -> list[Pattern]:
    return patterns_among(part for rule in grammar.productions() for part in rule.rhs())


def matches(terminal: Hashable, token: Hashable) -> bool:
    """For a word or a pattern."""
    if isinstance(terminal, re.Pattern) and isinstance(token, str):
        return terminal.fullmatch(token) is not None
    return terminal == token


def flags_of(pattern: Pattern) -> str:
    return "".join(letter for letter, flag in _FLAGS.items() if pattern.flags & flag)


def flags_named(names: list[str]) -> str:
    """The letters for such names as "IGNORECASE"."""
    return "".join(letter for letter, flag in _FLAGS.items() if flag.name in names)


def compile_with(source: str, flags: str) -> Pattern:
    return re.compile(source, sum(_FLAGS[letter] for letter in set(flags)))


def write_pattern(pattern: Pattern) -> str:
    source = _BARE_SLASH.sub(lambda match: match[1] or r"\/", pattern.pattern)
    return f"/{source}/{flags_of(pattern)}"


def parts_of(text: str) -> tuple[str, str]:
    """The source and the flags in what `write_pattern` gives."""
    source, _, flags = text[1:].rpartition("/")
    source = re.sub(r"\\(/)|(\\.)", lambda match: match[1] or match[2], source)
    return source, flags


def quoted(symbol: object) -> str:
    """A symbol as it stands in a rule: `NP`, `'owls'` or `/[0-9]+/`."""
    return write_pattern(symbol) if isinstance(symbol, re.Pattern) else repr(symbol)
