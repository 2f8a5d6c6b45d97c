"""The best trees under span scores, as a `ScoredGraph`. It needs no PyTorch."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_cky.forest.scored.exploring import Expansion, Way, explored
from nltk_cky.forest.scored.graph import Constituent, ScoredGraph
from nltk_cky.models.brackets import Brackets, crossing_spans
from nltk_cky.models.decoder import Chain
from nltk_cky.treebank.normalization import ROOT


def keep_to(brackets: Brackets, scores: NDArray, chains: list[Chain]) -> bool:
    """Rules out the scores that break the brackets. False if that leaves no tree."""
    for span in crossing_spans(brackets, len(scores) - 1):
        scores[span] = -np.inf
    for span, labels in brackets.items():
        unfit = [not chain or not set(labels) <= set(chain) for chain in chains]
        scores[span][unfit] = -np.inf
    return all(scores[span].max() > -np.inf for span in brackets)


class SpanGraph:
    """Label 0 is the empty one, and scores 0 wherever it is allowed.

    A node's name is the method that expands it, with that method's arguments. A
    phrase's children are taken from the left, so that each tree has one derivation.
    """

    def __init__(
        self, scores: NDArray, chains: list[Chain], tags: Sequence[dict[str, float]]
    ) -> None:
        """`tags` has each word's scores."""
        self.scores, self.chains, self.tags = scores, chains, tags
        self.length = len(tags)
        # By span, the best score of what stands below its labels. Then with those
        # labels: as one child of a phrase, and as one or more.
        shape = self.length + 1, self.length + 1
        self.below = np.full(shape, -np.inf)
        self.as_child, self.as_children = self.below.copy(), self.below.copy()
        labelled = scores[:, :, 1:].max(2, initial=-np.inf)
        for width in range(1, self.length + 1):
            self.fill(width, labelled)

    def fill(self, width: int, labelled: NDArray) -> None:
        i = np.arange(self.length - width + 1)
        j = i + width
        if width > 1:
            k = i + np.arange(1, width)[:, None]
            self.below[i, j] = (self.as_child[i, k] + self.as_children[k, j]).max(0)
        else:
            self.below[i, j] = 0.0
        with_labels = self.below[i, j] + labelled[i, j]
        bare = self.below[i, j] + self.scores[i, j, 0]
        self.as_children[i, j] = np.maximum(with_labels, bare)
        self.as_child[i, j] = with_labels if width > 1 else self.as_children[i, j]

    def likely_trees(self, words: list[str], margin: float) -> ScoredGraph:
        def expand(name: Any, slack: float) -> Expansion:
            method, *arguments = name
            return method(slack, *arguments)

        return explored(words, (self.root,), expand, margin)

    def root(self, slack: float) -> Expansion:
        """As in `SpanDecoder.decode`, a tree with no label over it all gets TOP."""
        whole = 0, self.length
        ways = [
            Way(loss, [(self.phrase, *whole, chain or (ROOT,))])
            for loss, chain in self.chains_within(slack, *whole, self.as_children)
        ]
        return Constituent(None, *whole), ways

    def children(self, slack: float, i: int, j: int, may_be_several: bool) -> Expansion:
        best = self.as_children if may_be_several else self.as_child
        ways = [
            Way(loss, [(self.phrase, i, j, chain)])
            for loss, chain in self.chains_within(slack, i, j, best)
            if chain or may_be_several or j == i + 1
        ]
        return Constituent(None, i, j), ways

    def chains_within(
        self, slack: float, i: int, j: int, best: NDArray
    ) -> list[tuple[float, Chain]]:
        losses = best[i, j] - (self.below[i, j] + self.scores[i, j].astype(float))
        near = np.flatnonzero(losses <= slack).tolist()
        return [(float(losses[label]), self.chains[label]) for label in near]

    def phrase(self, slack: float, i: int, j: int, chain: Chain) -> Expansion:
        """With an empty chain, its children join those of its parent."""
        if len(chain) > 1:
            ways = [Way(0.0, [(self.phrase, i, j, chain[1:])])]
        elif j == i + 1:
            ways = self.tags_within(slack, i)
        else:
            ways = self.splits_within(slack, i, j)
        return Constituent(chain[0] if chain else None, i, j), ways

    def tags_within(self, slack: float, i: int) -> list[Way]:
        best = max(self.tags[i].values())
        return [
            Way(best - score, [(self.tag, i, tag)])
            for tag, score in self.tags[i].items()
            if best - score <= slack
        ]

    def splits_within(self, slack: float, i: int, j: int) -> list[Way]:
        """Into the first child, and the rest."""
        totals = self.as_child[i, i + 1 : j] + self.as_children[i + 1 : j, j]
        losses = (self.below[i, j] - totals).tolist()
        return [
            Way(loss, [(self.children, i, k, False), (self.children, k, j, True)])
            for k, loss in enumerate(losses, i + 1)
            if loss <= slack
        ]

    def tag(self, slack: float, i: int, tag: Hashable) -> Expansion:
        return Constituent(tag, i, i + 1), [Way(0.0, [i])]
