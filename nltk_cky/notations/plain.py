"""The quick way for files in NLTK's own syntax, which mean what they do there."""

import re
from collections.abc import Hashable, Iterable

from nltk.grammar import Nonterminal

from nltk_cky.notations.lines import NLTK_NAME
from nltk_cky.notations.rules import empty
from nltk_cky.notations.source import Draft, Line, Nonterminals, WrittenRule

_HEAD = re.compile(rf"({NLTK_NAME})\s+->|%\s*start\s+({NLTK_NAME})$")
_PART = re.compile(
    rf"({NLTK_NAME})"
    r"""|('[^']*'|"[^"]*")(?![a-z])"""  # a word, but not the `'o'` of `'o'clock'`
    r"|(\|)"
    r"|\[(0?\.\d+|1(?:\.0*)?)\]"
    r"|\S"
)


class _Symbols(dict[str, Hashable]):
    """What each run of characters between spaces is, if it is one name or one word."""

    def __init__(self) -> None:
        self.names = Nonterminals()
        self.words: set[str] = set()

    def __missing__(self, text: str) -> Hashable:
        part = _PART.fullmatch(text)
        if part and part[1]:
            return self.setdefault(text, self.names[text])
        if part and part[2]:
            self.words.add(text[1:-1])
            return self.setdefault(text, text[1:-1])
        raise KeyError(text)


def _simple_rule(line: Line, symbols: _Symbols) -> WrittenRule | None:
    """A line with a symbol between each two spaces. A large grammar has little else."""
    fields = line.text.split()
    if len(fields) < 3 or fields[1] != "->" or "|" in fields:
        return None
    try:
        weight = None
        if fields[-1][0] == "[" and (last := _PART.fullmatch(fields[-1])) and last[4]:
            weight = float(last[4])
            fields.pop()
        lhs, rhs = symbols[fields[0]], list(map(symbols.__getitem__, fields[2:]))
    except KeyError:
        return None
    return WrittenRule(line, lhs, rhs, weight) if isinstance(lhs, Nonterminal) else None


def read_if_plain(lines: list[Line], draft: Draft, is_declared: bool) -> bool:
    """Reads the lines, which hold no comments, or leaves the draft as it is."""
    known = _Symbols()
    symbols, words = known.names, known.words
    rules = []
    start = None
    for line in lines:
        if simple := _simple_rule(line, known):
            rules.append(simple)
            continue
        head = _HEAD.match(line.text)
        if head is None:
            return False
        if head[2]:
            start = symbols[head[2]]
            continue
        rule = WrittenRule(line, symbols[head[1]], [])
        rules.append(rule)
        for name, word, bar, weight in _PART.findall(line.text, head.end()):
            if name:
                rule.rhs.append(symbols[name])
            elif word:
                rule.rhs.append(word[1:-1])
                words.add(word[1:-1])
            elif bar:
                rule = WrittenRule(line, rule.lhs, [])
                rules.append(rule)
            elif weight:
                rule.weight = float(weight)
            else:
                return False
    undefined = set(map(str, symbols.keys() - {rule.lhs.symbol() for rule in rules}))
    if not rules or not empty.MARKS.isdisjoint(undefined):
        return False
    is_unusual = not words or "" in words or any(map(_is_more_than_a_name, undefined))
    if is_unusual and not is_declared:
        return False
    draft.symbols, draft.rules, draft.start = symbols, rules, start
    draft.notation.append("NLTK's syntax")
    if any(rule.weight is not None for rule in rules):
        draft.notation.append("weights in brackets")
    if not is_declared and not str(rules[0].lhs).islower():
        _doubt_forgotten_quotes(draft, (n for n in undefined if n[0].islower()))
    return True


def _is_more_than_a_name(name: str) -> bool:
    """It may be a weight, a pattern, a range, an arrow or a spelling of nothing."""
    is_other = re.search(r"^[\d/]|->|^\w-\w$", name)
    return bool(is_other) or empty.might_be_spelling(name)


def _doubt_forgotten_quotes(draft: Draft, names: Iterable[str]) -> None:
    suspects = {draft.symbols[name] for name in names}
    if not suspects:
        return
    for rule in draft.rules:
        for symbol in filter(suspects.__contains__, rule.rhs):
            draft.doubt(
                rule.line,
                f"{symbol} has no rule, so it matches nothing, as in NLTK. If it is a "
                "word, put it in quotes or choose format 'names=words'.",
            )
            return
