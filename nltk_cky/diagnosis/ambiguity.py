"""The places where a forest's trees part ways."""

import math
from collections import UserList
from collections.abc import Hashable
from itertools import islice
from typing import Any, NamedTuple

from nltk.grammar import Nonterminal, Production

from nltk_cky.forest.ambiguous import AmbiguousItems
from nltk_cky.forest.answers import Answers
from nltk_cky.forest.parts import Item, children_of, parts_of, production_of
from nltk_cky.native.limits import Budget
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

    __slots__ = "answers", "item"
    answers: Answers
    item: Item

    def __getattr__(self, name: str) -> Any:
        if name != "data":
            raise AttributeError(name)
        self.data = _list_alternatives(self.answers, *self.item)
        del self.answers
        return self.data

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self.data,)

    def __copy__(self) -> Any:
        return list(self.data)


def find_ambiguities(answers: Answers) -> Ambiguities:
    if not answers.has_parse():
        return Ambiguities()
    symbols, tokens = answers.prepared.binary.symbols, answers.sentence.tokens
    budget, found = Budget(answers.limits), Ambiguities()
    span, words = (0, 0), tokens[:0]
    for item in AmbiguousItems(answers.chart, answers.limits).find(*answers.root):
        state, i, j = item
        if (i, j) != span:
            span, words = (i, j), tokens[i:j]
            budget.check(len(found) * (300 + 8 * len(words)))
        alternatives = object.__new__(_Alternatives)
        alternatives.answers, alternatives.item = answers, item
        fields = symbols[state], i, j, words, alternatives
        found.append(tuple.__new__(Ambiguity, fields))  # twice as fast as its own
    return found


def _list_alternatives(
    answers: Answers, state: int, i: int, j: int
) -> list[Alternative]:
    chart, grammar, budget = (
        answers.chart,
        answers.prepared.binary,
        Budget(answers.limits),
    )
    trees: dict[int, int] = {}
    for rule, k in chart.derivations(state, i, j):
        counts = [answers.count_item(*c) for c in children_of(grammar, rule, i, k, j)]
        endless = -1 in counts or trees.get(rule) == -1
        trees[rule] = -1 if endless else trees.get(rule, 0) + math.prod(counts)
        budget.check()
    found = []
    for rule, count in trees.items():
        ways = islice(parts_of(chart, rule, i, j), _MOST_SPLITS) if rule >= 0 else ()
        posts = ((i, *(end for _, _, end in parts)) for parts in ways)
        splits = list(dict.fromkeys(posts)) or [(i, j)]
        production = production_of(chart, rule, answers.sentence.tokens[i:j])
        found.append(Alternative(production, math.inf if count < 0 else count, splits))
        budget.check()
    return found
