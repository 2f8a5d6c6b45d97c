"""Feature grammars, in NLTK's syntax. NLTK's own reader says what a value means."""

import re
from typing import Any

from nltk.featstruct import SLASH, TYPE, FeatDict, FeatStructReader
from nltk.grammar import FeatStructNonterminal, Nonterminal
from nltk.sem.logic import Expression, LogicalExpressionException

from nltk_cky.grammar import patterns
from nltk_cky.grammar.kinds import as_category
from nltk_cky.grammar.spelling import Labels
from nltk_cky.notations.lines import ARROW, QUOTED, without_comment_lines
from nltk_cky.notations.rules import empty
from nltk_cky.notations.source import Draft, Line, WrittenRule, pattern_at
from nltk_cky.notations.written import HEADER

_FEATURE = re.compile(
    rf"{QUOTED}|#.*|\s{patterns.WRITTEN}"  # no feature stands within these
    r"|([\w>](?:\[\s*(?:[+-][^\W\d]\w*\s*[,\]]|[\w*]{1,80}\s*=|\?\w)|/\?\w)"
    r"|^[\w-]+\[\]\s*->)"
)
_SPACE = re.compile(r"\s*(?:#.*)?")
_WORD = re.compile(r"""'[^']*'|"[^"]*"|[‘“][^’”]*[’”]""")
_PATTERN = re.compile(rf"(?<=[\s|>]){patterns.WRITTEN}(?![^\s|])")
_START = re.compile(r"%\s*start\s")
_WEIGHT = re.compile(r"\[\s*[\d.]")
_NAME = re.compile(r"(\w+)\[")
# What most of a large grammar consists of: an atom, an opening or a closing.
_PART = re.compile(r"\s*(?:([+-]\w+|\w+=\??\w+)(?:,|(?=\]))|(\w+)=(\w+)\[|\](,?))")


def has_features(lines: list[Line]) -> bool:
    texts = (line.text for line in lines if "[" in line.text or "/?" in line.text)
    found = (match[1] for text in texts for match in _FEATURE.finditer(text))
    return lines[0].file.removesuffix(".gz").endswith(".fcfg") or any(found)


class _Expected(Exception):
    pass


class CategoryReader(FeatStructReader):
    def __init__(self) -> None:
        super().__init__((SLASH, TYPE), FeatStructNonterminal)
        self.atoms: dict[str, tuple[Any, Any]] = {}

    def _error(self, text: str, expected: str, position: int) -> None:
        raise _Expected(expected, position)

    def read(self, line: Line, offset: int) -> tuple[Any, int]:
        """A category, and where it ends."""
        if _WEIGHT.match(line.text, offset):
            raise line.error(offset, "expected a category: features take no weights")
        try:
            found = self.quickly(line.text, offset)
            symbol, end = found or self.read_partial(line.text, offset)
        except _Expected as error:
            expected, position = error.args
            advice = _EXPECTED.get(expected, expected)
            if expected == "logic expression":
                advice += _logic_error(line.text[position:])
            raise line.error(position, f"expected {advice}") from None
        except (ValueError, TypeError, SyntaxError, RecursionError) as error:
            raise line.error(offset, f"expected a category: {error}") from None
        if not isinstance(symbol, FeatDict):
            raise line.error(offset, "expected a category, not a list")
        return symbol, end

    def quickly(self, text: str, offset: int) -> tuple[Any, int] | None:
        """NLTK reads each different atom only once. None for any other syntax."""
        if not (name := _NAME.match(text, offset)):
            return None
        stack, offset = [FeatStructNonterminal({TYPE: name[1]})], name.end()
        while len(stack) < 100 and (part := _PART.match(text, offset)):
            atom, feature, inner, comma = part.groups()
            offset = part.end()
            if comma is not None:
                symbol = stack.pop()
                if not stack:
                    is_whole = not comma and text[offset:].lstrip()[:1] != "/"
                    return (symbol, offset) if is_whole else None
                if not comma and text[offset : offset + 1] != "]":
                    return None
                continue
            if atom is not None and atom not in self.atoms:
                try:
                    (self.atoms[atom],) = self.fromstring(f"[{atom}]").items()
                except _Expected:
                    return None
            nested = None if atom else FeatStructNonterminal({TYPE: inner})
            feature, value = self.atoms[atom] if atom else (feature, nested)
            if dict.__contains__(stack[-1], feature):
                return None
            dict.__setitem__(stack[-1], feature, value)
            stack += [] if atom else [value]
        return None


_EXPECTED = {
    "open bracket or identifier": "a category such as NP[NUM=sg], or a word in quotes",
    "comma": "a comma or a closing bracket. Put a value in quotes unless it is a "
    "number, or a name in ASCII letters",
    "value": "a value, such as sg, 3, ?n, 'text', <expression> or [F=v]",
    "new name": "each feature only once in a category",
    "close bracket": "a closing bracket",
    "equals sign": "= and a value after this feature, or + or - before it",
    "feature name": "the name of a feature",
    "logic expression": "an expression of nltk.sem.logic",
    "bound identifier": "a tag such as (1) that stands earlier in this category",
}


def _logic_error(text: str) -> str:
    if "DRS(" in text or "([" in text:
        return ". For DRT, give FeatureGrammar.fromstring a logic_parser"
    try:
        Expression.fromstring(re.split("(?<!-)>", text)[0])
    except LogicalExpressionException as error:
        return f". {str(error).splitlines()[0]}"
    return ""


def category_of(symbol: str | Nonterminal) -> Any:
    """A string is read as a category, such as `NP[NUM=pl]`."""
    if not isinstance(symbol, str):
        return as_category(symbol)
    line = Line("<category>", 1, symbol.strip(), 0)
    category, end = CategoryReader().read(line, 0)
    if end < len(line.text):
        raise line.error(end, "expected only one category")
    return category


def read_features(lines: list[Line], draft: Draft, literal: bool) -> None:
    reader, nameless = CategoryReader(), []
    draft.has_features = True
    draft.notation.append("a feature grammar")
    for line in without_comment_lines(lines):
        text = line.text
        if start := _START.match(text) or HEADER.fullmatch(text):
            offset = start.end() if text[0] == "%" else text.index("=") + 1
            draft.start, end = reader.read(line, _after_space(text, offset))
            if text[_after_space(text, end) :] != ("" if text[0] == "%" else ")"):
                raise line.error(end, "expected only the start symbol on this line")
            continue
        if text[0] == "|" and draft.rules:
            lhs, offset = draft.rules[-1].lhs, 1
        else:
            lhs, offset = reader.read(line, 0)
            if not (arrow := ARROW.match(text, _after_space(text, offset))):
                raise line.error(offset, "expected an arrow, or no space before [")
            offset = arrow.end()
        draft.rules.append(WrittenRule(line, lhs, rhs := list[Any]()))
        while (offset := _after_space(text, offset)) < len(text):
            if text[offset] == "|":
                draft.rules.append(WrittenRule(line, lhs, rhs := []))
                offset += 1
            elif word := _WORD.match(text, offset):
                rhs.append(word[0][1:-1])
                offset = word.end()
            elif pattern := _PATTERN.match(text, offset):
                rhs.append(pattern_at(*patterns.parts_of(pattern[0]), line, offset))
                offset = pattern.end()
            elif text[offset] in "'\"‘“":
                raise line.error(offset, "expected a closing quote for this word")
            else:
                nameless += [(line, offset)] * (text[offset] == "[")
                symbol, offset = reader.read(_before_pattern(line, offset), offset)
                rhs.append(symbol)
    if literal or not draft.rules:
        return
    if nameless and all(TYPE in rule.lhs for rule in draft.rules):
        line, offset = nameless[0]
        raise line.error(offset, "expected no space between a name and its features")
    _read_bare_names(draft)


def _before_pattern(line: Line, offset: int) -> Line:
    """Or NLTK would take its first slash for that of `VP /NP`."""
    for pattern in _PATTERN.finditer(line.text, offset):
        before = line.text[offset : pattern.start()]
        if before[-1:].isspace() and before.count("[") == before.count("]"):
            return line._replace(text=line.text[: pattern.start()])
    return line


def _after_space(text: str, offset: int) -> int:
    return space.end() if (space := _SPACE.match(text, offset)) else offset


def _read_bare_names(draft: Draft) -> None:
    """Without a rule, `ε` is nothing, and others are words if no word has quotes."""
    defined = {dict.get(rule.lhs, TYPE) for rule in draft.rules}
    parts: list[Any] = [part for rule in draft.rules for part in rule.rhs]
    is_bare = not any(isinstance(part, str) for part in parts)
    used = {dict.get(part, TYPE) for part in parts if isinstance(part, dict)}
    first = dict.get(draft.rules[0].lhs, TYPE)
    unused = Labels(map(str, defined - used - {first}))
    if is_bare and "S" in defined - {first} and first in used:
        draft.roots = [draft.symbols[first], draft.symbols["S"]]
    for rule in draft.rules:
        for place, part in enumerate(rule.rhs):
            name = dict.get(part, TYPE) if isinstance(part, dict) else None
            if not isinstance(name, str) or name in defined:
                continue
            if len(rule.rhs) == len(part) == 1 and empty.is_spelling(name):
                rule.rhs = []
            elif is_bare and part.keys() <= {TYPE, SLASH}:
                is_odd = len(part) > 1 or (rule.rhs[1:] and not name[0].isalpha())
                if is_odd or name in empty.DOUBTFUL or unused.close_to(name):
                    message = f"{name} may be no word. Put the words in quotes"
                    raise rule.line.error(rule.line.text.rfind(name), message)
                rule.rhs[place] = name
                draft.bare_words.setdefault(name, rule.line)
