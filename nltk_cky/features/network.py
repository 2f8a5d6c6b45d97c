"""Every category and dotted rule met so far, as integers, and the steps between them.

A *node* is a word, a category, or a state: a rule with a dot and bindings. Nothing
here depends on a sentence, so each unification is done once.
"""

from typing import Any

from nltk.featstruct import TYPE, FeatStruct

from nltk_cky.features import flat
from nltk_cky.features.rules import Rule, Rules
from nltk_cky.features.unifier import Unifier
from nltk_cky.native.buffers import IntList

_BYTES_A_NODE, _BYTES_A_STEP = 400, 100


class Network:
    """With a `tolerance`, a node may stand on that many clashes, which are its cost."""

    def __init__(self, rules: Rules, unifier: Unifier, tolerance: int = 0) -> None:
        self.rules, self.unifier = rules, unifier
        self.tolerance = tolerance
        # Keys and values are numbers, which the garbage collector need not follow.
        self.numbers: dict[int, int] = {}
        self.record_numbers: dict[Any, int] = {}
        self.steps: dict[int, int] = {}
        self.by_first: dict[int, IntList] = {}
        self.remembered: dict[Any, Any] = {}
        self.rule: list[Any] = []
        self.record: list[Any] = []
        self.dot, self.place = IntList(), IntList()
        self.kind, self.cost = IntList(), IntList()
        self.symbols = IntList()
        self.result, self.begun = IntList(), IntList()
        self.signature, self.signatures = IntList(), IntList()
        self.size = 0
        self.root = self.first_state(rules.root)

    def node(
        self, rule: Rule | None, dot: int, place: int, cost: int, record: Any
    ) -> int:
        """For a word or a category, `dot` is -1 and `place` is its kind."""
        new = len(self.record_numbers)
        key = self.record_numbers.setdefault(record, new)
        if key == new and record is not None:
            self.size += self.unifier.bytes_in(record)
        key = (key * (self.tolerance + 1) + cost) << 32 | place << 1 | (dot < 0)
        number = self.numbers.get(key)
        if number is None:
            number = self.numbers[key] = self.dot.size
            self.rule.append(rule)
            self.record.append(record)
            self.dot.append(dot)
            self.place.append(place)
            self.kind.append(place if dot < 0 else self.symbols.at[place])
            self.cost.append(cost)
            self.result.append(-1)
            self.signature.append(-1)
            self.size += _BYTES_A_NODE
        return number

    def kind_of(self, node: int) -> int:
        if not 0 <= node < self.kind.size:
            raise IndexError(f"There is no node {node}.")
        return self.kind.at[node]

    def word(self, kind: int) -> int:
        return self.node(None, -1, kind, 0, None)

    def first_state(self, rule: Rule) -> int:
        place = self.symbols.size
        for kind in rule.kinds:
            self.symbols.append(kind)
        self.symbols.append(-1)
        return self.node(rule, 0, place, 0, self.unifier.no_bindings)

    def waiting_for(self, kind: int) -> IntList:
        """The first states of the rules that begin with this kind."""
        if kind not in self.by_first:
            states = IntList()
            for rule in self.rules.by_first.get(kind, ()):
                states.append(self.first_state(rule))
            self.by_first[kind] = states
        return self.by_first[kind]

    def begun_by(self, node: int) -> int:
        if self.result.at[node] < 0:
            first, waiting = self.begun.size, self.waiting_for(self.kind.at[node])
            for index in range(waiting.size):
                if self.may_fit(waiting.at[index], node):
                    state = self.advance(waiting.at[index], node)
                    if state >= 0:
                        self.begun.append(state)
            self.begun.append(-1)
            self.result.at[node] = first
        return self.result.at[node]

    def step(self, state: int, node: int) -> int:
        """The state after a word or category of the kind that it waits for, or -1."""
        if not self.may_fit(state, node):
            return -1
        key = state
        key = key << 32 | node
        known = self.steps.get(key)
        if known is None:
            known = self.steps[key] = self.advance(state, node)
            self.size += _BYTES_A_STEP
        return known

    def advance(self, state: int, node: int) -> int:
        rule, dot = self.rule[state], self.dot.at[state]
        bindings, category = self.record[state], self.record[node]
        cost = self.cost.at[state] + self.cost.at[node]
        if category is not None:
            spare = self.tolerance - cost
            bindings = self.unifier.match(rule, dot, bindings, category, spare)
            cost += self.unifier.clashes
        if bindings is None:
            return -1
        return self.node(rule, dot + 1, self.place.at[state] + 1, cost, bindings)

    def may_fit(self, state: int, node: int) -> bool:
        """The quick check of Kiefer et al. (1999), which settles most failures.

        A signature lists a symbol's atomic values, each feature in a slot of its own.
        Two symbols cannot unify if a slot holds a different value in each.
        """
        wanted, found = self.signed(state), self.signed(node)
        codes, clashes = self.signatures.at, self.cost.at[state] + self.cost.at[node]
        for slot in range(32):  # `flat.SLOTS`, as a constant so that it vectorises
            first, second = codes[wanted + slot], codes[found + slot]
            clashes += (first != 0) & (second != 0) & (first != second)
        return clashes <= self.tolerance

    def signed(self, node: int) -> int:
        """Where its signature begins."""
        if self.signature.at[node] < 0:
            first, record = self.signatures.size, self.record[node]
            self.signatures.pad(first + flat.SLOTS, 0)
            if self.unifier.load_symbol(self.rule[node], self.dot.at[node], record):
                self.unifier.sign(self.kind.at[node], self.signatures, first)
            self.signature.at[node] = first
        return self.signature.at[node]

    def category_of(self, state: int) -> int:
        if self.result.at[state] < 0:
            rule, bindings = self.rule[state], self.record[state]
            kind = rule.kind
            if kind in self.rules.open_kinds:
                kind = self.bound_kind(rule, bindings)
            record = self.unifier.finish(rule, bindings)
            category = self.node(None, -1, kind, self.cost.at[state], record)
            self.result.at[state] = category
        return self.result.at[state]

    def bound_kind(self, rule: Rule, bindings: Any) -> int:
        """For a left side such as `?x`."""
        name = rule.lhs[TYPE]
        name = self.unifier.decoder(bindings, rule.variables()).get(name, name)
        if isinstance(name, FeatStruct):
            name.freeze()
        return self.rules.kind_of(name)
