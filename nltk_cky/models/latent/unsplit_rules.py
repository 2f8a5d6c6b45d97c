"""The backbone's rules, arranged for an `UnsplitChart`."""

from collections.abc import Set
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_cky.models.latent.hypergraph import Backbone
from nltk_cky.native.buffers import IntList

# A rule is rare if its count is below both of these shares.
_OF_ALL_SYMBOLS = 1e-4  # of their uses
_OF_ITS_SYMBOLS = 1 / 50  # of the uses of each


class Group(IntEnum):
    """A tag covers one word. In this order, the rules for any span are neighbours."""

    TAG_FIRST = 0
    NO_TAG = 1
    RARE = 2  # and with no tag
    TAG_LAST = 3
    TWO_TAGS = 4
    OVER_A_PHRASE = 5
    OVER_A_TAG = 6


class Chosen(NamedTuple):
    """Rules by their parents' rows, then by their groups, then the likeliest first."""

    firsts: NDArray  # where each row's each group begins, and the last one ends
    numbers: NDArray  # in the backbone
    lefts: NDArray  # the rows of the children
    rights: NDArray
    weights: NDArray


class UnsplitRules:
    """Each symbol has a row: first the root, then the other phrases, then the tags."""

    def __init__(self, backbone: Backbone, counts: NDArray) -> None:
        """`counts` is by rule."""
        self.backbone = backbone
        parent = np.array(backbone.parent.tolist())
        left, right = np.array([backbone.left.tolist(), backbone.right.tolist()])
        weights = counts / np.bincount(parent, counts)[parent]

        self.is_tag = np.bincount([0, *parent], minlength=backbone.size) == 0
        self.phrases = int((~self.is_tag).sum())
        symbols = self.is_tag.argsort(kind="stable")
        rows = symbols.argsort()
        self.symbol, self.row = IntList(symbols.tolist()), IntList(rows.tolist())

        groups = _groups(self.is_tag[left], self.is_tag[right], right < 0)
        right = np.where(right < 0, left, right)  # an only child stands for both
        is_rare = _are_rare(np.array([parent, left, right]), counts)
        groups[is_rare & (groups == Group.NO_TAG)] = Group.RARE

        keys = rows[parent] * len(Group) + groups
        order = np.lexsort([-weights, keys])
        self.keys, self.weights = keys[order], weights[order].astype(np.float32)
        self.lefts, self.rights = left[order], right[order]
        self.table = np.array([order, rows[self.lefts], rows[self.rights]], np.intc)

    def for_tags(self, tags: Set[int]) -> Chosen:
        """Those that a sentence with only these tags can use."""
        is_there = ~self.is_tag
        is_there[list(tags)] = True
        usable = np.flatnonzero(is_there.take(self.lefts) & is_there.take(self.rights))
        all_keys = np.arange(self.phrases * len(Group) + 1)
        firsts = self.keys.take(usable).searchsorted(all_keys).astype(np.intc)
        numbers, lefts, rights = self.table.take(usable, 1)
        return Chosen(firsts, numbers, lefts, rights, self.weights.take(usable))


def _groups(tag_is_first: NDArray, tag_is_last: NDArray, is_unary: NDArray) -> NDArray:
    """Each rule has the first of these that fits it."""
    fits = {
        Group.OVER_A_TAG: is_unary & tag_is_first,
        Group.OVER_A_PHRASE: is_unary,
        Group.TWO_TAGS: tag_is_first & tag_is_last,
        Group.TAG_FIRST: tag_is_first,
        Group.TAG_LAST: tag_is_last,
    }
    return np.select(list(fits.values()), list(fits), Group.NO_TAG)


def _are_rare(symbols: NDArray, counts: NDArray) -> NDArray:
    """`symbols` has a row of the rules' parents, and one for each of their children."""
    uses = np.bincount(symbols.ravel(), np.tile(counts, len(symbols)))
    least = np.minimum(uses * _OF_ITS_SYMBOLS, uses.sum() * _OF_ALL_SYMBOLS)
    return counts < least[symbols].min(0)
