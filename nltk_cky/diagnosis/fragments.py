"""The best cover of a sentence by constituents, for when it has no parse."""

from typing import Any

from nltk.probability import ProbabilisticMixIn

from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.forest.answers import Answers
from nltk_cky.forest.packed import PackedForest
from nltk_cky.forest.parts import Item
from nltk_cky.forest.ranking import Ranker
from nltk_cky.forest.trees import TreeBuilder

FRAGMENTS = "FRAGMENTS"


def best_cover(chart: CKYChart) -> list[Item]:
    """The fewest pieces, then the most probable. A bare word has the state -1."""
    # By start: the cost of the rest of the sentence, and the piece that begins it.
    best: dict[int, tuple[tuple[int, float], Item]] = {
        chart.length: ((0, 0.0), (0, 0, 0))
    }
    for i in reversed(range(chart.length)):
        pieces = {i + 1: (0.0, -1)} | chart.best_nonterminals(i)
        best[i] = min(
            ((best[j][0][0] + 1, best[j][0][1] - score), (state, i, j))
            for j, (score, state) in pieces.items()
        )
    cover, i = [], 0
    while i < chart.length:
        cover.append(best[i][1])
        i = cover[-1][2]
    return cover


def fragment_tree(answers: Answers, tree_class: Any) -> Any:
    prepared, sentence, limits = answers.prepared, answers.sentence, answers.limits
    chart = answers.whole_chart()
    pieces: list[Any] = []
    for state, i, j in best_cover(chart):
        if state < 0:
            pieces.append(sentence.tokens[i])
        else:
            builder = TreeBuilder(prepared.tables, sentence, j, tree_class)
            pieces.append(
                builder.build(next(Ranker(PackedForest(chart, limits), state, i, j)))
            )
    tree = tree_class(FRAGMENTS, pieces)
    if isinstance(tree, ProbabilisticMixIn) and prepared.binary.weighted:
        tree.set_logprob(
            sum(p.logprob() for p in pieces if isinstance(p, ProbabilisticMixIn))
        )
    return tree
