"""`write_grammar`."""

import re
from collections.abc import Hashable
from decimal import Decimal

from nltk.grammar import CFG, FeatureGrammar, Nonterminal

from nltk_cky.files import FilePath, write_text
from nltk_cky.grammar import patterns
from nltk_cky.grammar.helpers import is_helper
from nltk_cky.grammar.kinds import is_weighted, require_cfg
from nltk_cky.notations import escaped
from nltk_cky.notations.feature_writer import feature_text
from nltk_cky.notations.lines import NLTK_NAME
from nltk_cky.notations.rules import empty


def write_grammar(grammar: CFG, path: FilePath | None = None) -> str:
    """Text that `read_grammar` reads back equal. With a path, it is also saved.

    NLTK reads the text too, unless a label, word or pattern lies outside its syntax.

    >>> print(write_grammar(CFG.fromstring("S -> 'a' S | ")), end="")
    %start S
    S -> 'a' S
    S ->
    """
    has_features = isinstance(grammar, FeatureGrammar)
    text = feature_text(grammar) if has_features else _plain_text(grammar)
    if path is not None:
        write_text(path, text)
    return text


def _plain_text(grammar: CFG) -> str:
    require_cfg(grammar)
    rules = [(rule.lhs(), *rule.rhs()) for rule in grammar.productions()]
    symbols = {grammar.start()}.union(*rules)
    spelling = {symbol: _nltk_spelling(symbol) for symbol in symbols}
    labels = {symbol for symbol in symbols if isinstance(symbol, Nonterminal)}
    helpers = sorted(escaped.spell(label) for label in labels if is_helper(label))
    lines = []
    if not all(spelling.values()) or not empty.MARKS.isdisjoint(spelling.values()):
        spelling = {symbol: escaped.spell(symbol) for symbol in symbols}
        lines.append("# format: escaped")
    elif (
        helpers
        or "" in symbols
        or patterns.patterns_among(symbols)
        or labels - {lhs for lhs, *_ in rules}
        or labels == symbols
    ):
        lines.append("# format: nltk")  # so that nothing is taken for another notation
    if helpers:
        lines.append(f"# helpers: {' '.join(helpers)}")
    lines.append(f"%start {spelling[grammar.start()]}")
    weighted = is_weighted(grammar)
    for production, (lhs, *rhs) in zip(grammar.productions(), rules, strict=True):
        fields = [spelling[lhs], "->", *map(spelling.__getitem__, rhs)]
        if weighted:
            # NLTK reads no exponents.
            fields.append(f"[{Decimal(repr(float(production.prob()))):f}]")
        lines.append(" ".join(fields))
    return "\n".join(lines) + "\n"


def _nltk_spelling(symbol: Hashable) -> str:
    """Empty where NLTK's syntax has none."""
    if isinstance(symbol, Nonterminal):
        name = symbol.symbol()
        return name if isinstance(name, str) and re.fullmatch(NLTK_NAME, name) else ""
    if isinstance(symbol, re.Pattern):
        text = patterns.write_pattern(symbol)
        is_whole = re.fullmatch(patterns.WRITTEN, text) and text.isprintable()
        reads_back = is_whole and patterns.parts_of(text)[0] == symbol.pattern
        return text if reads_back and not re.fullmatch(NLTK_NAME, text) else ""
    if not isinstance(symbol, str) or re.search("[\r\n\ud800-\udfff]", symbol):
        return ""
    return next((quote + symbol + quote for quote in "'\"" if quote not in symbol), "")
