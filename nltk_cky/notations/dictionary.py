"""A dictionary from symbols to alternatives, in JSON or Python. It is never run."""

import ast
import contextlib
import json
import re
import warnings
from typing import Any

from nltk_cky.notations.lines import ARROW
from nltk_cky.notations.rules import empty
from nltk_cky.notations.rules.notation import Notation
from nltk_cky.notations.rules.reader import interpret
from nltk_cky.notations.rules.tokens import RuleText, Statement, Token
from nltk_cky.notations.source import Doubt, Draft, Line

# A string is a `Line`, a number a `Token`, and any sequence a list. A dictionary is a
# `dict` whose keys are lines, so that a key that comes twice loses nothing.
Value = Any

_SIGN = re.compile(r"""(\w+(:[^=\n]+)? *= *)?[\[{]\s*([\[{(]\s*)?(['"]).+?\4\s*[:,]""")
_WRAPPING = "//", "```"  # JavaScript's comments and Markdown's fences
_RULE = re.compile(r"[A-Z]\w*\s*(->|→|::=)")
_START_KEY = re.compile(r"(?i)_*(start|initial|axiom|root)\w*")
_WEIGHT_KEY = re.compile(r"(?i)[pw]$|.*(prob|weight|count|score|cost|freq)")
_POSTFIX = re.compile(r"\w>\)?(\?|[*+]$)")  # `<digit>+`
_NO_SEQUENCE = 'expected a grammar, with a sequence such as "S": [["NP", "VP"]]'
_NO_SYMBOL = "no rule uses this key, so it may be no symbol"
_USUAL_STARTS = "<start>", "ROOT", "TOP", "S", "start", "Start"


def is_dictionary(lines: list[Line]) -> bool:
    texts = (line.text for line in lines[:50] if not line.text.startswith(_WRAPPING))
    return bool(_SIGN.match("\n".join(texts)))


def read_dictionary(lines: list[Line], notation: Notation, draft: Draft) -> RuleText:
    text = RuleText(notation, set())
    _read_grammar(_parsed(lines), text, lines[0])
    if not text.statements:
        raise lines[0].error(0, "expected at least one rule")
    text.defined = {statement.lhs for statement in text.statements}
    # If values say `<noun>` for the key `noun`, then `noun` itself is a word.
    if text.defined & {*re.findall("<([^<>]+)>", " ".join(text.texts("name", "word")))}:
        text.defined = {f"<{key}>" for key in text.defined}
        for statement in text.statements:
            statement.lhs = f"<{statement.lhs}>"
    nested = {statement.lhs for statement, _ in text.tokens("word")}  # have lists
    for statement, token in text.tokens("name", "word"):
        token.kind = "symbol" if token.text in text.defined else token.kind
        is_label = token.kind == "symbol" and not empty.is_mark(token.text)
        if nested and statement.lhs not in nested and is_label:
            draft.doubts.append(token.doubt(_NO_SEQUENCE, "names=words"))
        elif _POSTFIX.search(token.text):
            draft.doubts.append(token.doubt("this may have an operator", "names=words"))
    interpret(text, draft)
    draft.notation[-1] = "a dictionary"
    draft.bare_words |= {word.text: word.line for _, word in text.tokens("word")}
    # Programs sort the keys that they save, so the first one says little.
    usual = [name for name in _USUAL_STARTS if name in text.defined]
    used = text.texts("symbol")
    roots = [name for name in usual if name not in used]
    if usual and not draft.start and text.statements[0].lhs not in roots:
        draft.first = draft.symbols[(roots or usual)[0]]
    if len(text.defined) > 1 and all(len(rule.rhs) < 2 for rule in draft.rules):
        draft.doubts.append(Doubt(lines[0], 0, _NO_SEQUENCE, "spaces=symbols"))
    known = used.union(usual)
    for each in text.statements:  # "name" and "terminals", beside "S"
        if "S" in usual and each.lhs.islower() and each.lhs not in known:
            draft.doubts.append(Doubt(each.line, 0, _NO_SYMBOL, "names=words"))
    return text


def _parsed(lines: list[Line]) -> Value:
    """By Python's parser, which knows where each part stands."""
    at = {line.number: line for line in lines if not line.text.startswith(_WRAPPING)}
    numbers = range(1, lines[-1].number + 1)
    source = "\n".join(at[number].text if number in at else "" for number in numbers)
    with contextlib.suppress(ValueError, RecursionError):
        json.loads(source)  # which has escapes of its own, such as `\/`
        source = re.sub(r'"(?:[^"\\]|\\.)*"', lambda m: repr(json.loads(m[0])), source)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about an unknown escape
            first, *others = ast.parse(source).body
    except (SyntaxError, ValueError, MemoryError, RecursionError) as error:
        line = at.get(getattr(error, "lineno", 0), lines[0])
        message = f"expected JSON or a Python literal: {error}"
        raise line.error((getattr(error, "offset", 1) or 1) - 1, message) from None
    if other := next(iter(others), None):
        raise at[other.lineno].error(other.col_offset, "expected one dictionary alone")

    def value(node: Any) -> Value:
        line, offset = at[node.lineno], node.col_offset
        if isinstance(node, ast.Dict) and {*map(type, node.keys)} <= {ast.Constant}:
            pairs = zip(node.keys, node.values, strict=True)
            return {value(key): value(entry) for key, entry in pairs}
        if isinstance(node, ast.List | ast.Tuple | ast.Set):
            return list(map(value, node.elts))
        constant = getattr(getattr(node, "operand", node), "value", None)
        if type(constant) in (int, float):
            return Token("weight", ast.unparse(node), line, offset, 0)
        if isinstance(node, ast.Constant) and isinstance(constant, str):
            return line._replace(text=constant, indent=line.indent + offset + 1)
        raise line.error(offset, "expected a string. Nothing in this file is run")

    return value(getattr(first, "value", None) or first)


def _read_grammar(value: Value, text: RuleText, place: Line) -> None:
    """The rules may be one entry, beside others that list the symbols."""
    if isinstance(value, dict):
        has_table = any(map(_is_table, value.values()))
        keys = {_string(key).text for key in value}
        for key, entry in value.items():
            names_key = isinstance(entry, Line) and entry.text in keys
            if _is_table(entry):
                count = len(text.statements)
                _read_grammar(entry, text, key)
                later = {each.lhs for each in text.statements[count:]}
                if count and text.statements[0].lhs in later:  # FIRST sets, say
                    raise key.error(0, "expected no second table for the first symbol")
            elif has_table or (names_key and _START_KEY.fullmatch(key.text)):
                _note_list(entry, text)
            else:
                _add_rules(key, _alternatives(entry), text)
    elif rules := _rules_in_tuple(value):
        for part in filter(lambda part: part is not rules, value):
            _note_list(part, text)
        _read_grammar(rules, text, place)
    elif all(map(_has_arrow, _items(value))):
        for line in _items(value):
            sides = ARROW.split(line.text, maxsplit=1)
            lhs, rhs = (line._replace(text=side.strip()) for side in sides)
            _add_rules(lhs, _alternatives(rhs), text)
    else:
        _read_records(_items(value), text, place)


def _read_records(records: list[Value], text: RuleText, place: Line) -> None:
    """Each is a left side, a right side and perhaps a weight."""
    rows = []
    for record in records:
        named = record if isinstance(record, dict) else {}
        parts = list(named.values()) or _items(record)
        weights = [part for part in parts if isinstance(part, Token)]
        sides = [part for part in parts if not isinstance(part, Token)]
        sides.sort(key=lambda side: not isinstance(side, Line))
        if len(sides) != 2 or not isinstance(sides[0], Line):
            place = next((part for part in sides if isinstance(part, Line)), place)
            raise place.error(0, "expected a left side and a right side")
        for key, entry in named.items():
            if entry in weights and not _WEIGHT_KEY.match(_string(key).text):
                raise key.error(0, 'expected a number only under a key like "weight"')
        rows.append((sides[0], sides[1], weights))
    # An object for each symbol lists its alternatives. A pair is one rule.
    is_one_each = len({lhs.text for lhs, _, _ in rows}) == len(rows)
    for lhs, rhs, weights in rows:
        is_list = any(isinstance(part, list) for part in _items(rhs))
        is_list |= is_one_each and isinstance(records[0], dict)
        if is_list and not weights:
            _add_rules(lhs, _alternatives(rhs), text)
        else:
            _add_rules(lhs, [_sequence(rhs) + weights], text)


def _add_rules(lhs: Line, alternatives: list[list[Token]], text: RuleText) -> None:
    if not lhs.text or not alternatives:
        raise lhs.error(0, "expected a symbol with at least one alternative")
    text.statements += [Statement(lhs, lhs, lhs.text, tokens=t) for t in alternatives]


def _note_list(value: Value, text: RuleText) -> None:
    """Of symbols or words, as a header has them."""
    items = list(map(_string, _items(value)))
    for first in items[:1]:
        names = " ".join(item.text for item in items)
        text.notes.append((first._replace(text=f"list: {{ {names} }}"), 0))


def _is_table(value: Value) -> bool:
    """Whether it holds whole rules, and not one symbol's alternatives."""
    if isinstance(value, dict):
        return not any(isinstance(entry, Token) for entry in value.values())
    has_records = any(isinstance(item, dict) for item in _items(value))
    has_rules = value and all(map(_has_arrow, _items(value)))
    return bool(has_records or has_rules or _rules_in_tuple(value))


def _has_arrow(value: Value) -> bool:
    return isinstance(value, Line) and bool(_RULE.match(value.text))


def _rules_in_tuple(value: Value) -> Value:
    """The textbook's [symbols, words, rules, start] has one list of lists."""
    nested = [p for p in _items(value) if {*map(type, _items(p))} == {list}]
    return nested[0] if len(nested) == 1 and len(_items(value)) == 4 else None


def _alternatives(value: Value) -> list[list[Token]]:
    if isinstance(value, dict):
        return [_sequence([rhs, weight]) for rhs, weight in value.items()]
    if isinstance(value, list):
        return list(map(_sequence, value))
    parts = _string(value).text.split("|")
    return [_sequence(value._replace(text=part.strip())) for part in parts]


def _sequence(value: Value) -> list[Token]:
    """A string is read as a rule's text. In a list, each is one symbol or word."""
    if isinstance(value, Line) and not value.text.isspace():
        names = re.finditer(r"\S+", value.text)
        return [Token("name", name[0], value, *name.span()) for name in names]
    weights = [part for part in _items(value) if isinstance(part, Token)]
    parts = [part for part in _items(value) if not isinstance(part, Token)]
    if len(parts) == len(weights) == 1:
        return _sequence(parts[0]) + weights
    tokens = [Token("word", s.text, s, 0, len(s.text)) for s in map(_string, parts)]
    for token in tokens:
        if empty.is_spelling(token.text) or token.text.lower() in empty.DOUBTFUL:
            token.kind = "name"
    return tokens + weights


def _string(value: Value) -> Line:
    if isinstance(value, Line):
        return value
    while value and not isinstance(value, Line | Token):  # to find its place
        value = next(iter(value))
    place = value.line if isinstance(value, Token) else value or Line("", 1, "", 0)
    raise place.error(0, "expected a string")


def _items(value: Value) -> list[Value]:
    """Anything but a list stands for a list of one."""
    return value if isinstance(value, list) else [value]
