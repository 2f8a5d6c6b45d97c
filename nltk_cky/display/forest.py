"""A forest's size and first few trees."""

from collections.abc import Sequence

from nltk.tree import ProbabilisticTree, Tree

from nltk_cky.display import trees as drawing
from nltk_cky.display.markup import phrase
from nltk_cky.forest.forest import Forest, answers_of

_SHOWN = 3


def gallery_of(
    size: str, words: Sequence[object], trees: Sequence[Tree]
) -> drawing.Gallery:
    title = f"{size[0].upper()}{size[1:]} for “{phrase(words)}”"
    captions = [f"#{number}{_probability(tree)}" for number, tree in enumerate(trees)]
    return drawing.Gallery(
        title + ". Differences are marked." * (len(trees) > 1), trees, captions
    )


def _probability(tree: Tree) -> str:
    if not isinstance(tree, ProbabilisticTree) or tree.prob() is None:
        return ""
    if tree.prob() == 0 and tree.logprob() > float("-inf"):
        return f"  p = 2^{tree.logprob():.1f}"
    return f"  p = {tree.prob():.3g}"


def _gallery(forest: Forest) -> drawing.Gallery:
    answers = answers_of(forest)
    weighted = answers.machine.grammar.weighted
    trees = list(forest.kbest(_SHOWN)) if weighted else forest[:_SHOWN]
    return gallery_of(answers.describe_size(), forest.tokens(), trees)


text, html, svg = drawing.writers(_gallery)
