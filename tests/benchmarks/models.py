"""The counted models: python -m tests.benchmarks.models [--craft]"""

import gc
import multiprocessing
import resource
import sys
import time
from itertools import islice

from nltk_cky.models import LexicalizedParser, TreebankParser
from nltk_cky.treebank import parseval
from tests.benchmarks.timing import duration, header, row
from tests.corpora import craft, head_agreement, wsj

MODELS = TreebankParser, LexicalizedParser
COLUMNS = "F1, every sentence", "F1, by evalb", "tagging", "sentences a second"


def figures(parser, gold):
    """From words alone."""
    sentences = [tree.leaves() for tree in gold]
    started = time.perf_counter()
    parses = [next(trees) for trees in parser.parse_sents(sentences)]
    speed, scores = len(gold) / (time.perf_counter() - started), parseval(gold, parses)
    percentages = scores.strict.f1, scores.f1, scores.tagging_accuracy
    return *(f"{figure:.1f}" for figure in percentages), f"{speed:.0f}"


def trained(model, trees):
    started = time.perf_counter()
    return model.train(trees), duration(time.perf_counter() - started)


def on_wsj():
    trees, gold = wsj("train"), wsj("test", 40)
    gc.freeze()
    header("model", "training", *COLUMNS)
    for model in MODELS:
        parser, taken = trained(model, trees)
        row(f"`{model.__name__}`", taken, *figures(parser, gold))
    print(
        "\nHeads that agree with the dependency treebank: "
        f"{head_agreement(range(1, 200)):.1f}%"
    )


def on_craft(model, size, scored):
    """In a process of its own, so that the peak of memory is this training's."""
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    parser, taken = trained(model, islice(craft("train"), size))
    memory = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024
    cells = [f"`{model.__name__}`", f"{size:,}", taken, f"{memory:.0f} MB"]
    if not scored:
        return row(*cells, *[""] * 5)
    scores = figures(parser, list(craft("dev")))
    longest = max(
        (tree.leaves() for part in ("train", "dev") for tree in craft(part)), key=len
    )
    started = time.perf_counter()
    assert parser.parse_one(longest).leaves() == longest
    return row(
        *cells,
        *scores,
        f"{len(longest)} words in {duration(time.perf_counter() - started)}",
    )


if __name__ == "__main__":
    if "--craft" in sys.argv:
        header("model", "trees", "training", "memory", *COLUMNS, "longest sentence")
        for model in MODELS:
            for size in 4738, 18_951:
                with multiprocessing.Pool(1) as pool:
                    pool.apply(on_craft, (model, size, size == 18_951))
    else:
        on_wsj()
