"""The small model: latent grammars, from the treebanks and the model-labelled trees."""

import random
import re

from nltk.tree import Tree

from english.nodes import words_of
from english.recombined import recombined
from english.spelling import variously_written, with_usual_marks
from english.treebanks import Treebanks
from nltk_cky.models import TreebankParser

# The tests ask for these, so no text and no recombination may teach them.
UNSEEN = [
    "Book that flight.",
    "Cats chase mice.",
    "How many owls live here?",
    '"Go home," said the owl.',
]
# How often a tree that people annotated counts, against a model-labelled one.
_COPIES_OF_THE_FIRST_PART, _COPIES_OF_CRAFT = 4, 2
_WITH_STRAIGHT_QUOTES = 0.2  # of the trees


def train_small(treebanks: Treebanks, texts: list[list[Tree]]) -> TreebankParser:
    trees = _all_trees(treebanks, texts)
    return TreebankParser.train(trees, latent=True, grammars=4, cycles=6, n_jobs=-1)


def _all_trees(treebanks: Treebanks, texts: list[list[Tree]]) -> list[Tree]:
    first_part, craft = treebanks.first_part, treebanks.craft
    labelled = list(with_usual_marks(treebanks.later_parts))
    for text in texts:
        labelled += variously_written(list(with_usual_marks(text)))
    each_once = first_part + craft + labelled
    _straighten_some_quotes(each_once)
    annotated = first_part * _COPIES_OF_THE_FIRST_PART + craft * _COPIES_OF_CRAFT
    return without_the_unseen(annotated + labelled + recombined(each_once))


def _straighten_some_quotes(trees: list[Tree]) -> None:
    """As other tokenisers leave them. The tags still tell opening from closing."""
    chance = random.Random(0)
    for tree in trees:
        if chance.random() < _WITH_STRAIGHT_QUOTES:
            for word in words_of(tree):
                word[0] = '"' if word[0] in ("``", "''") else word[0]


def without_the_unseen(trees: list[Tree]) -> list[Tree]:
    unseen = set(map(_letters, UNSEEN))
    return [tree for tree in trees if _letters("".join(tree.leaves())) not in unseen]


def _letters(text: str) -> str:
    return re.sub("[^a-z]", "", text.lower())
