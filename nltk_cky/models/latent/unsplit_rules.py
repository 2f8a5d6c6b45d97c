"""The backbone's rules, arranged for an `UnsplitChart`."""

from collections.abc import Set
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_cky.models.latent.hypergraph import Backbone
from nltk_cky.native.buffers import IntList

_LEAST_SHARE_OF_A_SYMBOL = 1 / 300


class Group(IntEnum):
    """A tag covers one word. In this order, the rules for any span are neighbours."""

    TAG_FIRST = 0
    NO_TAG = 1
    TAG_LAST = 2
    TWO_TAGS = 3
    OVER_A_PHRASE = 4
    OVER_A_TAG = 5


class Chosen(NamedTuple):
    """Rules by their parents' rows, then by their groups, then the likeliest first."""

    firsts: NDArray  # where each row's each group begins, and the last one ends
    numbers: NDArray  # in the backbone
    lefts: NDArray  # the rows of the children
    rights: NDArray
    weights: NDArray


class UnsplitRules:
    """Each symbol has a row: first the root, then the other phrases, then the tags.

    Rules for two phrases are tried at every split, and take most of the time. So one is
    left out if its count is below the `rarest` share of all uses of symbols, unless it
    matters to a symbol that is itself rare.
    """

    def __init__(self, backbone: Backbone, counts: NDArray, rarest: float) -> None:
        self.backbone = backbone
        columns = backbone.parent, backbone.left, backbone.right
        parent, left, right = symbols = np.array([part.tolist() for part in columns])
        weights = counts / np.bincount(parent, counts, backbone.size)[parent]

        self.is_tag = is_tag = np.bincount([0, *parent], minlength=backbone.size) == 0
        self.phrases = int((~is_tag).sum())
        by_row = is_tag.argsort(kind="stable")
        rows = by_row.argsort()
        self.symbol, self.row = IntList(by_row.tolist()), IntList(rows.tolist())

        binary = [[Group.NO_TAG, Group.TAG_LAST], [Group.TAG_FIRST, Group.TWO_TAGS]]
        groups = np.where(
            right < 0,
            np.where(is_tag[left], Group.OVER_A_TAG, Group.OVER_A_PHRASE),
            np.array(binary)[is_tag[left].astype(int), is_tag[right].astype(int)],
        )
        keys = rows[parent] * len(Group) + groups

        symbols = np.maximum(symbols, 0)  # the root stands in for no right child
        uses = np.bincount(symbols.ravel(), np.tile(counts, 3), backbone.size)
        least = np.minimum(uses * _LEAST_SHARE_OF_A_SYMBOL, uses.sum() * rarest)
        in_use = np.flatnonzero(
            (counts >= least[symbols].min(0)) | (groups != Group.NO_TAG)
        )
        numbers = in_use[np.lexsort([-weights[in_use], keys[in_use]])]
        self.keys, self.weights = keys[numbers], weights[numbers].astype(np.float32)
        self.lefts, self.rights = symbols[1:, numbers]
        self.table = np.array([numbers, rows[self.lefts], rows[self.rights]], np.intc)

    def for_tags(self, tags: Set[int]) -> Chosen:
        """Those that a sentence with only these tags can use."""
        is_there = ~self.is_tag
        is_there[list(tags)] = True
        usable = np.flatnonzero(is_there[self.lefts] & is_there[self.rights])
        all_keys = np.arange(self.phrases * len(Group) + 1)
        firsts = self.keys[usable].searchsorted(all_keys).astype(np.intc)
        numbers, lefts, rights = self.table.take(usable, 1)
        return Chosen(firsts, numbers, lefts, rights, self.weights[usable])
