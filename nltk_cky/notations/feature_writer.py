"""A feature grammar as text. NLTK's `repr` cannot always be read back."""

import re
from collections import Counter
from typing import Any

from nltk import featstruct
from nltk.featstruct import SLASH, TYPE, FeatDict, FeatStruct
from nltk.grammar import FeatureGrammar, Nonterminal
from nltk.sem.logic import Expression, Variable

from nltk_cky.grammar.kinds import as_category
from nltk_cky.grammar.patterns import write_pattern
from nltk_cky.notations.features import read_features
from nltk_cky.notations.source import Draft, GrammarError, numbered_lines

_COLLECTIONS = {
    featstruct.FeatureValueTuple: ("(", ", ", ")"),
    featstruct.FeatureValueConcat: ("(", " + ", ")"),
    featstruct.FeatureValueSet: ("{", ", ", "}"),
    featstruct.FeatureValueUnion: ("{", " + ", "}"),
}


def feature_text(grammar: FeatureGrammar) -> str:
    """It is read back, so that what the syntax cannot hold is refused."""
    rules = [(rule.lhs(), *rule.rhs()) for rule in grammar.productions()]
    rules = [
        tuple(as_category(s) if isinstance(s, Nonterminal) else s for s in rule)
        for rule in [(grammar.start(),), *rules]
    ]
    lines = ["# format: features", f"%start {_symbol(rules[0][0])}"]
    lines += [
        " ".join([_symbol(lhs), "->", *map(_symbol, rhs)]) for lhs, *rhs in rules[1:]
    ]
    draft, wrong = Draft(), None
    try:
        read_features(numbered_lines(lines, ""), draft, literal=True)
    except GrammarError as error:
        wrong = error.line - 2
    read = [(draft.start,), *((rule.lhs, *rule.rhs) for rule in draft.rules)]
    for number, rule in enumerate(rules):
        if number == wrong or (wrong is None and repr(rule) != repr(read[number])):
            raise ValueError(
                f"NLTK's syntax for features cannot hold {lines[number + 1]}"
            )
    return "\n".join(lines) + "\n"


def _symbol(symbol: Any) -> str:
    if isinstance(symbol, re.Pattern):
        return write_pattern(symbol)
    if not isinstance(symbol, FeatDict):
        return f'"{symbol}"' if "'" in str(symbol) else f"'{symbol}'"
    uses = Counter([id(symbol)])
    for part in symbol.walk():
        uses.update(map(id, part.values() if isinstance(part, dict) else part))
    return _Speller(uses).structure(symbol).removesuffix("[]") or "[]"


class _Speller:
    def __init__(self, uses: Counter[int]) -> None:
        self.uses = uses
        self.tags: dict[int, int] = {}

    def structure(self, value: Any) -> str:
        tag = ""
        if self.uses[id(value)] > 1:
            tag = f"({self.tags.setdefault(id(value), len(self.tags) + 1)})"
        if not isinstance(value, FeatDict):
            return f"{tag}[{', '.join(map(self.value, value))}]"
        arcs = dict(value)
        name = str(arcs.get(TYPE))
        is_name = isinstance(arcs.get(TYPE), str | Variable)
        name = (
            str(arcs.pop(TYPE)) if is_name and re.fullmatch(r"\??[\w-]+", name) else ""
        )
        slash = arcs.get(SLASH)
        if isinstance(slash, FeatDict) and self.uses[id(slash)] == 1:
            del arcs[SLASH]
        text = f"{tag}{name}[{', '.join(map(self.arc, arcs, arcs.values()))}]"
        if SLASH in value and SLASH not in arcs:
            text = f"{text.removesuffix('[]') or '[]'}/{self.structure(slash)}"
        return text

    def arc(self, feature: Any, value: Any) -> str:
        if isinstance(value, bool):
            return f"{'+' if value else '-'}{feature}"
        return f"{feature}{'=' * (id(value) not in self.tags)}{self.value(value)}"

    def value(self, value: Any) -> str:
        if id(value) in self.tags:
            return f"->({self.tags[id(value)]})"
        if isinstance(value, FeatStruct):
            return self.structure(value)
        if isinstance(value, Expression):
            return f"<{value}>"
        if type(value) in _COLLECTIONS:
            opening, separator, closing = _COLLECTIONS[type(value)]
            parts = list(map(self.value, value))
            body = separator.join(sorted(parts) if opening == "{" else parts)
            return f"{opening}{body or '/'}{closing}"
        is_bare = isinstance(value, str) and value not in ("True", "False", "None")
        if isinstance(value, Variable) or (
            is_bare and re.fullmatch(r"[a-zA-Z]\w*", value, re.A)
        ):
            return str(value)
        return repr(value)
