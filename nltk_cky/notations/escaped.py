"""A format for the grammars that NLTK's syntax cannot hold.

Each line is one rule, and no symbol holds a space. `\\u{20}` is a character by its
code, a backslash before any other character keeps it plain, a symbol that begins with
`\\=` is a Python literal, and one that begins with `\\/` is a pattern.
"""

import ast
import re
import warnings
from collections.abc import Hashable
from contextlib import suppress

from nltk.grammar import Nonterminal

from nltk_cky.grammar.patterns import flags_of
from nltk_cky.notations.source import Draft, Line, WrittenRule, pattern_at
from nltk_cky.notations.weights import weight_at

_ESCAPE = re.compile(r"\\u\{([0-9a-f]{0,6})\}|\\(.)")


def spell(symbol: Hashable) -> str:
    if isinstance(symbol, Nonterminal):
        name = _escape(symbol.symbol()) or r"\u{}"
        return "\\" + name if name[0] in "'[#%" else name
    if isinstance(symbol, re.Pattern):
        return rf"\/{_escape(symbol.pattern)}/{flags_of(symbol)}"
    return f"'{_escape(symbol)}'"


def _escape(value: Hashable) -> str:
    if not isinstance(value, str):
        if literal(repr(value)) != [value]:
            raise TypeError(f"Cannot write {value!r}: it is no Python literal.")
        return "\\=" + _escape(repr(value))
    return "".join(
        c if c.isprintable() and c != " " else f"\\u{{{ord(c):x}}}"
        for c in value.replace("\\", "\\\\")
    )


def literal(text: str) -> list[Hashable]:
    """The value in a list, or an empty list."""
    errors = ValueError, SyntaxError, TypeError, MemoryError, RecursionError
    with suppress(*errors), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about an unknown escape
        return list({ast.literal_eval(text)})  # a symbol must be hashable
    return []


def _character(escape: re.Match[str]) -> str:
    return escape[2] or (escape[1] and chr(min(int(escape[1], 16), 0x10FFFF)))


def _symbol(text: str, line: Line, draft: Draft) -> Hashable:
    offset = line.text.find(text)
    if text.startswith("\\/") and re.fullmatch(r"\\/.*/[aimsx]*", text):
        source, _, flags = _ESCAPE.sub(_character, text[2:]).rpartition("/")
        return pattern_at(source, flags, line, offset)
    is_word = text[0] == "'"
    if is_word and not text[1:].endswith("'"):
        raise line.error(offset, "expected a closing quote for this word")
    inside = text[1:-1] if is_word else text
    value: Hashable = _ESCAPE.sub(_character, inside) if "\\" in inside else inside
    if inside.startswith("\\="):
        if not (values := literal(str(value)[1:])):
            raise line.error(offset, "expected a Python literal")
        value = values[0]
    return value if is_word else draft.symbols[value]


def read_escaped(lines: list[Line], draft: Draft) -> None:
    known: dict[str, Hashable] = {}
    for line in lines:
        fields = line.text.split()
        if len(fields) == 2 and fields[0] == "%start" and fields[1][0] != "'":
            draft.start = _symbol(fields[1], line, draft)
            continue
        if len(fields) < 2 or fields.pop(1) != "->" or line.text[0] == "'":
            raise line.error(0, "expected a symbol and an arrow, ->")
        weight = None
        if len(fields) > 1 and fields[-1][0] == "[":
            last = fields.pop()
            weight = weight_at(last.strip("[]"), line, len(line.text) - len(last))
        for text in fields:
            if text not in known:
                known[text] = _symbol(text, line, draft)
        lhs, *rhs = map(known.__getitem__, fields)
        draft.rules.append(WrittenRule(line, lhs, rhs, weight))
