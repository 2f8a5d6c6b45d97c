"""One step of a rule at a time, on records that can be hashed.

Bindings and categories are both records. Each unifier has its own kind.
"""

from typing import Any

from nltk.featstruct import FeatDict

from nltk_cky.features import terms
from nltk_cky.features.rules import Rule
from nltk_cky.native.buffers import IntList


class Unifier:
    """For any values, through NLTK. The features `left_out` are not seen."""

    def __init__(self, left_out: frozenset[Any]) -> None:
        self.left_out = left_out
        self.decoder: Any = terms.unpacked
        self.no_bindings: Any = terms.packed({})
        self.patterns: dict[Rule, list[Any]] = {}
        self.clashes = self.work = 0

    def pattern(self, rule: Rule, dot: int) -> Any:
        """The symbol at the dot. After the last one comes the left side."""
        patterns = self.patterns.get(rule)
        if patterns is None:
            patterns = self.patterns[rule] = [None] * (len(rule.rhs) + 1)
        if patterns[dot] is None:
            symbol = rule.rhs[dot] if dot < len(rule.rhs) else rule.lhs
            patterns[dot] = self.encode(terms.without(symbol, self.left_out))
        return patterns[dot]

    def encode(self, symbol: FeatDict) -> Any:
        return symbol

    def match(
        self, rule: Rule, dot: int, bindings: Any, category: Any, tolerance: int
    ) -> Any:
        """The new bindings, or None after more than `tolerance` clashes.

        A variable that meets two values is freed, so one mistake clashes only once.
        """
        pattern, clashes = self.pattern(rule, dot), terms.Clashes(tolerance)
        bindings = terms.unpacked(bindings)
        forgive = clashes if tolerance else None
        found = terms.match(pattern, category, bindings, rule.variables(), forgive)
        self.clashes = len(clashes.paths)
        self.work += 6_000_000
        if found is None:
            return None
        terms.free(pattern, clashes.paths, found)
        return terms.packed(found)

    def finish(self, rule: Rule, bindings: Any) -> Any:
        """The category of the left side."""
        lhs = self.pattern(rule, len(rule.rhs))
        category = terms.bind(lhs, terms.unpacked(bindings))
        category = terms.substituted(category, {})  # which reduces expressions
        category.freeze()
        return category

    def bytes_in(self, record: Any) -> int:
        """An estimate."""
        return 100 * len(repr(record))

    def load_symbol(self, rule: Rule | None, dot: int, record: Any) -> bool:
        """Makes ready to `sign` a category, or the symbol that a rule waits for.

        False if it has no signature.
        """
        return False

    def sign(self, kind: int, signatures: IntList, first: int) -> None:
        """Writes its atomic values from `first` on, each feature in its own slot."""
