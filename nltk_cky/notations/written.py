"""The formats that programs write: what NLTK prints, and our escaped one.

The escaped format is for the grammars that NLTK's syntax cannot hold. Each line is one
rule, and no symbol holds a space. `\\u{20}` is a character by its code, a backslash
before any other character keeps it plain, a symbol that begins with `\\=` is a Python
literal, and one that begins with `\\/` is a pattern.
"""

import ast
import re
import warnings
from collections.abc import Hashable
from contextlib import suppress
from itertools import pairwise

from nltk.grammar import Nonterminal

from nltk_cky.grammar.patterns import flags_named, flags_of
from nltk_cky.notations.source import Draft, Line, WrittenRule, pattern_at
from nltk_cky.notations.weights import weight_at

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
        if not (values := _literal(str(value)[1:])):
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


def read_printed(lines: list[Line], draft: Draft) -> None:
    """`print(grammar)`, or the list `grammar.productions()`."""
    if header := HEADER.fullmatch(lines[0].text):
        draft.start = draft.symbols[header[2]]
        rules = [(line, list(_FIELD.finditer(line.text))) for line in lines[1:]]
    else:
        rules = _listed(lines)
    if header and len(rules) != int(header[1]):
        raise lines[0].error(0, f"expected {header[1]} rules, but {len(rules)} follow")
    defined = {fields[0][0] for _, fields in rules}
    for line, fields in rules:
        if len(fields) < 2 or fields[1][0] != "->":
            raise line.error(fields[0].end(), "expected an arrow, ->")
        rule = WrittenRule(line, draft.symbols[fields[0][0]], [])
        for field in fields[2:]:
            text = field[0]
            if text in defined:
                rule.rhs.append(draft.symbols[text])
            elif text[0] in "'\"":
                rule.rhs.append(_word(text, line, field.start()))
            elif pattern := _PATTERN.fullmatch(text):
                source = _word(pattern[1], line, field.start())
                flags = flags_named(re.findall("[A-Z]+", pattern[2]))
                rule.rhs.append(pattern_at(source, flags, line, field.start()))
            elif text[0] == "[" and field is fields[-1]:
                rule.weight = weight_at(text.strip("[]"), line, field.start())
            elif text == "|":
                raise line.error(field.start(), "expected one rule a line")
            else:
                rule.rhs.append(draft.symbols[text])
        draft.rules.append(rule)


def _word(text: str, line: Line, offset: int) -> str:
    if re.fullmatch(_STRING, text) and (words := _literal(text)):
        return str(words[0])
    raise line.error(offset, "expected a word in quotes")


def _listed(lines: list[Line]) -> list[tuple[Line, list[re.Match[str]]]]:
    """A rule ends at the comma before the next left side."""
    rules = []
    for line in lines:
        start = int(line is lines[0])
        end = len(line.text) - line.text.endswith("]" if line is lines[-1] else ",")
        fields = list(_FIELD.finditer(line.text, start, end))
        heads = [a.start() for a, b in pairwise(fields) if b[0] == "->"]
        starts = [start, *heads[1:]]
        ends = [head - 2 for head in heads[1:]] + [end]
        for i, j in zip(starts, ends, strict=True):
            if not (own := list(_FIELD.finditer(line.text, i, j))):
                raise line.error(i, "expected a rule")
            rules.append((line, own))
    return rules
