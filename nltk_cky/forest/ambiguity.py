"""The places where a forest's trees part ways."""

import math
from collections.abc import Hashable, Sequence
from itertools import islice
from typing import NamedTuple

from nltk.grammar import Nonterminal, Production

from nltk_cky.engine.items import Items
from nltk_cky.forest.counting import Counter
from nltk_cky.forest.parts import Item, children_of, parts_of, production_of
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


def find_ambiguities(
    chart: Items, items: Sequence[Item], counter: Counter, tokens: tuple[Hashable, ...]
) -> Ambiguities:
    grammar, found = chart.tables.grammar, Ambiguities()
    for state, i, j in sorted(
        items, key=lambda item: (item[2] - item[1], item[1], item[0])
    ):
        if (
            state not in grammar.nonterminal_states
            or counter.count_item(state, i, j) == 1
        ):
            continue
        trees: dict[int, int] = {}
        for rule, k in chart.derivations(state, i, j):
            counts = [
                counter.count_item(*c) for c in children_of(grammar, rule, i, k, j)
            ]
            endless = -1 in counts or trees.get(rule) == -1
            trees[rule] = -1 if endless else trees.get(rule, 0) + math.prod(counts)
        alternatives = [
            Alternative(
                production_of(chart, rule, tokens[i:j]),
                math.inf if count < 0 else count,
                [
                    (i, *(end for _, _, end in parts))
                    for parts in islice(parts_of(chart, rule, i, j), _MOST_SPLITS)
                ]
                if rule >= 0
                else [(i, j)],
            )
            for rule, count in trees.items()
        ]
        if sum(len(alternative.splits) for alternative in alternatives) > 1:
            found.append(
                Ambiguity(grammar.symbols[state], i, j, tokens[i:j], alternatives)
            )
    return found
