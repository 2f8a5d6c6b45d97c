"""The small model's trees: annotated, model-labelled and recombined ones."""

import random
import re
from itertools import chain

from nltk.tree import Tree

from english.nodes import words_of
from english.recombined import recombined
from english.spelling import variously_written, with_usual_marks
from english.treebanks import Treebanks

# The tests ask for these, so no text and no recombination may teach them.
UNSEEN = [
    "Book that flight.",
    "Cats chase mice.",
    "How many owls live here?",
    '"Go home," said the owl.',
]
_WITH_STRAIGHT_QUOTES = 0.2  # of the trees


def trees_by_part(
    treebanks: Treebanks, texts: list[list[Tree]]
) -> dict[str, list[Tree]]:
    """The texts come in two halves, which take their sentences in turn."""
    of_texts = []
    for text in texts:
        of_texts += variously_written(list(with_usual_marks(text)))
    parts = {
        "first_part": treebanks.first_part,
        "craft": treebanks.craft,
        "later_parts": list(with_usual_marks(treebanks.later_parts)),
        "even_texts": of_texts[0::2],
        "odd_texts": of_texts[1::2],
    }
    trees = list(chain.from_iterable(parts.values()))
    _straighten_some_quotes(trees)
    parts["recombined"] = recombined(trees)
    return {name: without_the_unseen(part) for name, part in parts.items()}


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
