"""A quick way for files in NLTK's own syntax that leave nothing to weigh."""

import re

from nltk_cky.grammar.files.arrows import NLTK_NAME
from nltk_cky.grammar.files.rules import empty
from nltk_cky.grammar.files.source import Draft, Line, Nonterminals, WrittenRule

_HEAD = re.compile(rf"({NLTK_NAME})\s+->|%\s*start\s+({NLTK_NAME})$")
_PART = re.compile(
    rf"""({NLTK_NAME})|('[^']+'|"[^"]+")|(\|)|\[(0?\.\d+|1(?:\.0*)?)\]|\S"""
)


def read_if_plain(lines: list[Line], draft: Draft) -> bool:
    """Reads the lines, or leaves the draft as it is. They hold no comments."""
    symbols, rules, start, has_words = Nonterminals(), [], None, False
    for line in lines:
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
                has_words = True
            elif bar:
                rule = WrittenRule(line, rule.lhs, [])
                rules.append(rule)
            elif weight:
                rule.weight = float(weight)
            else:
                return False
    undefined = symbols.keys() - {rule.lhs.symbol() for rule in rules}
    if not has_words or not all(_is_only_a_name(str(name)) for name in undefined):
        return False
    draft.symbols, draft.rules, draft.start = symbols, rules, start
    draft.notation.append("NLTK's syntax")
    draft.notation += ["weights in brackets"] * any(rule.weight for rule in rules)
    return True


def _is_only_a_name(name: str) -> bool:
    """One in small letters may be a bare word, or a spelling of nothing."""
    return name.isidentifier() and not (name.islower() or empty.might_be_spelling(name))
