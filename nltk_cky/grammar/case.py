"""Whether the case of a word matters to a parser."""

import re
from collections.abc import Hashable, Sequence

from nltk.grammar import Production

from nltk_cky.grammar.building import with_rhs
from nltk_cky.grammar.patterns import Pattern, patterns_among
from nltk_cky.text.case import caseless, folded


class Case:
    """Case matters, so everything stays as it is."""

    is_ignored = False

    def terminal(self, symbol: Hashable) -> Hashable:
        """What the parser has in place of a symbol of the grammar."""
        return symbol

    def spelling(self, token: Hashable) -> Hashable:
        """Under which a token of the input is looked up."""
        return token

    def matches(self, pattern: Pattern, token: str) -> bool:
        return pattern.fullmatch(token) is not None

    def productions(self, given: list[Production]) -> list[Production]:
        return given


class IgnoredCase(Case):
    """The grammar's first spelling of a word stands for all others.

    Rules that differ only in case become duplicates, and so give one tree.
    """

    is_ignored = True

    def __init__(self, productions: Sequence[Production]) -> None:
        symbols = [symbol for rule in productions for symbol in rule.rhs()]
        words = [symbol for symbol in symbols if isinstance(symbol, str)]
        self.words = {folded(word): word for word in reversed(words)}
        self.patterns = {p: caseless(p) for p in patterns_among(symbols)}
        self.caseless = set(self.patterns.values())

    def terminal(self, symbol: Hashable) -> Hashable:
        if isinstance(symbol, re.Pattern):
            return self.patterns.get(symbol, symbol)
        if isinstance(symbol, str):
            return self.words.get(folded(symbol), symbol)
        return symbol

    def spelling(self, token: Hashable) -> Hashable:
        if not isinstance(token, str):
            return token
        plain = folded(token)
        if plain in self.words:
            return self.words[plain]
        # Folded, `Maße` may match more patterns than it does as it stands.
        if not token.isascii() and self._matching(plain) > self._matching(token):
            return plain
        return token

    def _matching(self, token: str) -> set[Pattern]:
        return {pattern for pattern in self.caseless if pattern.fullmatch(token)}

    def matches(self, pattern: Pattern, token: str) -> bool:
        """`Straße` matches /.{6}/ as it stands, and /strasse/ once it is folded.

        The parts into which rival patterns are split must share no token, so they see
        only its `spelling`.
        """
        if pattern.fullmatch(token):
            return True
        may_differ = not token.isascii() and pattern in self.caseless
        return may_differ and pattern.fullmatch(folded(token)) is not None

    def productions(self, given: list[Production]) -> list[Production]:
        return [with_rhs(rule, list(map(self.terminal, rule.rhs()))) for rule in given]
