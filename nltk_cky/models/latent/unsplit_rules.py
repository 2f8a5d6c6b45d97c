"""The backbone's rules, arranged for an `UnsplitChart`."""

from collections.abc import Set
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_cky.models.latent.hypergraph import Backbone
from nltk_cky.native.buffers import FloatList, IntList


class Group(IntEnum):
    """A tag covers one word. In this order, the rules for any split are neighbours."""

    TAG_FIRST = 0
    NO_TAG = 1
    TAG_LAST = 2
    TWO_TAGS = 3
    UNARY = 4


class Chosen(NamedTuple):
    numbers: NDArray
    firsts: list[int]  # where each group begins, and the last one ends
    rows: NDArray  # of the parents, the left children and the right ones
    weights: NDArray


class UnsplitRules:
    """Without those whose count is below the `rarest` share of all uses of symbols.

    Such rules slow the chart down and hardly change it. A rare symbol keeps them.
    """

    def __init__(self, backbone: Backbone, counts: NDArray, rarest: float) -> None:
        self.backbone = backbone
        columns = backbone.parent, backbone.left, backbone.right
        parent, left, right = symbols = np.array([part.tolist() for part in columns])
        totals = np.bincount(parent, counts, backbone.size)
        self.weights = counts / totals[parent]
        self.probability = FloatList(self.weights.tolist())

        self.is_tag = np.bincount(parent, minlength=backbone.size) == 0
        self.phrases = int((~self.is_tag).sum())
        self.rows = self.is_tag.argsort(kind="stable").argsort()
        self.row = IntList(self.rows.tolist())

        by_tags = [[Group.NO_TAG, Group.TAG_LAST], [Group.TAG_FIRST, Group.TWO_TAGS]]
        groups = np.array(by_tags)[1 * self.is_tag[left], 1 * self.is_tag[right]]
        groups[right < 0] = Group.UNARY
        symbols = np.maximum(symbols, 0)  # the root's row is 0, and it is no tag
        uses = np.bincount(symbols.ravel(), np.tile(counts, 3), backbone.size)
        least = np.minimum(uses / 300, uses.sum() * rarest)
        in_use = (counts >= least[symbols].min(0)) & (parent > 0)
        # Neighbours that add to the same score would wait for each other.
        scattered = np.arange(len(parent)) * 0.618 % 1
        order = np.lexsort([scattered, groups])
        self.numbers = order[in_use[order]]
        self.groups, self.symbols = groups[self.numbers], symbols[:, self.numbers]

    def for_tags(self, tags: Set[int]) -> Chosen:
        """Those that a sentence with only these tags can use."""
        is_there = ~self.is_tag
        is_there[list(tags)] = True
        usable = is_there[self.symbols].all(0)
        firsts = self.groups[usable].searchsorted(range(len(Group) + 1))
        numbers, rows = self.numbers[usable], self.rows[self.symbols[:, usable]]
        return Chosen(numbers, firsts.tolist(), rows, self.weights[numbers])
