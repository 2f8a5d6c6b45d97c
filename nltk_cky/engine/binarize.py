"""Any context-free grammar as numbered states and rules of at most two children."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import Any, NamedTuple

from nltk.grammar import CFG, Nonterminal, Production

from nltk_cky.engine.sentence import OpenLexicon, Seeds
from nltk_cky.grammar.case import Case, IgnoredCase
from nltk_cky.grammar.graphs import components, derivable, is_cycle
from nltk_cky.grammar.helpers import is_helper
from nltk_cky.grammar.kinds import is_weighted, require_cfg
from nltk_cky.grammar.overlaps import Separation
from nltk_cky.grammar.patterns import patterns_among

NO_NODE = object()  # in place of a label: the children join those of the parent


class Rule(NamedTuple):
    parent: int
    children: tuple[int, ...]
    probability: float
    production: Production | None  # None where the parent is a prefix


# A `Rule` before its states have their final numbers. A plain tuple is quicker to make.
DraftRule = tuple[int, tuple[int, ...], float, Production | None]


class Link(NamedTuple):
    """A rule that gives `parent` the very span of `child`."""

    child: int
    parent: int
    rule: int
    sibling: int | None  # the other child, which is empty
    sibling_first: bool = False


class Prefix(NamedTuple):
    """The first symbols of some right-hand side; it marks a state as internal."""

    length: int


def _probability(production: Production) -> float:
    probability = production.prob()
    if not 0 <= probability < math.inf:
        raise ValueError(f"The weight of {production} is not a probability.")
    return float(probability)


class _Numbering(dict[Hashable, int]):
    """A new symbol is added to a list, and gets its place there."""

    def __init__(self, symbols: list[Any]) -> None:
        self.symbols = symbols

    def __missing__(self, symbol: Hashable) -> int:
        self.symbols.append(symbol)
        return self.setdefault(symbol, len(self.symbols) - 1)


class BinaryGrammar:
    """A grammar in the form that the engine runs.

    A state is a nonterminal, a terminal that stands in a longer rule, or a prefix
    of right-hand sides: `A -> B C D` becomes `[B C] -> B C` and `A -> [B C] D`.
    Rules with one terminal alone form the `lexicon`. Unit and empty rules stay.

    States are numbered so that a link never leads to a lower number, except inside
    one of the `cycles`, and the children of links come before all other states.
    Rules keep the order in which the grammar gives them.
    """

    symbols: list[Any]
    states: dict[Hashable, int]
    lexicon: dict[Hashable, Seeds]
    rules: list[Rule]
    case = Case()
    # By rule that begins with a word: how many rules for that word alone come before it.
    words_before: Mapping[int, int] = MappingProxyType({})
    most_trees_in_order = 1_000_000  # by one top rule; NLTK lists no more
    added_start = -1  # with features: the state over the categories that may be a root

    def __init__(
        self, grammar: CFG, ignore_case: bool = False, splits_patterns: bool = True
    ) -> None:
        require_cfg(grammar)
        self.weighted = is_weighted(grammar)
        if ignore_case:
            self.case = IgnoredCase(grammar.productions())
        productions = self.case.productions(grammar.productions())
        draft = self._add_productions(grammar.start(), productions)
        has_patterns = bool(patterns_among([*self.lexicon, *self.states]))
        if has_patterns and splits_patterns:
            separated = Separation(productions).productions
            draft = self._add_productions(grammar.start(), separated)
        self.size = len(self.symbols)
        self._renumber_symbols(self.arrange(draft))
        helpers = filter(is_helper, self.states)
        self.helpers = frozenset(self.states[symbol] for symbol in helpers)
        self.word_classes = sorted(set().union(*self.lexicon.values()) - self.helpers)
        for symbol, state in self.states.items():
            if not isinstance(symbol, Nonterminal):
                self.lexicon.setdefault(symbol, {})[state] = 1.0
        if has_patterns or ignore_case:
            self.lexicon = OpenLexicon(self.lexicon, self.weighted, self.case)

    def _add_productions(
        self, start: Nonterminal, productions: list[Production]
    ) -> list[DraftRule]:
        self.symbols, self.lexicon = [], {}
        words_before = self.words_before = {}
        rules: list[DraftRule] = []
        states = _Numbering(self.symbols)
        self.states, self.start = states, states[start]
        prefixes: dict[tuple[int, ...], int] = {}
        known: dict[tuple[int, tuple[int, ...]], int] = {}
        for production in productions:
            lhs, rhs = production.lhs(), production.rhs()
            if not isinstance(lhs, Nonterminal):
                raise TypeError(f"The left side of {production} is not a Nonterminal.")
            probability = _probability(production) if self.weighted else 1.0
            parent = states[lhs]
            if len(rhs) == 1 and not isinstance(rhs[0], Nonterminal):
                seeds = self.lexicon.setdefault(rhs[0], {})
                seeds[parent] = self._merge(seeds.get(parent, 0.0), probability)
                continue
            children = tuple(map(states.__getitem__, rhs))
            if len(children) > 2:
                children = self._binarized(children, prefixes, rules)
            number = known.setdefault((parent, children), len(rules))
            if number == len(rules):
                rules.append((parent, children, probability, production))
                if rhs and not isinstance(rhs[0], Nonterminal):
                    words_before[number] = len(self.lexicon.get(rhs[0], ()))
            else:
                _, _, earlier, first = rules[number]
                merged = self._merge(earlier, probability)
                rules[number] = parent, children, merged, first
        return rules

    def _binarized(
        self,
        states: tuple[int, ...],
        prefixes: dict[tuple[int, ...], int],
        rules: list[DraftRule],
    ) -> tuple[int, ...]:
        """A prefix and the last state. The rules of new `prefixes` are added."""
        children = states[:2]
        for length in range(2, len(states)):
            if children not in prefixes:
                prefixes[children] = len(self.symbols)
                rules.append((len(self.symbols), children, 1.0, None))
                self.symbols.append(Prefix(length))
            children = (prefixes[children], states[length])
        return children

    def _merge(self, earlier: float, probability: float) -> float:
        return earlier + probability if self.weighted else 1.0

    def _links(self, rules: Sequence[DraftRule]) -> list[Link]:
        links = []
        for number, (parent, children, _, _) in enumerate(rules):
            if len(children) == 1:
                links.append(Link(children[0], parent, number, None))
            elif children and self.nullable:
                left, right = children
                if right in self.nullable:
                    links.append(Link(left, parent, number, right))
                if left in self.nullable:
                    links.append(Link(right, parent, number, left, sibling_first=True))
        return links

    def arrange(self, draft: Sequence[DraftRule]) -> dict[int, int]:
        """Finds links and cycles, makes the rules, and gives the new state numbers."""
        self.nullable: set[int] = set()
        if not all(children for _, children, _, _ in draft):
            self.nullable = derivable(rule[:2] for rule in draft)
        self.cycles: list[range] = []
        below = defaultdict(list)
        for link in self._links(draft):
            below[link.parent].append(link.child)
        order: list[int] = []
        linked = sorted(set().union(*below.values()))
        for group in components([*linked, *range(self.size)], below):
            if is_cycle(group, below):
                self.cycles.append(range(len(order), len(order) + len(group)))
            order += group
        numbers = {old: number for number, old in enumerate(order)}
        new = numbers.__getitem__
        self.start = new(self.start)
        self.nullable = set(map(new, self.nullable))
        make = tuple.__new__  # twice as fast as calling `Rule`
        self.rules = [
            make(Rule, (new(parent), tuple(map(new, children)), weight, production))
            for parent, children, weight, production in draft
        ]
        self.links = self._links(self.rules)
        return numbers

    def _renumber_symbols(self, new: dict[int, int]) -> None:
        self.symbols = [self.symbols[old] for old in new]
        self.states = {symbol: new[state] for symbol, state in self.states.items()}
        self.lexicon = {
            word: {new[state]: probability for state, probability in seeds.items()}
            for word, seeds in self.lexicon.items()
        }

    def production(self, rule: int) -> Production:
        """The user's production that a nonterminal's rule completes."""
        production = self.rules[rule].production
        assert production is not None
        return production

    def production_numbers(self) -> Sequence[int]:
        """By rule that completes a production: a number in the grammar's order."""
        return range(len(self.rules))

    def labeller(self) -> Callable[[list[int]], list[Any]] | None:
        """Where `labels` will not do: gives a label for each rule of a derivation."""
        return None

    @cached_property
    def labels(self) -> list[Any]:
        """By state: the label of its node in a tree, or `NO_NODE`."""
        labels = [NO_NODE] * self.size
        for state in self.shown_states:
            labels[state] = self.symbols[state].symbol()
        return labels

    @cached_property
    def prefix_states(self) -> frozenset[int]:
        return frozenset(n for n, s in enumerate(self.symbols) if isinstance(s, Prefix))

    @cached_property
    def state_of_label(self) -> dict[Hashable, int]:
        return {
            symbol.symbol(): state
            for symbol, state in self.states.items()
            if isinstance(symbol, Nonterminal)
        }

    @cached_property
    def nonterminal_states(self) -> frozenset[int]:
        symbols = enumerate(self.symbols)
        return frozenset(n for n, symbol in symbols if isinstance(symbol, Nonterminal))

    @cached_property
    def shown_states(self) -> frozenset[int]:
        """The nonterminals that can label a tree."""
        return self.nonterminal_states - self.helpers

    @cached_property
    def helper_rules(self) -> dict[tuple[int, ...], list[tuple[int, int]]]:
        """By right side, the helpers that have it, each with its rule."""
        found = defaultdict(list)
        for (parent, rhs), rule in self.rule_of_production.items():
            if parent in self.helpers:
                found[rhs].append((parent, rule))
        return dict(found)

    @cached_property
    def longest_rule(self) -> int:
        return max((len(rhs) for _, rhs in self.rule_of_production), default=0)

    @cached_property
    def rule_of_production(self) -> dict[tuple[int, tuple[int, ...]], int]:
        """The rule that completes each production, by its states."""
        return {
            (rule.parent, tuple(self.states[part] for part in rule.production.rhs())): n
            for n, rule in enumerate(self.rules)
            if rule.production is not None
        }
