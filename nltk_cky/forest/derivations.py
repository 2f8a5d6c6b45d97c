"""A chart's derivations: all of them in order, or the most probable first.

A derivation lists the rules of a tree in preorder, reversed. `~state` is a word.
"""

import sys
from collections.abc import Iterator
from itertools import islice

from nltk_cky.engine.chart import FilledChart, Item
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.best import walk_best
from nltk_cky.forest.order import OrderedForest
from nltk_cky.forest.packed import PackedForest
from nltk_cky.forest.ranking import Ranker
from nltk_cky.forest.shortlist import search_best
from nltk_cky.forest.walk import Enumerator
from nltk_cky.native import COMPILED
from nltk_cky.native.buffers import IntList
from nltk_cky.native.limits import Limits


def all_derivations(
    chart: FilledChart, item: Item | None = None, rule: int | None = None
) -> Iterator[IntList]:
    """Of the whole sentence or of an item, perhaps only those with this rule on top."""
    item = item or chart.root()
    if chart.contains(*item):
        yield from Enumerator(OrderedForest(chart, item, rule), *item)


def ranked_derivations(chart: CKYChart, most: int | None = None) -> Iterator[IntList]:
    """For a chart of best scores."""
    if most == 1 and chart.has_parse():
        return iter([best_derivation(chart, chart.root())])
    ranker = Ranker(PackedForest(chart), *chart.root())
    return ranker if most is None else islice(ranker, min(most, sys.maxsize))


def best_derivation(chart: CKYChart, item: Item) -> IntList:
    """Of an item that a chart of best scores has."""
    return walk_best(chart, *item) or next(Ranker(PackedForest(chart), *item))


def best_by_shortcut(
    prepared: PreparedGrammar, sentence: Sentence, limits: Limits, beam: float | None
) -> IntList | None:
    """What `best_chart` would lead to, where that can be told without filling it.

    The shortcut owes its speed to vector instructions, and knows no beam.
    """
    if not COMPILED or beam is not None:
        return None
    return search_best(prepared, sentence, limits)
