"""`write_grammar`. NLTK's `repr` of a rule cannot always be read back."""

import re
from collections import Counter
from collections.abc import Hashable
from decimal import Decimal
from typing import Any

from nltk import featstruct
from nltk.featstruct import SLASH, TYPE, FeatDict, FeatStruct
from nltk.grammar import CFG, FeatureGrammar, Nonterminal
from nltk.sem.logic import Expression, Variable

from nltk_cky.files import FilePath, write_text
from nltk_cky.grammar import patterns
from nltk_cky.grammar.helpers import is_helper
from nltk_cky.grammar.kinds import as_category, is_weighted, require_cfg
from nltk_cky.notations import written
from nltk_cky.notations.features import read_features
from nltk_cky.notations.lines import NLTK_NAME
from nltk_cky.notations.rules import empty
from nltk_cky.notations.source import Draft, GrammarError, numbered_lines
from nltk_cky.notations.weights import by_lhs, is_one

_BARE_VALUE = re.compile(r"(?a)(?!(True|False|None)$)[a-zA-Z]\w*")
_COLLECTIONS = {
    featstruct.FeatureValueTuple: ("(", ", ", ")"),
    featstruct.FeatureValueConcat: ("(", " + ", ")"),
    featstruct.FeatureValueSet: ("{", ", ", "}"),
    featstruct.FeatureValueUnion: ("{", " + ", "}"),
}


def write_grammar(grammar: CFG, path: FilePath | None = None) -> str:
    """Text that `read_grammar` reads back equal. With a path, it is also saved.

    NLTK reads the text too, unless a label, word or pattern lies outside its syntax.

    >>> print(write_grammar(CFG.fromstring("S -> 'a' S | ")), end="")
    %start S
    S -> 'a' S
    S ->
    """
    lines = _feature_lines if isinstance(grammar, FeatureGrammar) else _plain_lines
    text = "\n".join(lines(grammar)) + "\n"
    if path is not None:
        write_text(path, text)
    return text


def _plain_lines(grammar: CFG) -> list[str]:
    require_cfg(grammar)
    productions = grammar.productions()
    rules = [(rule.lhs(), *rule.rhs()) for rule in productions]
    symbols = {grammar.start()}.union(*rules)
    spelling = {symbol: _nltk_spelling(symbol) for symbol in symbols}
    labels = {symbol for symbol in symbols if isinstance(symbol, Nonterminal)}
    helpers = sorted(written.spell(label) for label in labels if is_helper(label))
    weighted = productions if is_weighted(grammar) else []
    weights = [(rule.lhs(), float(rule.prob())) for rule in weighted]
    off = [total for total in map(sum, by_lhs(weights).values()) if not is_one(total)]
    # Any of these might be taken for another notation.
    odd = [helpers, "" in symbols, patterns.patterns_among(symbols), labels == symbols]
    odd += [labels - {lhs for lhs, *_ in rules}, any(w > 1 for _, w in weights)]
    lines = ["# format: nltk"] if any(odd) else []
    if not {"", *empty.MARKS}.isdisjoint(spelling.values()):
        spelling = {symbol: written.spell(symbol) for symbol in symbols}
        lines = ["# format: escaped"]
    if helpers:
        lines.append(f"# helpers: {' '.join(helpers)}")
    if off:
        lines.append(f"# weights: {'scores' if max(off) > 1 else 'probabilities'}")
    lines.append(f"%start {spelling[grammar.start()]}")
    # NLTK reads no exponents, nor any weight above 1.
    ends = [f" [{Decimal(repr(w)):f}]" if w <= 1 else f" [{w!r}]" for _, w in weights]
    for rule, end in zip(rules, ends or [""] * len(rules), strict=True):
        lhs, *rhs = map(spelling.__getitem__, rule)
        lines.append(" ".join([lhs, "->", *rhs]) + end)
    return lines


def _nltk_spelling(symbol: Hashable) -> str:
    """Empty where NLTK's syntax has none."""
    if isinstance(symbol, Nonterminal):
        name = symbol.symbol()
        is_name = isinstance(name, str) and re.fullmatch(NLTK_NAME, name)
        return name if is_name and name[0] != "/" else ""  # a pattern begins so
    if isinstance(symbol, re.Pattern):
        text = patterns.write_pattern(symbol)
        is_whole = re.fullmatch(patterns.WRITTEN, text) and text.isprintable()
        reads_back = is_whole and patterns.parts_of(text)[0] == symbol.pattern
        return text if reads_back and not re.fullmatch(NLTK_NAME, text) else ""
    if not isinstance(symbol, str) or re.search("[\r\n\ud800-\udfff]", symbol):
        return ""
    return next((quote + symbol + quote for quote in "'\"" if quote not in symbol), "")


def _feature_lines(grammar: FeatureGrammar) -> list[str]:
    """They are read back, so that what the syntax cannot hold is refused."""
    rules = [[grammar.start()], *([p.lhs(), *p.rhs()] for p in grammar.productions())]
    for rule in rules:
        rule[:] = [as_category(s) if isinstance(s, Nonterminal) else s for s in rule]
    (start,), *others = (list(map(_feature_spelling, rule)) for rule in rules)
    lines = [f"%start {start}", *(" ".join([lhs, "->", *rhs]) for lhs, *rhs in others)]
    try:
        read_features(numbered_lines(lines, ""), draft := Draft(), literal=True)
        read = [[draft.start], *([rule.lhs, *rule.rhs] for rule in draft.rules)]
        wrong = [k for k, rule in enumerate(rules) if repr(rule) != repr(read[k])]
    except GrammarError as error:
        wrong = [error.line - 1]
    if wrong:
        raise ValueError(f"NLTK's syntax for features cannot hold {lines[wrong[0]]}")
    return ["# format: features", *lines]


def _feature_spelling(symbol: Any) -> str:
    if isinstance(symbol, re.Pattern):
        return patterns.write_pattern(symbol)
    if not isinstance(symbol, FeatDict):
        return f'"{symbol}"' if "'" in str(symbol) else f"'{symbol}'"
    return _Speller(symbol).structure(symbol).removesuffix("[]") or "[]"


class _Speller:
    def __init__(self, category: Any) -> None:
        self.uses = Counter([id(category)])
        for part in category.walk():
            self.uses.update(map(id, part.values() if isinstance(part, dict) else part))
        self.tags: dict[int, int] = {}

    def structure(self, value: Any) -> str:
        tag = ""
        if self.uses[id(value)] > 1:
            tag = f"({self.tags.setdefault(id(value), len(self.tags) + 1)})"
        if not isinstance(value, FeatDict):
            return f"{tag}[{', '.join(map(self.value, value))}]"
        arcs = dict(value)
        is_name = re.fullmatch(r"\??[\w-]+", str(name := arcs.get(TYPE)))
        name = arcs.pop(TYPE) if is_name and isinstance(name, str | Variable) else ""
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
        is_bare = isinstance(value, str) and _BARE_VALUE.fullmatch(value)
        return str(value) if is_bare or isinstance(value, Variable) else repr(value)
