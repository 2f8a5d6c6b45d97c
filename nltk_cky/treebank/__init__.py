"""Trees in: read, normalise, find heads, score."""

from nltk_cky.treebank.brackets import read_trees
from nltk_cky.treebank.normalization import normalize

__all__ = ["normalize", "read_trees"]
