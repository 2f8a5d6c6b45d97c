"""The plain grammar that the instances of rules in one sentence make."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from nltk.grammar import Production, is_nonterminal

from nltk_cky.engine.binarize import NO_NODE, BinaryGrammar, DraftRule, Prefix
from nltk_cky.features import terms
from nltk_cky.features.bindings import Binder
from nltk_cky.features.labels import Labeller, Style
from nltk_cky.features.network import Network
from nltk_cky.features.rules import Rule
from nltk_cky.features.search import Ways
from nltk_cky.native.budget import Budget
from nltk_cky.native.lazy import lazy

_MOST_MEANINGS_IN_ORDER = 2_000  # since all must be computed before the first tree
_TOP = Production(None, [None])


class Instance(NamedTuple):
    """A rule with its bindings: one of NLTK's complete edges, without the span."""

    rule: Rule
    bindings: Any


class InstanceGrammar(BinaryGrammar):
    """Its nonterminals are categories. Its start symbol is a helper, with a unit rule
    to each category that unifies with the grammar's own.

    Categories are decoded only when they are asked for: counting needs none.
    """

    weighted = False

    def __init__(
        self,
        network: Network,
        roots: list[int],
        ways: Ways,
        style: Style,
        budget: Budget,
    ) -> None:
        self.style, self.decode = style, network.unifier.decoder
        self.left_out, self.root = network.unifier.left_out, network.rules.root
        self._productions: dict[int, Production] = {}
        self.remembered = network.remembered
        draft = _Draft(network, ways, self._bound, budget)
        self.start = 0
        self.instances = draft.finish(roots)  # by rule; None for a prefix or the root
        self.size = draft.size
        new = self.arrange(draft.rules)
        self.added_start, self.helpers = self.start, {self.start}
        if self.left_out:
            self.most_trees_in_order = _MOST_MEANINGS_IN_ORDER
        self.word_states = {kind: new[state] for kind, state in draft.words.items()}
        self.nonterminal_states = {new[state] for state in draft.categories}
        self.shown_states = self.nonterminal_states - self.helpers
        others = self.nonterminal_states.union(self.word_states.values())
        self.prefix_states = set(range(self.size)) - others

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"remembered": {}}

    def production_numbers(self) -> list[int]:
        return [instance.rule.number if instance else 0 for instance in self.instances]

    def labeller(self) -> Labeller:
        return Labeller(self)

    def binder(self) -> Binder:
        return Binder(self)

    def rule_of(self, rule: int) -> Rule:
        instance = self.instances[rule]
        assert instance is not None
        return instance.rule

    def label(self, rule: int) -> Any:
        """The left side of a rule's instance, without the features left out."""
        instance = self.instances[rule]
        label = self.remembered.get(instance)
        if label is None:
            assert instance is not None
            label = self._shown(instance.rule.lhs)
            if instance.rule.categories() or not label.frozen():
                (label,) = self._bind([label], instance)
            self.remembered[instance] = label
        return label

    def production(self, rule: int) -> Production:
        if rule not in self._productions:
            instance = self.instances[rule]
            if instance is None:
                rhs = [self.symbols[self.rules[rule].children[0]]]
                lhs = self.root.lhs
            else:
                rhs = self._bind(list(map(self._shown, instance.rule.rhs)), instance)
                lhs = self.label(rule)
            self._productions[rule] = Production(lhs, rhs)
        return self._productions[rule]

    @lazy
    def symbols(self) -> list[Any]:  # type: ignore[override]
        symbols: list[Any] = [None] * self.size
        for state in self.prefix_states:
            symbols[state] = Prefix(0)
        symbols[self.start] = self.root.lhs
        for number, rule in enumerate(self.rules):
            if symbols[rule.parent] is None:
                symbols[rule.parent] = self.label(number)
        return symbols

    @lazy
    def labels(self) -> list[Any]:  # type: ignore[override]
        symbols = enumerate(self.symbols)
        return [own if n in self.shown_states else NO_NODE for n, own in symbols]

    def _shown(self, symbol: Any) -> Any:
        return terms.without(symbol, self.left_out)

    def _bind(self, symbols: list[Any], instance: Instance) -> list[Any]:
        rule, bindings = instance.rule, {}
        if rule.categories():
            bindings = self.decode(instance.bindings, rule.variables())
        bound = [terms.bind(symbol, bindings) for symbol in symbols]
        for symbol in filter(is_nonterminal, bound):
            symbol.freeze()
        return bound

    def _bound(self, instance: Instance) -> Hashable:
        return tuple(self._bind([instance.rule.lhs, *instance.rule.rhs], instance))


class _Draft:
    """Numbers the nodes. A state with one way to be built needs none of its own."""

    def __init__(
        self,
        network: Network,
        ways: Ways,
        bound: Callable[[Instance], Hashable],
        budget: Budget,
    ) -> None:
        self.rule_of, self.record_of = network.rule, network.record
        self.kind_of, self.remembered = network.kind_of, network.remembered
        self.ways, self.bound = ways, bound
        self.budget = budget
        self.rules: list[DraftRule] = []
        self.instances: list[Instance | None] = []
        self.states: dict[Hashable, int] = {}
        self.words: dict[int, int] = {}
        self.categories, self.size = [0], 1

    def finish(self, roots: list[int]) -> list[Instance | None]:
        ways, rule_of = self.ways, self.rule_of
        categories, prefixes = [], []
        for node in ways:
            if rule_of[node] is None:
                state = self.new_state(node)
                if self.record_of[node] is None:
                    self.words[self.kind_of(node)] = state
                else:
                    self.categories.append(state)
                    categories.append(node)
        for node, own in ways.items():
            if rule_of[node] is not None and self.kind_of(node) >= 0:
                before, child = next(iter(own))
                if before < 0 and len(own) == 1:
                    self.states[node] = self.states[child]
                else:
                    self.new_state(node)
                    prefixes.append(node)
        for node in prefixes:
            for way in ways[node]:
                self.add(self.states[node], self.children(way))
        for node in categories:
            self.add_category(node)
            self.budget.spend(5000, 500 * len(self.rules))
        for node in dict.fromkeys(roots):  # one category can cover several lengths
            self.rules.append((0, (self.states[node],), 1.0, _TOP))
            self.instances.append(None)
        return self.instances

    def new_state(self, key: Hashable) -> int:
        self.states[key] = self.size
        self.size += 1
        return self.size - 1

    def children(self, way: tuple[int, int]) -> tuple[int, ...]:
        return tuple([self.states[node] for node in way if node >= 0])

    def add(
        self, parent: int, children: tuple[int, ...], instance: Instance | None = None
    ) -> None:
        production = None if instance is None else instance.rule.production()
        self.rules.append((parent, children, 1.0, production))
        self.instances.append(instance)

    def instance(self, state: int) -> Instance:
        return Instance(self.rule_of[state], self.record_of[state])

    def add_category(self, node: int) -> None:
        finished = tuple([state for state, _ in self.ways[node]])
        for twins in self.twins_among(finished):
            if len(twins) == 1:
                ways = [self.children(way) for way in self.ways[twins[0]]]
            else:
                ways = self.joined(twins)
            if len(ways) > 1:
                state = self.new_state(twins[0])
                for children in ways:
                    self.add(state, children)
                ways = [(state,)]
            self.add(self.states[node], ways[0], self.instance(twins[0]))

    def twins_among(self, finished: tuple[int, ...]) -> list[list[int]]:
        """Groups the states whose bindings make their rules equal. To NLTK they are
        one edge: `NP[NUM=?n] -> N[NUM=?n]` and `NP[NUM=pl] -> N[NUM=pl]`, say."""
        if len(finished) == 1:
            return [list(finished)]
        if known := self.remembered.get(finished):
            return known
        by_shape = defaultdict(list)
        found: list[list[int]] = []
        for state in sorted(finished, key=lambda state: self.rule_of[state].number):
            by_shape[self.rule_of[state].shape()].append(state)
        for alike in by_shape.values():
            rules = dict.fromkeys([self.rule_of[state] for state in alike])
            if len(rules) > 1:  # of a rule that is given twice, the first stands
                firsts = {rule.production(): rule for rule in reversed(rules)}
                rules = dict.fromkeys(firsts.values())
            groups = defaultdict(list)
            for state in alike:
                if self.rule_of[state] in rules:
                    key = len(rules) > 1 and self.bound(self.instance(state))
                    groups[key or state].append(state)
            found += groups.values()
        self.remembered[finished] = found
        return found

    def joined(self, twins: list[int]) -> list[tuple[int, ...]]:
        """Each sequence of children that any of the twins has, once."""
        pending: list[tuple[int, tuple[int, ...]]] = [(state, ()) for state in twins]
        sequences: dict[tuple[int, ...], None] = {}
        for state, rest in pending:
            for before, child in self.ways[state]:
                sequence = (self.states[child], *rest) if child >= 0 else rest
                if before < 0:
                    sequences[sequence] = None
                else:
                    pending.append((before, sequence))
            self.budget.check(500 * len(pending))
        return list(map(self.binarized, sequences))

    def binarized(self, sequence: tuple[int, ...]) -> tuple[int, ...]:
        children = sequence[:2]
        for child in sequence[2:]:
            if children not in self.states:
                self.add(self.new_state(children), children)
            children = self.states[children], child
        return children
