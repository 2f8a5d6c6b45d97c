"""Patterns that tell how far a token might go, which Python's `re` cannot be asked."""

import importlib
import re
import sys
from typing import Any

# Python's own parser and compiler of regular expressions.
_HAS_NEW_NAMES = sys.version_info >= (3, 11)
PARSER = importlib.import_module("re._parser" if _HAS_NEW_NAMES else "sre_parse")
_COMPILER = importlib.import_module("re._compiler" if _HAS_NEW_NAMES else "sre_compile")
_LOOKING_AROUND = "AT", "ASSERT", "ASSERT_NOT", "FAILURE"


def loosened(pattern: re.Pattern[str], may_stop: bool) -> re.Pattern[str]:
    """It matches all that the pattern does, and looks at nothing around the token.

    If it `may_stop`, it also matches each beginning of such a token.
    """
    parts = PARSER.parse(pattern.pattern, pattern.flags)
    loose = _Loosening(parts.state, may_stop).sequence(parts)
    return _COMPILER.compile(loose, pattern.flags)


class _Loosening:
    def __init__(self, state: Any, may_stop: bool) -> None:
        self.state, self.may_stop = state, may_stop
        self.groups: dict[int, Any] = {}

    def joined(self, parts: list[Any]) -> Any:
        return PARSER.SubPattern(self.state, parts)

    def sequence(self, parts: Any) -> Any:
        kept = (part for part in parts if str(part[0]) not in _LOOKING_AROUND)
        return self.joined([self.part(kind, value) for kind, value in kept])

    def part(self, kind: Any, value: Any) -> Any:
        name = str(kind)
        if name in ("LITERAL", "NOT_LITERAL", "ANY", "IN"):
            if not self.may_stop:
                return kind, value
            ways = [(kind, value), (PARSER.AT, PARSER.AT_END_STRING)]
            return PARSER.BRANCH, (None, [self.joined([way]) for way in ways])
        if name == "BRANCH":
            return kind, (None, list(map(self.sequence, value[1])))
        if name.endswith("REPEAT"):
            least, most, inner = value
            return PARSER.MAX_REPEAT, (least, most, self.sequence(inner))
        if name == "SUBPATTERN":
            number, flags_on, flags_off, inner = value
            self.groups[number] = (
                kind,
                (None, flags_on, flags_off, self.sequence(inner)),
            )
            return self.groups[number]
        if name == "ATOMIC_GROUP":
            return PARSER.SUBPATTERN, (None, 0, 0, self.sequence(value))
        if name == "GROUPREF" and value in self.groups:
            return self.groups[value]
        return PARSER.parse("(?s:.*)")[0]
