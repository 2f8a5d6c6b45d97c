"""The places where a forest's trees part ways."""

import math
from collections import UserList
from collections.abc import Hashable
from itertools import islice
from typing import Any, NamedTuple

from nltk.grammar import Nonterminal, Production

from nltk_cky.forest.ambiguous import AmbiguousItems
from nltk_cky.forest.counting import TreeCounts
from nltk_cky.forest.parts import children_of, parts_of, production_of
from nltk_cky.native.budget import Budget
from nltk_cky.native.collector import collector_paused
from nltk_cky.showable import Showable

_MOST_SPLITS = 10


class Alternative(NamedTuple):
    """One rule for a span. `splits` lists up to ten ways to divide the span among
    the rule's symbols, each as all its fenceposts."""

    rule: Production
    trees: int | float
    splits: list[tuple[int, ...]]


class Ambiguity(NamedTuple):
    symbol: Nonterminal
    start: int
    end: int
    words: tuple[Hashable, ...]
    alternatives: list[Alternative]


class Ambiguities(Showable, list[Ambiguity]):
    """From `forest.ambiguities()`: a list, shortest spans first."""

    _picture = "ambiguities"


class _Alternatives(UserList[Alternative]):
    """Listed when first read: a treebank grammar has millions for one sentence."""

    __slots__ = "cell", "state"
    cell: tuple[TreeCounts, int, int]
    state: int

    def __getattr__(self, name: str) -> list[Alternative]:
        if name != "data":
            raise AttributeError(name)
        counts, i, j = self.cell
        self.data = _list_alternatives(counts, self.state, i, j)
        del self.cell
        return self.data

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self.data,)

    def __copy__(self) -> Any:
        return list(self.data)


@collector_paused
def find_ambiguities(counts: TreeCounts) -> Ambiguities:
    chart = counts.chart
    if not chart.has_parse():
        return Ambiguities()
    symbols, tokens = chart.tables.grammar.symbols, chart.sentence.tokens
    budget, found = Budget(chart.limits), Ambiguities()
    # These are twice as fast as calling the two classes.
    new_object, new_tuple = object.__new__, tuple.__new__
    for i, j, states in AmbiguousItems(chart).find():
        words, cell = tokens[i:j], (counts, i, j)
        budget.check(len(found) * (300 + 8 * len(words)))
        for state in states:
            alternatives = new_object(_Alternatives)
            alternatives.cell, alternatives.state = cell, state
            fields = symbols[state], i, j, words, alternatives
            found.append(new_tuple(Ambiguity, fields))
    return found


def _list_alternatives(
    counts: TreeCounts, state: int, i: int, j: int
) -> list[Alternative]:
    chart, budget = counts.chart, Budget(counts.chart.limits)
    trees: dict[int, int | float] = {}
    for rule, k in chart.derivations(state, i, j):
        children = children_of(chart.tables.grammar, rule, i, k, j)
        below = [counts.of_item(*child) for child in children]
        if math.inf in below or trees.get(rule) == math.inf:
            trees[rule] = math.inf
        else:
            trees[rule] = trees.get(rule, 0) + math.prod(below)
        budget.check(0)
    found = []
    for rule, count in trees.items():
        ways = islice(parts_of(chart, rule, i, j), _MOST_SPLITS) if rule >= 0 else ()
        posts = ((i, *(end for _, _, end in parts)) for parts in ways)
        splits = list(dict.fromkeys(posts)) or [(i, j)]
        production = production_of(chart, rule, chart.sentence.tokens[i:j])
        found.append(Alternative(production, count, splits))
        budget.check(0)
    return found
