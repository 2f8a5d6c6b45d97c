"""`write_grammar`."""

import re
from collections.abc import Hashable
from decimal import Decimal

from nltk.grammar import CFG, Nonterminal

from nltk_cky.grammar.files import escaped
from nltk_cky.grammar.files.arrows import EMPTY_MARKS, NLTK_NAME
from nltk_cky.grammar.kinds import is_weighted, require_cfg
from nltk_cky.textfiles import FilePath, write_text


def write_grammar(grammar: CFG, path: FilePath | None = None) -> str:
    """Text that `read_grammar` reads back equal. With a path, it is also saved.

    NLTK reads the text too, unless a label or word lies outside its syntax.

    >>> print(write_grammar(CFG.fromstring("S -> 'a' S | ")), end="")
    %start S
    S -> 'a' S
    S ->
    """
    require_cfg(grammar)
    rules = [(rule.lhs(), *rule.rhs()) for rule in grammar.productions()]
    symbols = {grammar.start()}.union(*rules)
    spelling = {symbol: _nltk_spelling(symbol) for symbol in symbols}
    lines = []
    if not all(spelling.values()) or not EMPTY_MARKS.isdisjoint(spelling.values()):
        spelling = {symbol: escaped.spell(symbol) for symbol in symbols}
        lines.append("# format: escaped")
    elif all(isinstance(symbol, Nonterminal) for symbol in symbols):
        lines.append("# format: nltk")  # else undefined symbols would be read as words
    lines.append(f"%start {spelling[grammar.start()]}")
    weighted = is_weighted(grammar)
    for production, (lhs, *rhs) in zip(grammar.productions(), rules, strict=True):
        fields = [spelling[lhs], "->", *map(spelling.__getitem__, rhs)]
        if weighted:
            # NLTK reads no exponents.
            fields.append(f"[{Decimal(repr(float(production.prob()))):f}]")
        lines.append(" ".join(fields))
    text = "\n".join(lines) + "\n"
    if path is not None:
        write_text(path, text)
    return text


def _nltk_spelling(symbol: Hashable) -> str:
    """Empty where NLTK's syntax has none."""
    if isinstance(symbol, Nonterminal):
        name = symbol.symbol()
        return name if isinstance(name, str) and re.fullmatch(NLTK_NAME, name) else ""
    if not isinstance(symbol, str) or re.search("[\r\n\ud800-\udfff]", symbol):
        return ""
    return next((quote + symbol + quote for quote in "'\"" if quote not in symbol), "")
