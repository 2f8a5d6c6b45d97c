"""Any context-free grammar as numbered states and rules of at most two children."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from nltk.grammar import CFG, Nonterminal, Production

from nltk_cky.engine.sentence import OpenLexicon, Seeds
from nltk_cky.grammar.case import Case, IgnoredCase
from nltk_cky.grammar.graphs import components, derivable, is_cycle
from nltk_cky.grammar.helpers import Helper
from nltk_cky.grammar.kinds import is_weighted, require_cfg
from nltk_cky.grammar.overlaps import Separation
from nltk_cky.native.lazy import lazy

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


_make: Any = tuple.__new__  # twice as fast as calling the class of a named tuple


def _links(rules: list[Any], nullable: set[int]) -> list[Link]:
    links = []
    for number, rule in enumerate(rules):
        parent, children = rule[0], rule[1]
        if len(children) == 1:
            links.append(_make(Link, (children[0], parent, number, None, False)))
        elif children and nullable:
            left, right = children
            if right in nullable:
                links.append(Link(left, parent, number, right))
            if left in nullable:
                links.append(Link(right, parent, number, left, sibling_first=True))
    return links


def _probability(production: Production) -> float:
    probability = production.prob()
    if not 0 <= probability < math.inf:
        raise ValueError(f"The weight of {production} is not a probability.")
    return float(probability)


class _Numbering:
    """A new symbol is added to a list, and gets its place there."""

    def __init__(self, symbols: list[Any]) -> None:
        self.symbols = symbols
        self.by_name: dict[Hashable, int] = {}  # a Nonterminal is slow to hash
        self.others: dict[Hashable, int] = {}

    def number(self, symbol: Any) -> int:
        if type(symbol) is Nonterminal:
            number = self.by_name.setdefault(symbol._symbol, len(self.symbols))
        else:
            number = self.others.setdefault(symbol, len(self.symbols))
        if number == len(self.symbols):
            self.symbols.append(symbol)
        return number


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
    lexicon: dict[Hashable, Seeds]
    rules: list[Rule]
    labels: list[Any]  # by state: that of its node in a tree, or `NO_NODE`
    case = Case()
    # By rule that begins with a word: how many rules for that word alone precede it.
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
        has_patterns = re.Pattern in map(type, [*self.lexicon, *self.symbols])
        if has_patterns and splits_patterns:
            separated = Separation(productions).productions
            draft = self._add_productions(grammar.start(), separated)
        self.size = len(self.symbols)
        self._renumber_symbols(self.arrange(draft))
        self.sort_states()
        for state in self._first_uses:
            if state not in self.nonterminal_states and state not in self.prefix_states:
                self.lexicon.setdefault(self.symbols[state], {})[state] = 1.0
        if has_patterns or ignore_case:
            self.lexicon = OpenLexicon(self.lexicon, self.weighted, self.case)

    def _add_productions(
        self, start: Nonterminal, productions: list[Production]
    ) -> list[DraftRule]:
        lexicon: dict[Hashable, Seeds] = {}
        self.symbols, self.lexicon = [], lexicon
        words_before = self.words_before = {}
        rules: list[DraftRule] = []
        states = _Numbering(self.symbols)
        self.start, weighted = states.number(start), self.weighted
        prefixes: dict[tuple[int, ...], int] = {}
        known: dict[tuple[int, tuple[int, ...]], int] = {}
        for production in productions:
            lhs, rhs = production._lhs, production._rhs  # as NLTK's grammars do
            if not isinstance(lhs, Nonterminal):
                raise TypeError(f"The left side of {production} is not a Nonterminal.")
            probability = _probability(production) if weighted else 1.0
            parent = states.number(lhs)
            if len(rhs) == 1 and not isinstance(rhs[0], Nonterminal):
                seeds = lexicon.setdefault(rhs[0], {})
                seeds[parent] = (
                    seeds.get(parent, 0.0) + probability if weighted else 1.0
                )
                continue
            children = tuple([states.number(symbol) for symbol in rhs])
            if len(children) > 2:
                children = self._binarized(children, prefixes, rules)
            number = known.setdefault((parent, children), len(rules))
            if number == len(rules):
                rules.append((parent, children, probability, production))
                if rhs and not isinstance(rhs[0], Nonterminal):
                    words_before[number] = len(lexicon.get(rhs[0], ()))
            elif weighted:
                _, _, earlier, first = rules[number]
                rules[number] = parent, children, earlier + probability, first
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

    def arrange(self, draft: list[DraftRule]) -> dict[int, int]:
        """Finds links and cycles, makes the rules, and gives the new state numbers."""
        nullable: set[int] = set()
        if () in [rule[1] for rule in draft]:
            nullable = derivable([rule[:2] for rule in draft])
        below: dict[int, list[int]] = {}
        for link in _links(draft, nullable):
            below.setdefault(link[1], []).append(link[0])
        self.cycles: list[range] = []
        new: dict[int, int] = {}
        for group in components(sorted(set().union(*below.values())), below):
            if is_cycle(group, below):
                self.cycles.append(range(len(new), len(new) + len(group)))
            for state in group:
                new[state] = len(new)
        for state in range(self.size):
            new.setdefault(state, len(new))
        self.start = new[self.start]
        self.nullable = {new[state] for state in nullable}
        self.rules = [
            _make(
                Rule, (new[parent], tuple([new[c] for c in children]), weight, source)
            )
            for parent, children, weight, source in draft
        ]
        self.links = _links(self.rules, self.nullable)
        return new

    def _renumber_symbols(self, new: dict[int, int]) -> None:
        symbols, lexicon = self.symbols, self.lexicon
        self._first_uses = [new[old] for old in range(self.size)]
        self.symbols = [symbols[old] for old in new]
        for word, seeds in lexicon.items():
            lexicon[word] = {new[state]: weight for state, weight in seeds.items()}

    def sort_states(self) -> None:
        """By the kinds of their symbols. A state is shown if it can label a tree."""
        nonterminals, helpers, prefixes = set(), set(), set()
        labels = self.labels = [NO_NODE] * self.size
        for state, symbol in enumerate(self.symbols):
            if type(symbol) is Prefix:
                prefixes.add(state)
            elif isinstance(symbol, Nonterminal):
                nonterminals.add(state)
                name = symbol.symbol()
                if isinstance(name, Helper):
                    helpers.add(state)
                else:
                    labels[state] = name
        self.nonterminal_states, self.prefix_states = nonterminals, prefixes
        self.helpers, self.shown_states = helpers, nonterminals - helpers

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

    def binder(self) -> Any:
        """With features: tells apart edges of NLTK's chart that have one rule."""
        return None

    @lazy
    def word_classes(self) -> list[int]:
        return sorted(self.shown_states & set().union(*self.lexicon.values()))

    @lazy
    def states(self) -> dict[Hashable, int]:
        """By symbol, in the order in which the grammar first uses them."""
        pairs = [(self.symbols[state], state) for state in self._first_uses]
        return {symbol: state for symbol, state in pairs if type(symbol) is not Prefix}

    @lazy
    def state_of_label(self) -> dict[Hashable, int]:
        return {
            symbol.symbol(): state
            for symbol, state in self.states.items()
            if isinstance(symbol, Nonterminal)
        }

    @lazy
    def helper_rules(self) -> dict[tuple[int, ...], list[tuple[int, int]]]:
        """By right side, the helpers that have it, each with its rule."""
        found = defaultdict(list)
        for (parent, rhs), rule in self.rule_of_production.items():
            if parent in self.helpers:
                found[rhs].append((parent, rule))
        return dict(found)

    @lazy
    def longest_rule(self) -> int:
        return max((len(rhs) for _, rhs in self.rule_of_production), default=0)

    @lazy
    def rule_of_production(self) -> dict[tuple[int, tuple[int, ...]], int]:
        """The rule that completes each production, by its states."""
        return {
            (rule.parent, tuple(self.states[part] for part in rule.production.rhs())): n
            for n, rule in enumerate(self.rules)
            if rule.production is not None
        }
