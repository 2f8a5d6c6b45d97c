"""A feature grammar's rules, indexed by the kinds of their symbols.

A *kind* is a number for a word, or for the name before the brackets. Only symbols of
one kind are ever unified, as in NLTK.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable
from functools import cached_property
from itertools import chain, count
from typing import Any

from nltk.featstruct import TYPE, FeatDict
from nltk.grammar import FeatStructNonterminal, FeatureGrammar, Nonterminal, Production
from nltk.sem.logic import Variable

from nltk_cky.engine.sentence import OpenLexicon, Seeds
from nltk_cky.grammar.case import Case, IgnoredCase
from nltk_cky.grammar.kinds import as_category
from nltk_cky.grammar.overlaps import Separation
from nltk_cky.grammar.patterns import patterns_of


class Rule:
    __slots__ = "_production", "_variables", "kind", "kinds", "lhs", "number", "rhs"

    def __init__(
        self, number: int, lhs: Any, rhs: tuple[Any, ...], kind: int, kinds: list[int]
    ) -> None:
        self.number = number
        self.lhs, self.rhs = lhs, rhs
        self.kind, self.kinds = kind, kinds
        self._variables: dict[Variable, None] | None = None
        self._production: Production | None = None

    def categories(self) -> list[Any]:
        """The right side without its words."""
        return [symbol for symbol in self.rhs if isinstance(symbol, FeatDict)]

    def variables(self) -> Collection[Variable]:
        """In the order in which the symbols are matched."""
        if self._variables is None:
            found = (sorted(s.variables()) for s in (*self.categories(), self.lhs))
            self._variables = dict.fromkeys(chain.from_iterable(found))
        return self._variables

    def production(self) -> Production:
        if self._production is None:
            self._production = Production(self.lhs, self.rhs)
        return self._production

    def shape(self) -> tuple[Any, ...]:
        """Rules of different shapes stay different, whatever their variables hold."""
        return *self.kinds, *map(frozenset, (self.lhs, *self.categories()))


class AnyWord:
    """Stands for the word under a tag."""

    def __repr__(self) -> str:
        return "<any word>"


class _Tags(dict[Hashable, int]):
    """A tag is a name, or a whole category. Each gets the rule `tag -> AnyWord`."""

    def __init__(self, rules: "Rules") -> None:
        self.rules = rules

    def get(self, tag: Any, default: Any = None) -> Any:
        name = tag.get(TYPE) if isinstance(tag, FeatDict) else tag
        if name not in self.rules.kinds:
            return default
        category = FeatStructNonterminal(tag if tag is not name else {TYPE: tag})
        if category not in self:
            self.setdefault(category, self.rules.add_tag(category))
        return self[category]

    def __iter__(self) -> Any:
        return iter(self.rules.kinds)


class Rules:
    """It also answers what a `WordReader` asks of a grammar."""

    def __init__(self, grammar: FeatureGrammar, ignore_case: bool = False) -> None:
        self._new_kind = count().__next__
        self.kinds: dict[Hashable, int] = {}
        self.open_kinds: set[int] = set()  # of names that are variables
        self.lexicon: dict[Hashable, Seeds] = {}
        self.by_first: defaultdict[int, list[Rule]] = defaultdict(list)  # -1: empty
        self.case = IgnoredCase(grammar.productions()) if ignore_case else Case()
        productions = self.case.productions(grammar.productions())
        has_patterns = bool(patterns_of(grammar))
        if has_patterns:
            productions = Separation(productions).productions
        self.rules = [
            self._rule(number, production.lhs(), production.rhs())
            for number, production in enumerate(productions)
        ]
        if has_patterns or ignore_case:
            self.lexicon = OpenLexicon(self.lexicon, weighted=False, case=self.case)
        for rule in self.rules:
            self.by_first[rule.kinds[0] if rule.rhs else -1].append(rule)
        self.root = self._rule(-1, grammar.start(), (grammar.start(),))
        self.states: dict[Hashable, int] = {}
        self.state_of_label = _Tags(self)
        self.nonterminal_states: set[int] = set()

    @cached_property
    def word_classes(self) -> list[int]:
        """The tags that an unknown word may take, which have no features."""
        names = {rule.lhs.get(TYPE): None for rule in self.word_rules}
        return list(map(self.state_of_label.get, names))

    @cached_property
    def word_rules(self) -> list[Rule]:
        single = (rule for rule in self.rules if len(rule.rhs) == 1)
        return [rule for rule in single if not rule.categories()]

    def add_tag(self, category: FeatStructNonterminal) -> int:
        word, kind = self._new_kind(), self.kind_of(category.get(TYPE))
        rule = Rule(len(self.rules), category, (AnyWord(),), kind, [word])
        self.by_first[word] = [rule]
        self.nonterminal_states.add(word)
        return word

    def kind_of(self, name: Hashable) -> int:
        kind = self.kinds.get(name)
        if kind is None:
            kind = self.kinds.setdefault(name, self._new_kind())
            if isinstance(name, Variable):
                self.open_kinds.add(kind)
        return kind

    def _rule(self, number: int, lhs: Any, rhs: tuple[Any, ...]) -> Rule:
        if not isinstance(lhs, Nonterminal):
            raise TypeError(
                f"The left side of {Production(lhs, rhs)} is not a Nonterminal."
            )
        lhs = as_category(lhs)
        symbols, kinds = [], []
        for symbol in rhs:
            if isinstance(symbol, Nonterminal):
                symbol = as_category(symbol)
                kinds.append(self.kind_of(dict.get(symbol, TYPE)))
            else:
                if symbol not in self.lexicon:
                    self.lexicon[symbol] = {self._new_kind(): 1.0}
                kinds.extend(self.lexicon[symbol])
            symbols.append(symbol)
        kind = self.kind_of(dict.get(lhs, TYPE))
        return Rule(number, lhs, tuple(symbols), kind, kinds)
