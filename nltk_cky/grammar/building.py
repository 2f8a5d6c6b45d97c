"""NLTK's grammar objects, whose tables wait until one is first used.

NLTK's constructor lists the words with which each symbol can begin. That can take
gigabytes, and only its left-corner parsers ever look. Its indexes of the productions
take a quarter of the time that loading does, and our parsers need none of them.
"""

from collections.abc import Hashable, Iterator, MutableMapping, Sequence
from functools import cached_property
from typing import Any, TypeVar

from nltk.grammar import (
    CFG,
    FeatureGrammar,
    Nonterminal,
    ProbabilisticProduction,
    Production,
)

Grammar = TypeVar("Grammar", bound=CFG)

_LONG = 100  # parts of a right side
_INDEXES = "_lhs_index", "_rhs_index", "_empty_index", "_lexical_index"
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
    grammar._calculate_indexes = lambda: None  # hides the method from the constructor
    CFG.__init__(grammar, start, productions, calculate_leftcorners=False)
    del grammar._calculate_indexes
    for name in _INDEXES:
        setattr(grammar, name, _ProductionIndex(grammar, name))
    for name in _LEFT_CORNER_TABLES:
        setattr(grammar, name, _LeftCornerTable(grammar, name))
    if isinstance(grammar, FeatureGrammar):  # which also keeps a list among them
        _add_indexes(grammar)
    return grammar


def with_rhs(rule: Production, rhs: Sequence[Hashable]) -> Production:
    if isinstance(rule, ProbabilisticProduction):
        return ProbabilisticProduction(rule.lhs(), rhs, prob=rule.prob())
    return Production(rule.lhs(), rhs)


def _add_indexes(grammar: CFG) -> None:
    """They are built aside, so that no other thread sees them half done."""
    scratch = object.__new__(type(grammar))
    scratch._productions = grammar.productions()
    long_rules = [rule for rule in grammar.productions() if len(rule) > _LONG]
    for rule in long_rules:
        rule._rhs = _HashedOnce(rule.rhs())
    scratch._calculate_indexes()
    for rule in long_rules:
        rule._rhs = tuple(rule.rhs())
    vars(grammar).update(vars(scratch))


class _HashedOnce(tuple[Any, ...]):
    """A right side. NLTK's index of words hashes it again for each word in it."""

    @cached_property
    def known_hash(self) -> int:
        return super().__hash__()

    def __hash__(self) -> int:
        return self.known_hash


class _StandIn(MutableMapping[Any, Any]):
    """Takes the place of one of NLTK's tables until any of its kind is used."""

    def __init__(self, grammar: CFG, name: str) -> None:
        self.grammar, self.name = grammar, name

    def calculate(self) -> None:
        raise NotImplementedError

    def table(self) -> MutableMapping[Any, Any]:
        if isinstance(getattr(self.grammar, self.name), _StandIn):
            self.calculate()
        table = getattr(self.grammar, self.name)
        return {} if table is None else table

    def __getitem__(self, symbol: Any) -> Any:
        return self.table()[symbol]

    def __setitem__(self, symbol: Any, value: Any) -> None:
        self.table()[symbol] = value

    def __delitem__(self, symbol: Any) -> None:
        del self.table()[symbol]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.table())

    def __len__(self) -> int:
        return len(self.table())


class _ProductionIndex(_StandIn):
    def calculate(self) -> None:
        _add_indexes(self.grammar)


class _LeftCornerTable(_StandIn):
    def calculate(self) -> None:
        self.grammar._calculate_leftcorners()
