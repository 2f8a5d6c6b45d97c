"""C's escapes, and classes of characters such as `[a-z]` and `[^"]`."""

import re
import string

from nltk_cky.grammar.patterns import Pattern
from nltk_cky.notations.rules.tokens import Token

CLASS = re.compile(r"\[((?:[^\]\\]|\\.){1,400})\]")
_LARGEST_CLASS = 1000  # characters, each of which is a word; a larger one is a pattern
_ESCAPE = re.compile(r"\\(?:u\{(\w{1,6})\}|x(\w\w)|u(\w{4})|U(\w{8})|(.))")
_CONTROLS = dict(zip("nrtfvb0", "\n\r\t\f\v\b\0", strict=True))
_MEMBER = r"#x[0-9A-Fa-f]{1,6}|\\(?:u\{\w+\}|x\w\w|u\w{4}|U\w{8}|.)|."
_RANGE = re.compile(rf"({_MEMBER})(?:-({_MEMBER}))?", re.DOTALL)
_SPECIAL = {mark: "\\" + mark for mark in "\\]^-[&~|"}  # in a class of Python's
_SHORTHANDS = r"\d", r"\D", r"\s", r"\S", r"\w", r"\W"


def unescaped(text: str, plain: str = "\\'\"[]") -> str:
    """A backslash stays where it begins no escape, except before one of `plain`."""

    def character(escape: re.Match[str]) -> str:
        if other := escape[5]:
            return _CONTROLS.get(other, other if other in plain else escape[0])
        try:
            return chr(int(escape[escape.lastindex or 0], 16))
        except (ValueError, OverflowError):
            return escape[0]

    return _ESCAPE.sub(character, text)


def members(token: Token) -> list[str] | list[Pattern]:
    """The characters of a class; or one pattern, if it is negated or large."""
    ranges, negation = [], "^" if token.text[1] == "^" else ""
    for written in _RANGE.findall(token.text[1:-1].removeprefix("^")):
        first, last = (_character(end or written[0], token) for end in written)
        if first != last and (len(first + last) > 2 or first > last):
            raise token.error(f"expected a rising range, not {first}-{last}")
        ranges.append((first, last))
    if not ranges:
        raise token.error("expected some characters in this class")
    if not negation and all(first not in _SHORTHANDS for first, _ in ranges):
        spans = [range(ord(first), ord(last) + 1) for first, last in ranges]
        if sum(map(len, spans)) <= _LARGEST_CLASS:
            return [chr(code) for span in spans for code in span]
    parts = ("-".join(_SPECIAL.get(c, c) for c in dict.fromkeys(r)) for r in ranges)
    shown = (c if c.isprintable() else ascii(c)[1:-1] for c in "".join(parts))
    return [re.compile(f"[{negation}{''.join(shown)}]")]


def _character(member: str, token: Token) -> str:
    member = rf"\u{{{member[2:]}}}" if member.startswith("#x") else member
    character = unescaped(member, string.punctuation + " ")
    if len(character) > 1 and member not in _SHORTHANDS:
        raise token.error(f"expected a character or one of C's escapes, not {member}")
    return character
