"""The quick way for files in NLTK's own syntax, which mean what they do there."""

import re
from collections.abc import Hashable

from nltk_cky.notations.lines import NLTK_NAME
from nltk_cky.notations.rules import empty
from nltk_cky.notations.source import Draft, Line, Nonterminals, WrittenRule

_HEAD = re.compile(rf"({NLTK_NAME})\s+->|%\s*start\s+({NLTK_NAME})$")
_WEIGHT = r"\[(0?\.\d+|[01](?:\.0*)?)\]"
_PART = re.compile(rf"""({NLTK_NAME})|('[^']*'|"[^"]*")|{_WEIGHT}|\S""")
_TOUCHING = re.compile(r"""'[^' ]* [^']*'([a-z][\w-]*)""")  # as in `P -> 's | 'll`
_NO_NAME = re.compile(r"^\d[\de/-]*$|->|^\w-\w$")  # a weight, an arrow or a range


class _Parts(dict[str, Hashable]):
    """What a text is, if it is one part. A bar is None, and a weight a float."""

    def __init__(self, symbols: Nonterminals) -> None:
        self.symbols, self["|"] = symbols, None

    def __missing__(self, text: str) -> Hashable:
        if not (part := _PART.fullmatch(text)) or not part.lastindex:
            raise KeyError(text)
        found = self.symbols[text] if part[1] else text[1:-1]
        return self.setdefault(text, float(part[3]) if part[3] else found)

    def of(self, side: str) -> list[Hashable]:
        try:  # in a large grammar, spaces part nearly all
            return list(map(self.__getitem__, side.split()))
        except KeyError:
            return [self[part[0]] for part in _PART.finditer(side)]


def read_if_plain(lines: list[Line], draft: Draft, is_declared: bool) -> bool:
    """Reads the lines, which hold no comments, or says that they need more."""
    parts, rules, symbols = _Parts(draft.symbols), draft.rules, draft.symbols
    for line in lines:
        if not (head := _HEAD.match(line.text)):
            return False
        if head[2]:
            draft.start = symbols[head[2]]
            continue
        rules.append(rule := WrittenRule(line, symbols[head[1]], []))
        try:
            for part in parts.of(line.text[head.end() :]):
                if part is None:
                    rules.append(rule := WrittenRule(line, rule.lhs, []))
                elif type(part) is float:
                    rule.weight = part
                else:
                    rule.rhs.append(part)
        except KeyError:
            return False
    words = {part for part in parts.values() if isinstance(part, str)}
    undefined = set(map(str, symbols.keys() - {rule.lhs.symbol() for rule in rules}))
    # `write_grammar` has a %start and no bars, and may have saved any word or name.
    is_saved = draft.start is not None and len(rules) == len(lines) - 1
    is_unusual = not is_saved and ("" in words or any(map(_NO_NAME.search, undefined)))
    nothings = [[symbols[name]] for name in undefined if empty.is_spelling(name)]
    is_unusual |= not words or any(r.rhs == rhs for rhs in nothings for r in rules)
    touching = (n for line in lines if undefined for n in _TOUCHING.findall(line.text))
    is_unusual |= not undefined.isdisjoint(touching)
    needs_more = any(n[0] == "/" or n in empty.MARKS for n in undefined)  # `/cat|dog/`
    if not rules or needs_more or (is_unusual and not is_declared):
        return False
    draft.is_nltks = True
    draft.notation.append("NLTK's syntax")
    if any(rule.weight is not None for rule in rules):
        draft.notation.append("weights in brackets")
    odd = {symbols[name] for name in undefined if name[0].islower()} - {draft.start}
    odd |= {""} & words
    if odd and not is_declared and not str(rules[0].lhs).islower():
        line, part = next((r.line, p) for r in rules for p in r.rhs if p in odd)
        what = "a symbol with no rule" if part else "a word of no letters"
        draft.oddities.append((line, f"{part!r} is {what}, as in NLTK."))
    return True
