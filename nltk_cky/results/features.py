"""Forests and charts of a feature grammar. Two questions need unification."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, product
from typing import Any, cast

from nltk.featstruct import TYPE, FeatDict, unify
from nltk.grammar import Nonterminal
from nltk.parse import featurechart
from nltk.tree import Tree

from nltk_cky.engine.prepared import Sentence
from nltk_cky.features.instances import InstanceGrammar
from nltk_cky.features.labels import Value, apply, resolved
from nltk_cky.features.prepared import PreparedFeatureGrammar
from nltk_cky.features.rules import Rule
from nltk_cky.forest.answers import Answers
from nltk_cky.forest.membership import postorder
from nltk_cky.forest.table import Table
from nltk_cky.grammar.kinds import as_category
from nltk_cky.grammar.labels import without_names
from nltk_cky.native.iterators import KeepsRaising
from nltk_cky.native.limits import Budget, Limits
from nltk_cky.results.chart import Chart
from nltk_cky.results.forest import Forest


def answers_for(
    prepared: PreparedFeatureGrammar, sentence: Sentence, limits: Limits, **options: Any
) -> Answers:
    """The options are those of `PreparedFeatureGrammar.instances`."""
    own, words = prepared.instances(sentence, limits, **options)
    return Answers(own, words, limits, partial(own.best_chart, limits=limits))


class FeatureTable(Table):
    def nonterminals(self, i: int, j: int) -> list[int]:
        return [s for s in super().nonterminals(i, j) if s != self.grammar.start]


class FeatureChart(Chart, featurechart.FeatureChart):
    """Its entries are categories. `select` goes by their names, as in NLTK."""

    _edge_class = featurechart.FeatureTreeEdge

    def parses(self, root: Nonterminal, tree_class: Any = Tree) -> Iterator[Tree]:
        """The trees that cover the whole sentence, and unify with `root`."""
        table, end, root = self._table, self.num_leaves(), as_category(root)
        states = [table.grammar.start]
        if root != table.grammar.symbols[states[0]]:
            symbols = table.grammar.symbols
            states = [
                state
                for state in table.nonterminals(0, end)
                if symbols[state].get(TYPE) == root.get(TYPE)
                and unify(symbols[state], root) is not None
            ]
        trees = (table.trees(state, 0, end, tree_class) for state in states)
        return KeepsRaising(chain.from_iterable(trees))


class FeatureForest(Forest):
    def __contains__(self, tree: object) -> bool:
        """Up to the names of variables."""
        return isinstance(tree, Tree) and _Reader(self._answers).accepts(tree)


class _Reader:
    """Applies the forest's rules to a tree. A word's reading is its position."""

    def __init__(self, answers: Answers) -> None:
        self.grammar = cast(InstanceGrammar, answers.prepared.binary)
        self.sentence, self.budget = answers.sentence, Budget(answers.limits)
        self.rules = {found.rule for found in filter(None, self.grammar.instances)}

    def accepts(self, tree: Tree) -> bool:
        tokens, end = self.sentence.tokens, 0
        stack: list[Any] = []
        for node in postorder(tree):
            if not isinstance(node, Tree):
                if tokens[end : end + 1] != (node,):
                    return False
                stack.append(end)
                end += 1
            elif not isinstance(node.label(), FeatDict):
                return False
            else:
                first = len(stack) - len(node)
                values = chain.from_iterable(
                    self.values(rule, node.label(), node, stack[first:])
                    for rule in self.rules
                )
                stack[first:] = [list({repr(v.label): v for v in values}.values())]
        top = self.values(self.grammar.root, None, [tree], stack)
        return end == len(tokens) and any(top)

    def values(
        self, rule: Rule, label: Any, children: list[Any], readings: list[Any]
    ) -> Iterator[Value]:
        """The left sides with which the rule gives the children their labels."""
        if len(rule.rhs) != len(children) or not all(
            map(self.can_be, rule.rhs, rule.kinds, readings)
        ):
            return
        wanted = [without_names(c.label()) for c in children if isinstance(c, Tree)]
        for below in product(*(r for r in readings if isinstance(r, list))):
            self.budget.check()
            shown = [value.label for value in below]
            if self.grammar.style.resolve:
                shown = resolved(rule, label, shown)
            if list(map(without_names, shown)) == wanted and (
                value := apply(rule, list(below), self.grammar)
            ):
                yield value

    def can_be(self, symbol: Any, kind: int, reading: Any) -> bool:
        if isinstance(reading, int):
            return self.grammar.word_states.get(kind) in self.sentence.seeds[reading]
        return isinstance(symbol, FeatDict) and any(
            value.label.get(TYPE) == symbol.get(TYPE) for value in reading
        )
