"""The forests of trained parsers: python -m tests.benchmarks.forests [MODEL…]

It scores the English model, two that it trains on the WSJ sample, and any saved ones
that learnt from that sample, on development sentences of at most 40 words.
"""

import gc
import sys
from collections import defaultdict
from statistics import mean

from nltk_cky.grammar.traverse import is_preterminal, spans
from nltk_cky.models import LexicalizedParser, TreebankParser, load_parser
from nltk_cky.treebank import parseval
from tests.benchmarks.timing import duration, header, row, seconds
from tests.corpora import masc_dev, wsj


def brackets_of(tree):
    """Those of phrases below the root."""
    return {
        (i, j, node.label())
        for node, i, j in spans(tree)
        if node is not tree and not is_preterminal(node)
    }


def judged_brackets(gold, forest, phrases):
    """The confidence of each in the forest, and whether it is right."""
    right = brackets_of(gold)
    for (label, i, j), confidence in forest.marginals().items():
        if label in phrases and label != gold.label():
            yield confidence, (i, j, label) in right


def judged_tags(gold, forest, tags):
    right = [tag for _, tag in gold.pos()]
    for (label, i, j), confidence in forest.marginals().items():
        if label in tags and j == i + 1:
            yield confidence, label == right[i]


def calibration(judged):
    """How often sure brackets are right, and the widest gap of a tenth, in points."""
    tenths = defaultdict(list)
    for confidence, is_right in judged:
        tenths[min(int(10 * confidence), 9)].append((confidence, is_right))
    gaps = [mean(given - right for given, right in own) for own in tenths.values()]
    return 100 * mean(right for _, right in tenths[9]), 100 * max(map(abs, gaps))


def best_of_ten(gold, forest, first):
    trees = forest.kbest(10) if first.parsed else [first]
    return max(trees, key=lambda tree: parseval([gold], [tree]).strict.f1)


def score(name, parser, gold):
    sentences = [tree.leaves() for tree in gold]
    firsts = list(map(parser.parse_one, sentences))
    forests = []
    for_one = seconds(lambda: list(map(parser.parse_one, sentences)))
    for_all = seconds(lambda: forests.extend(map(parser.forest, sentences)))
    assert [forest[0] for forest in forests] == firsts
    (phrases, tags), judged, tagged = parser._labels(), [], []
    for tree, forest, first in zip(gold, forests, firsts, strict=True):
        if first.parsed:
            judged += judged_brackets(tree, forest, phrases)
            tagged += judged_tags(tree, forest, tags)
        given = sorted(own for own in brackets_of(tree) if own[2] in phrases)
        assert set(given) <= brackets_of(parser.parse_one(tree.leaves(), given))
    oracle = list(map(best_of_ten, gold, forests, firsts))
    figures = [parseval(gold, trees).strict.f1 for trees in (firsts, oracle)]
    _, gap_of_tags = calibration(tagged)
    figures += [*calibration(judged), gap_of_tags]
    cells = [f"{figure:.1f}" for figure in figures]
    row(name, *cells, duration(for_all / len(gold)), f"{for_all / for_one:.1f}")


if __name__ == "__main__":
    news, masc = wsj("dev", 40), masc_dev(40)
    gc.freeze()
    header(
        "model",
        "F1 of the first",
        "of the best of ten",
        "right, of 0.9 or more",
        "widest gap",
        "for tags",
        "`forest`",
        "times `parse`",
    )
    score("English, on MASC", load_parser("english"), masc)
    score("English, on WSJ", load_parser("english"), news)
    for model in TreebankParser, LexicalizedParser:
        score(f"`{model.__name__}`", model.train(wsj("train")), news)
    for path in sys.argv[1:]:
        score(path, load_parser(path), news)
