"""NLTK's grammar objects, built in linear time.

NLTK's constructor lists the words with which each symbol can begin. That can take
gigabytes, and only its left-corner parsers ever look.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, TypeVar

from nltk.grammar import CFG, Nonterminal, Production

Grammar = TypeVar("Grammar", bound=CFG)

_LONG = 100  # parts of a right side
_LEFT_CORNER_TABLES = (
    "_leftcorners",
    "_leftcorner_parents",
    "_leftcorner_words",
    "_immediate_leftcorner_categories",
    "_immediate_leftcorner_words",
)


def new_grammar(
    kind: type[Grammar], start: Nonterminal, productions: list[Production]
) -> Grammar:
    """A `CFG`, `FeatureGrammar` or `PCFG`, whose probabilities need not sum to 1."""
    grammar = object.__new__(kind)
    long_rules = [rule for rule in productions if len(rule) > _LONG]
    for rule in long_rules:
        rule._rhs = _HashedOnce(rule.rhs())
    CFG.__init__(grammar, start, productions, calculate_leftcorners=False)
    for rule in long_rules:
        rule._rhs = tuple(rule.rhs())
    for name in _LEFT_CORNER_TABLES:
        setattr(grammar, name, _LeftCornerTable(grammar, name))
    return grammar


class _HashedOnce(tuple[Any, ...]):
    """A right side. NLTK's constructor hashes it again for each word in it."""

    @cached_property
    def known_hash(self) -> int:
        return super().__hash__()

    def __hash__(self) -> int:
        return self.known_hash


class _LeftCornerTable(Mapping[Any, Any]):
    """Stands in for one of NLTK's tables until any of them is first used."""

    def __init__(self, grammar: CFG, name: str) -> None:
        self.grammar, self.name = grammar, name

    def table(self) -> Mapping[Any, Any]:
        if getattr(self.grammar, self.name) is self:
            self.grammar._calculate_leftcorners()
        return getattr(self.grammar, self.name) or {}

    def __getitem__(self, symbol: Any) -> Any:
        return self.table()[symbol]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.table())

    def __len__(self) -> int:
        return len(self.table())
