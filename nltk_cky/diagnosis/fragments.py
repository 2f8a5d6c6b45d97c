"""The best cover of a sentence by constituents, for when it has no parse."""

from nltk.probability import ProbabilisticMixIn
from nltk.tree import Tree

from nltk_cky.engine.chart import FilledChart, Item
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.fill import whole_chart
from nltk_cky.forest.derivations import best_derivation
from nltk_cky.forest.trees import TreeClass, tree_builder

FRAGMENTS = "FRAGMENTS"


def best_cover(chart: CKYChart) -> list[Item]:
    """The fewest pieces, then the most probable. A bare word has the state -1."""
    # By start, for the rest of the sentence: its pieces, its cost, and its first piece.
    best: dict[int, tuple[int, float, Item]] = {chart.length: (0, 0.0, (0, 0, 0))}
    for i in reversed(range(chart.length)):
        pieces = {i + 1: (0.0, -1)} | chart.best_nonterminals(i)
        best[i] = min(
            (best[j][0] + 1, best[j][1] - score, (state, i, j))
            for j, (score, state) in pieces.items()
        )
    cover, i = [], 0
    while i < chart.length:
        _, _, piece = best[i]
        cover.append(piece)
        i = piece[2]
    return cover


def as_whole(chart: FilledChart) -> CKYChart:
    """The chart itself if it has every item, or else one that has."""
    if isinstance(chart, CKYChart) and chart.is_whole:
        return chart
    return whole_chart(chart.prepared, chart.sentence, chart.limits)


def fragment_tree(chart: FilledChart, tree_class: TreeClass) -> Tree:
    chart = as_whole(chart)
    prepared, sentence = chart.prepared, chart.sentence
    pieces = []
    for item in best_cover(chart):
        state, i, _ = item
        if state < 0:
            pieces.append(sentence.tokens[i])
        else:
            builder = tree_builder(prepared, sentence, tree_class, item)
            pieces.append(builder.build(best_derivation(chart, item)))
    tree = tree_class(FRAGMENTS, pieces)
    if isinstance(tree, ProbabilisticMixIn) and prepared.binary.weighted:
        subtrees = [piece for piece in pieces if isinstance(piece, ProbabilisticMixIn)]
        tree.set_logprob(sum(subtree.logprob() for subtree in subtrees))
    return tree
