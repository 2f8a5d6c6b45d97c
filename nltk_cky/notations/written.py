"""The formats that programs write: what NLTK prints, and our escaped one.

The escaped format is for the grammars that NLTK's syntax cannot hold. Each line is one
rule, and no symbol holds a space. `\\u{20}` is a character by its code, a backslash
before any other character keeps it plain, a symbol that begins with `\\=` is a Python
literal, and one that begins with `\\/` is a pattern.
"""

import ast
import re
import warnings
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from itertools import pairwise

from nltk.grammar import Nonterminal

from nltk_cky.grammar.patterns import flags_named, flags_of
from nltk_cky.notations.source import Draft, Line, WrittenRule, pattern_at
from nltk_cky.notations.weights import weight_at

_Read = Callable[[str, Line, Draft], Hashable]
_ESCAPE = re.compile(r"\\u\{([0-9a-f]{0,6})\}|\\(.)")
HEADER = re.compile(r"Grammar with (\d{1,9}) productions \(start state = (.+)\)")
LIST = re.compile(r"\[[^\s\d]\S* -> ")
_STRING = r"""'(?:[^'\\]|\\.){0,999}'|"(?:[^"\\]|\\.){0,999}\""""
_PATTERN = re.compile(rf"re\.compile\(({_STRING})((?:(?:, |\|)re\.[A-Z]+)*)\)")
_FIELD = re.compile(rf"(?:{_STRING}|{_PATTERN.pattern})(?=,?(?!\S))|\S+")


def spell(symbol: Hashable) -> str:
    if isinstance(symbol, Nonterminal):
        name = _escape(symbol.symbol()) or r"\u{}"
        return "\\" + name if name[0] in "'[#%" else name
    if isinstance(symbol, re.Pattern):
        return rf"\/{_escape(symbol.pattern)}/{flags_of(symbol)}"
    return f"'{_escape(symbol)}'"


def _escape(value: Hashable) -> str:
    if not isinstance(value, str):
        if _literal(repr(value)) != [value]:
            raise TypeError(f"Cannot write {value!r}: it is no Python literal.")
        return "\\=" + _escape(repr(value))
    return "".join(
        c if c.isprintable() and c != " " else f"\\u{{{ord(c):x}}}"
        for c in value.replace("\\", "\\\\")
    )


def _literal(text: str) -> list[Hashable]:
    """The value in a list, or an empty list."""
    errors = ValueError, SyntaxError, TypeError, MemoryError, RecursionError
    with suppress(*errors), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about an unknown escape
        return list({ast.literal_eval(text)})  # a symbol must be hashable
    return []


def _character(escape: re.Match[str]) -> str:
    return escape[2] or (escape[1] and chr(min(int(escape[1], 16), 0x10FFFF)))


def _escaped_symbol(text: str, line: Line, draft: Draft) -> Hashable:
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
        if not (values := _literal(str(value)[1:])):
            raise line.error(offset, "expected a Python literal")
        value = values[0]
    return value if is_word else draft.symbols[value]


def read_escaped(lines: list[Line], draft: Draft) -> None:
    known: dict[str, Hashable] = {}
    for line in lines:
        fields = line.text.split()
        if len(fields) == 2 and fields[0] == "%start" and fields[1][0] != "'":
            draft.start = _escaped_symbol(fields[1], line, draft)
        else:
            _add_rule(line, fields, known, _escaped_symbol, draft)


def read_printed(lines: list[Line], draft: Draft) -> None:
    """`print(grammar)`, or the list `grammar.productions()`."""
    if header := HEADER.fullmatch(lines[0].text):
        draft.start = draft.symbols[header[2]]
        rules = [(n, [m[0] for m in _FIELD.finditer(n.text)]) for n in lines[1:]]
    else:
        rules = list(_listed(lines))
    if header and len(rules) != int(header[1]):
        raise lines[0].error(0, f"expected {header[1]} rules, but {len(rules)} follow")
    labels: dict[str, Hashable] = {n: draft.symbols[n] for _, f in rules for n in f[:1]}
    for line, fields in rules:
        _add_rule(line, fields, labels, _printed_symbol, draft)


def _add_rule(
    line: Line, fields: list[str], known: dict[str, Hashable], read: _Read, draft: Draft
) -> None:
    weight = None
    if len(fields) < 2 or fields.pop(1) != "->":
        raise line.error(0, "expected a symbol and an arrow, ->")
    if fields[1:] and fields[-1][0] == "[" and fields[-1] not in known:
        last = fields.pop()
        weight = weight_at(last.strip("[]"), line, line.text.rfind(last))
    for text in fields:
        if text not in known:
            known[text] = read(text, line, draft)
    lhs, *rhs = map(known.__getitem__, fields)
    if not isinstance(lhs, Nonterminal):
        raise line.error(0, "expected a symbol before the arrow")
    draft.rules.append(WrittenRule(line, lhs, rhs, weight))


def _printed_symbol(text: str, line: Line, draft: Draft) -> Hashable:
    offset, pattern = line.text.find(text), _PATTERN.fullmatch(text)
    if text == "|":
        raise line.error(offset, "expected one rule a line")
    if not pattern and text[0] not in "'\"":
        return draft.symbols[text]
    quoted = pattern[1] if pattern else text
    if not (words := re.fullmatch(_STRING, quoted) and _literal(quoted)):
        raise line.error(offset, "expected a word in quotes")
    flags = flags_named(re.findall("[A-Z]+", pattern[2])) if pattern else ""
    return pattern_at(str(words[0]), flags, line, offset) if pattern else words[0]


def _listed(lines: list[Line]) -> Iterator[tuple[Line, list[str]]]:
    """A rule ends at the comma before the next left side."""
    for line in lines:
        text = line.text.removesuffix("]" if line is lines[-1] else ",")
        fields = [m[0] for m in _FIELD.finditer(text, line is lines[0])]
        heads = [place for place, field in enumerate(fields[1:]) if field == "->"]
        for head in heads[1:]:
            fields[head - 1] = fields[head - 1].removesuffix(",")
        for i, j in pairwise([0, *heads[1:], len(fields)]):
            yield line, list(filter(None, fields[i:j]))
