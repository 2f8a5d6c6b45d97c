"""What every filled chart answers: which items exist, and how each was built.

An item is a state over a span. Charts keep no backpointers; `derivations` finds
them again from the rules.
"""

from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.semirings import Semiring
from nltk_cky.engine.sentence import Sentence
from nltk_cky.native.buffers import IntList
from nltk_cky.native.limits import Limits

Item = tuple[int, int, int]  # a state, its start and its end


class FilledChart:
    """A subclass, for CKY or for Earley, supplies the first three methods."""

    def __init__(
        self,
        prepared: PreparedGrammar,
        sentence: Sentence,
        limits: Limits,
        semiring: Semiring,
    ) -> None:
        self.prepared = prepared
        self.sentence = sentence
        self.limits = limits
        self.tables = prepared.tables
        self.weights = prepared.weights(semiring, limits)
        self.seeds = sentence.seeds
        self.length = len(self.seeds)

    def stored_score(self, state: int, i: int, j: int) -> float:
        """The score of an item that covers at least one word."""
        raise NotImplementedError

    def add_splits(self, rule: int, i: int, j: int, found: IntList) -> None:
        """Append `rule, k` for each i < k < j where its children meet, in order."""
        raise NotImplementedError

    def number_of(self, state: int, i: int, j: int) -> int:
        """A small number for an item of the chart."""
        raise NotImplementedError

    def score(self, state: int, i: int, j: int) -> float:
        if i == j:
            return self.weights.empty.at[state]
        return self.stored_score(state, i, j)

    def has(self, state: int, i: int, j: int) -> bool:
        return self.score(state, i, j) != self.weights.zero

    def require_item(self, state: int, i: int, j: int) -> None:
        if not (0 <= state < self.tables.size and 0 <= i <= j <= self.length):
            raise IndexError(f"The chart has no place for state {state} at [{i}:{j}].")

    def contains(self, state: int, i: int, j: int) -> bool:
        """`has`, for callers outside the engine."""
        self.require_item(state, i, j)
        return self.has(state, i, j)

    def root(self) -> Item:
        """The start symbol over the whole sentence."""
        return self.tables.start, 0, self.length

    def has_parse(self) -> bool:
        return self.has(self.tables.start, 0, self.length)

    def seed_score(self, state: int, i: int) -> float:
        return self.weights.semiring.weight(self.seeds[i][state])

    def add_derivations(self, state: int, i: int, j: int, found: IntList) -> None:
        """Append a `rule, k` pair for each way to build an item, in a fixed order.

        The first child ends at k. A word comes first, as the rule `~state`.
        """
        if j == i + 1 and state in self.seeds[i]:
            found.append(~state)
            found.append(j)
        if i < j:
            self.add_by_rules(state, i, j, found)
        else:
            FilledChart.add_by_rules(self, state, i, j, found)

    def add_by_rules(self, state: int, i: int, j: int, found: IntList) -> None:
        rules = self.tables.by_parent
        for position in range(rules.first[state], rules.first[state + 1]):
            self.add_ways(rules.members[position], i, j, found)

    def add_ways(self, rule: int, i: int, j: int, found: IntList) -> None:
        left, right = self.tables.left[rule], self.tables.right[rule]
        if right < 0:
            ends_at_j = i == j if left < 0 else self.has(left, i, j)
        else:
            if i < j and self.tables.is_nullable[left] and self.has(right, i, j):
                found.append(rule)
                found.append(i)
            if j - i > 1:
                self.add_splits(rule, i, j, found)
            ends_at_j = bool(self.tables.is_nullable[right]) and self.has(left, i, j)
        if ends_at_j:
            found.append(rule)
            found.append(j)

    def derivation_score(self, rule: int, i: int, k: int, j: int) -> float:
        """The score of one derivation of an item, from its children's scores."""
        if rule < 0:
            return self.seed_score(~rule, i)
        semiring, score = self.weights.semiring, self.weights.rule.at[rule]
        left, right = self.tables.left[rule], self.tables.right[rule]
        if left >= 0:
            score = semiring.times(score, self.score(left, i, k))
        if right >= 0:
            score = semiring.times(score, self.score(right, k, j))
        return score

    def rules_of(self, state: int, i: int, j: int) -> list[int]:
        """Those that build an item, each once."""
        return list(dict(self.derivations(state, i, j)))

    def derivations(self, state: int, i: int, j: int) -> list[tuple[int, int]]:
        """`add_derivations`, for callers outside the engine."""
        found = IntList()
        if self.contains(state, i, j):
            self.add_derivations(state, i, j, found)
        flat = found.tolist()
        return list(zip(flat[::2], flat[1::2], strict=True))
