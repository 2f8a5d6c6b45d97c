"""Forests and charts of a feature grammar. Two questions need unification."""

from collections.abc import Iterator
from itertools import chain, count, product
from typing import Any, cast

from nltk.featstruct import TYPE, FeatDict
from nltk.grammar import Nonterminal
from nltk.parse import featurechart
from nltk.tree import Tree

from nltk_cky.engine.chart import FilledChart
from nltk_cky.features.instances import InstanceGrammar
from nltk_cky.features.labels import Value, apply, resolved
from nltk_cky.features.rules import Rule
from nltk_cky.forest.trees import TreeClass
from nltk_cky.grammar.kinds import as_category, unified
from nltk_cky.grammar.labels import without_names
from nltk_cky.grammar.traverse import fold, leaves
from nltk_cky.native.budget import Budget
from nltk_cky.native.iterators import KeepsRaising
from nltk_cky.results.chart import Chart
from nltk_cky.results.forest import Forest


class FeatureChart(Chart, featurechart.FeatureChart):
    """Its entries are categories. `select` goes by their names, as in NLTK."""

    _edge_class = featurechart.FeatureTreeEdge

    def parses(self, root: Nonterminal, tree_class: TreeClass = Tree) -> Iterator[Tree]:
        """The trees that cover the whole sentence, and unify with `root`."""
        end, root = self.num_leaves(), as_category(root)
        start, symbols = self._grammar.start, self._grammar.symbols
        states = [start]
        if root != symbols[start]:
            states = [
                state
                for state in self._states_with_edges(0, end)
                if symbols[state].get(TYPE) == root.get(TYPE)
                and unified(symbols[state], root) is not None
            ]
        trees = (self._trees((state, 0, end), tree_class) for state in states)
        return KeepsRaising(chain.from_iterable(trees))

    def _states_with_edges(self, i: int, j: int) -> list[int]:
        """The start state is the parser's own, and no category of the grammar's."""
        return self._filled.shown(i, j)


class FeatureForest(Forest):
    def __contains__(self, tree: object) -> bool:
        """Up to the names of variables."""
        return isinstance(tree, Tree) and _TreeChecker(self._chart).accepts(tree)


class _TreeChecker:
    """Applies the forest's rules to a tree. A word's reading is its position."""

    def __init__(self, chart: FilledChart) -> None:
        self.grammar = cast(InstanceGrammar, chart.tables.grammar)
        self.sentence = chart.sentence
        self.budget = Budget(chart.limits)
        self.rules = {found.rule for found in filter(None, self.grammar.instances)}

    def accepts(self, tree: Tree) -> bool:
        if tuple(leaves(tree)) != self.sentence.tokens:
            return False
        positions = count()
        readings = fold(tree, self.readings, lambda _: next(positions))
        return any(self.values(self.grammar.root, None, [tree], [readings]))

    def readings(self, node: Tree, below: list[Any]) -> list[Value]:
        if not isinstance(node.label(), FeatDict):
            return []
        found = (self.values(rule, node.label(), node, below) for rule in self.rules)
        return list({repr(v.label): v for v in chain.from_iterable(found)}.values())

    def values(
        self, rule: Rule, label: Any, children: list[Any], readings: list[Any]
    ) -> Iterator[Value]:
        """The left sides with which the rule gives the children their labels."""
        can_be = map(self.can_be, rule.rhs, rule.kinds, readings)
        if len(rule.rhs) != len(children) or not all(can_be):
            return
        style, left_out = self.grammar.style, self.grammar.left_out
        wanted = [without_names(c.label()) for c in children if isinstance(c, Tree)]
        for below in product(*(r for r in readings if isinstance(r, list))):
            self.budget.check(0)
            shown = [value.label for value in below]
            if style.resolve:
                shown = resolved(rule, label, shown)
            is_alike = list(map(without_names, shown)) == wanted
            if is_alike and (value := apply(rule, list(below), style, left_out)):
                yield value

    def can_be(self, symbol: Any, kind: int, reading: Any) -> bool:
        if isinstance(reading, int):
            return self.grammar.word_states.get(kind) in self.sentence.seeds[reading]
        return isinstance(symbol, FeatDict) and any(
            value.label.get(TYPE) == symbol.get(TYPE) for value in reading
        )
