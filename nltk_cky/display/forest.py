"""A forest's size and first few trees."""

import math
from collections.abc import Sequence

from nltk.tree import ProbabilisticTree, Tree

from nltk_cky.display import trees as drawing
from nltk_cky.display.markup import phrase, probability
from nltk_cky.results.forest import Forest, chart_of, describe_size
from nltk_cky.results.model_forest import MakeshiftForest, ModelForest

_MOST_PAGES, _WORDS_IN_ALL_PAGES = 20, 500
_LEAST_SHARE = 1 / 20  # of the best tree's probability, for a model's to be shown


def gallery_of(
    size: str, words: Sequence[object], trees: Sequence[Tree], first: int = 0
) -> drawing.Gallery:
    title = f"{size[0].upper()}{size[1:]} for “{phrase(words)}”"
    if len(trees) > 1:
        title += ". Differences are marked."
    return drawing.Gallery(title, trees, captions_of(trees, first))


def captions_of(trees: Sequence[Tree], first: int = 0) -> list[str]:
    return [f"#{n}{_probability(tree)}" for n, tree in enumerate(trees, first)]


def _probability(tree: Tree) -> str:
    if not isinstance(tree, ProbabilisticTree) or tree.prob() is None:
        return ""
    return f"  p = {probability(tree)}"


def _gallery(forest: Forest, most: int = drawing.PAGE) -> drawing.Gallery:
    if isinstance(forest, MakeshiftForest):
        return gallery_of("no parse, only pieces,", forest.tokens(), forest[:1])
    weighted = chart_of(forest).prepared.binary.weighted
    trees = list(forest.kbest(most + 1)) if weighted else forest[: most + 1]
    if isinstance(forest, ModelForest) and len(trees) > 1:
        least = trees[0].logprob() + math.log2(_LEAST_SHARE)
        trees = [tree for tree in trees if tree.logprob() >= least]
        size = "the likeliest trees" if len(trees) > 1 else "the one likely tree"
    else:
        size = describe_size(forest)
    gallery = gallery_of(size, forest.tokens(), trees[:most])
    if len(trees) > most:
        following = f"forest[{most}:{2 * most}]"
        if weighted:
            following = f"list(forest.kbest({2 * most}))[{most}:]"
        gallery.note = f"For more: nltk_cky.draw({following})"
    return gallery


text, _, svg, latex = drawing.writers(_gallery)


def html(forest: Forest) -> str:
    pages = _WORDS_IN_ALL_PAGES // (drawing.PAGE * (len(forest.tokens()) + 1))
    pages = max(min(pages, _MOST_PAGES), 1)
    return drawing.html(_gallery(forest, drawing.PAGE * pages))
