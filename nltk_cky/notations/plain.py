"""The quick way for files in NLTK's own syntax, which mean what they do there."""

import re
from collections.abc import Hashable

from nltk_cky.notations.lines import NLTK_NAME
from nltk_cky.notations.rules import empty
from nltk_cky.notations.source import Draft, Line, Nonterminals, WrittenRule

_HEAD = re.compile(rf"({NLTK_NAME})\s+->|%\s*start\s+({NLTK_NAME})$")
_PART = re.compile(
    rf"({NLTK_NAME})"
    r"""|('[^']*'|"[^"]*")(?=([a-z][\w-]*)?)"""  # a word, and a name that touches it
    r"|(\|)|\[0*(\.\d+|[01](?:\.0*)?)\]|\S"  # a bar, a weight, or anything else
)
_NO_NAME = re.compile(r"^\d[\de/-]*$|->|^\w-\w$")  # a weight, an arrow or a range
_SLASHES = re.compile(r"[\s>]/([^/]*/|\s|$)")  # a pattern, a comment or a bar


class _Parts(dict[str, Hashable]):
    """What each run of characters between spaces is, if it is one name or one word."""

    def __init__(self) -> None:
        self.symbols = Nonterminals()

    def __missing__(self, text: str) -> Hashable:
        if not (part := _PART.fullmatch(text)) or not (part[1] or part[2]):
            raise KeyError(text)
        return self.setdefault(text, self.symbols[text] if part[1] else text[1:-1])

    def simple_rule(self, line: Line) -> WrittenRule | None:
        """One with a part between each two spaces. A large grammar has little else."""
        fields, weight = line.text.split(), None
        if len(fields) < 3 or fields[1] != "->" or "|" in fields:
            return None
        if fields[-1][0] == "[" and (last := _PART.fullmatch(fields[-1])) and last[5]:
            weight = float(fields.pop()[1:-1])
        try:
            rhs = list(map(self.__getitem__, fields[2:]))
            lhs = self[fields[0]]
        except KeyError:
            return None
        return None if isinstance(lhs, str) else WrittenRule(line, lhs, rhs, weight)


def read_if_plain(lines: list[Line], draft: Draft, is_declared: bool) -> bool:
    """Reads the lines, which hold no comments, or says that they need more."""
    parts, rules, touching = _Parts(), draft.rules, set()
    symbols = draft.symbols = parts.symbols
    for line in lines:
        if simple := parts.simple_rule(line):
            rules.append(simple)
            continue
        if not (head := _HEAD.match(line.text)):
            return False
        if head[2]:
            draft.start = symbols[head[2]]
            continue
        rules.append(rule := WrittenRule(line, symbols[head[1]], []))
        for name, word, after, bar, weight in _PART.findall(line.text, head.end()):
            if name or word:
                rule.rhs.append(parts[name or word])
                touching.add(after if " " in word else "")
            elif bar:
                rules.append(rule := WrittenRule(line, rule.lhs, []))
            elif weight:
                rule.weight = float(weight)
            else:
                return False
    words = {part for part in parts.values() if isinstance(part, str)}
    undefined = set(map(str, symbols.keys() - {rule.lhs.symbol() for rule in rules}))
    # `write_grammar` has a %start and no bars, and may have saved any word or name.
    is_saved = draft.start is not None and len(rules) == len(lines) - 1
    is_unusual = not is_saved and ("" in words or any(map(_NO_NAME.search, undefined)))
    nothings = [[symbols[name]] for name in undefined if empty.is_spelling(name)]
    is_unusual |= not words or any(r.rhs == rhs for rhs in nothings for r in rules)
    is_unusual |= not touching.isdisjoint(undefined)  # as in `P -> 's | 'll`
    needs_more = any(name[0] == "/" for name in undefined)  # `/cat|dog/`
    if needs_more and is_saved:
        needs_more = any(_SLASHES.search(line.text) for line in lines)
    needs_more |= not empty.MARKS.isdisjoint(undefined)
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
