"""What NLTK prints: `print(grammar)`, and the list `grammar.productions()`."""

import re
from itertools import pairwise

from nltk_cky.grammar.patterns import flags_named
from nltk_cky.notations.escaped import literal
from nltk_cky.notations.source import Draft, Line, WrittenRule, pattern_at
from nltk_cky.notations.weights import weight_at

HEADER = re.compile(r"Grammar with (\d{1,9}) productions \(start state = (.+)\)")
LIST = re.compile(r"\[[^\s\d]\S* -> ")
_STRING = r"""'(?:[^'\\]|\\.){0,999}'|"(?:[^"\\]|\\.){0,999}\""""
_PATTERN = re.compile(rf"re\.compile\(({_STRING})((?:(?:, |\|)re\.[A-Z]+)*)\)")
_FIELD = re.compile(rf"(?:{_STRING}|{_PATTERN.pattern})(?=,?(?!\S))|\S+")


def read_printed(lines: list[Line], draft: Draft) -> None:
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
    if re.fullmatch(_STRING, text) and (words := literal(text)):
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
