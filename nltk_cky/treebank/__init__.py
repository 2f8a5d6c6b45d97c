"""Trees in: read, normalise, find heads, score."""

from nltk_cky.text.sentences import split_sentences
from nltk_cky.text.tokens import tokenize
from nltk_cky.treebank.differences import TreeDiff
from nltk_cky.treebank.heads import (
    HeadRules,
    annotate_heads,
    find_head,
    to_dependencies,
)
from nltk_cky.treebank.normalization import normalize
from nltk_cky.treebank.reader import read_trees
from nltk_cky.treebank.scoring import parseval
from nltk_cky.treebank.writer import bracketed

__all__ = [
    "HeadRules",
    "TreeDiff",
    "annotate_heads",
    "bracketed",
    "find_head",
    "normalize",
    "parseval",
    "read_trees",
    "split_sentences",
    "to_dependencies",
    "tokenize",
]
