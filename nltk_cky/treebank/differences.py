"""A gold tree and a test tree, drawn together."""

from dataclasses import dataclass

from nltk.tree import Tree

from nltk_cky.showable import Showable


@dataclass(repr=False)
class TreeDiff(Showable):
    """A picture of two trees in which the constituents that only one has are marked."""

    _picture = "differences"

    gold: Tree
    test: Tree
