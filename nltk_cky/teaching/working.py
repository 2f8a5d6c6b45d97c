"""The probability of an entry in a PCFG's table, and the products that give it."""

import math
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from nltk.grammar import Nonterminal, Production
from nltk.tree import ProbabilisticTree, Tree

from nltk_cky.engine.chart import Item
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.fill import chart_of_logs
from nltk_cky.engine.semirings import is_impossible
from nltk_cky.forest.derivations import best_derivation
from nltk_cky.forest.parts import children_of, parts_of
from nltk_cky.forest.trees import tree_builder
from nltk_cky.grammar.equations import diverges, log2
from nltk_cky.grammar.labels import compact
from nltk_cky.grammar.patterns import quoted
from nltk_cky.grammar.probabilities import written
from nltk_cky.grammar.traverse import leaves

# That of an entry's best tree, or the sum over all its trees.
Scores = Literal["best", "inside"]


class Product(NamedTuple):
    """One way to build an entry."""

    parts: list[tuple[Hashable, int, int]]  # each symbol, with its start and end
    logs: list[float]  # of the rule's probability, and then of each nonterminal's

    def factors(self, digits: int = 3) -> str:
        return " × ".join(written(log, digits) for log in self.logs)


def require_scores(chart: CKYChart, scores: Scores) -> None:
    """For a value that a user gave."""
    if scores not in ("best", "inside"):
        raise ValueError(f"scores takes 'best' or 'inside', not {scores!r}.")
    if not chart.tables.grammar.weighted:
        raise ValueError("scores needs a PCFG, and this grammar has no probabilities.")


class Working:
    def __init__(self, chart: CKYChart, scores: Scores) -> None:
        """For a whole chart of best scores."""
        self.chart, self.scores = chart, scores
        self.grammar = chart.tables.grammar

    def log(self, item: Item) -> float:
        log = self._scored.log_score(*item)
        return math.inf if diverges(log) else -math.inf if is_impossible(log) else log

    def products(self, item: Item) -> Iterator[Product]:
        """They add up to the entry's probability. A best score has just one."""
        if self.scores == "best":
            yield self._best_product(item)
            return
        state, i, j = item
        for rule in self.chart.rules_of(state, i, j):
            own = self._log_of_rule(rule, i)
            if rule < 0:
                yield Product([(self.chart.sentence.tokens[i], i, j)], [own])
                continue
            for children in parts_of(self.chart, rule, i, j):
                yield self._product(own, children)

    def best_by_rule(self, rule: int, i: int, j: int) -> float:
        """The log of the best tree over a span that has this rule on top."""
        parent = ~rule if rule < 0 else self.grammar.rules[rule].parent
        return self._log_of_rule(rule, i) + max(
            sum(map(self.log, children_of(self.grammar, rule, i, k, j)))
            for other, k in self.chart.derivations(parent, i, j)
            if other == rule
        )

    def _product(self, log_of_rule: float, children: list[Item]) -> Product:
        product = Product([], [log_of_rule])
        for state, start, end in children:
            product.parts.append((self.grammar.symbols[state], start, end))
            if state in self.grammar.nonterminal_states:
                product.logs.append(self.log((state, start, end)))
        return product

    def _best_product(self, item: Item) -> Product:
        chart, (_, start, _) = self.chart, item
        derivation = best_derivation(chart, item)
        product = Product([], [self._log_of_rule(derivation.tolist()[-1], start)])
        builder = tree_builder(chart.prepared, chart.sentence, ProbabilisticTree, item)
        for child in builder.build(derivation):
            symbol, end = child, start + 1
            if isinstance(child, Tree):
                symbol, end = Nonterminal(child.label()), start + len(leaves(child))
                product.logs.append(child.logprob())
            product.parts.append((symbol, start, end))
            start = end
        return product

    def _log_of_rule(self, rule: int, i: int) -> float:
        if rule < 0:
            return log2(self.chart.sentence.seeds[i][~rule])
        return log2(self.grammar.rules[rule].probability)

    @cached_property
    def _scored(self) -> CKYChart:
        chart = self.chart
        if self.scores == "best":
            return chart
        parts = chart.prepared, chart.sentence, chart.limits
        return chart_of_logs(*parts, may_filter=False)


def written_symbol(symbol: Hashable) -> str:
    return compact(symbol) if isinstance(symbol, Nonterminal) else quoted(symbol)


def written_rule(rule: Production, posts: Sequence[int] = ()) -> str:
    """With the span of each symbol, if the fenceposts between them are given."""
    parts = [
        written_symbol(symbol) + (f"[{posts[n]},{posts[n + 1]}]" if posts else "")
        for n, symbol in enumerate(rule.rhs())
    ]
    return f"{compact(rule.lhs())} → {' '.join(parts) or 'ε'}"
