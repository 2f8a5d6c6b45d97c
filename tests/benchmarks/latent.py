"""Latent grammars, beside the Berkeley Parser.

python -m tests.benchmarks.latent JAR      on the WSJ sample
python -m tests.benchmarks.latent CORPUS   on one of NLTK's, such as cess_esp

JAR is the released BerkeleyParser-1.7.jar, kept outside this repository.
"""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import nltk

from nltk_cky.models import TreebankParser
from nltk_cky.models.base import unfit_for_training
from nltk_cky.treebank import normalize, parseval
from nltk_cky.treebank.writer import bracketed
from tests.benchmarks.models import COLUMNS, figures
from tests.benchmarks.timing import (
    duration,
    header,
    row,
    seconds,
)
from tests.corpora import wsj


def ours(name, trees, gold, **options):
    made = []
    taken = seconds(lambda: made.append(TreebankParser.train(trees, **options)))
    row(name, duration(taken), *figures(made[0], gold))


def berkeley(jar, folder):
    """Its speed leaves out the start of Java and the loading of the grammar."""

    def java(name, *arguments, text=""):
        command = ["java", "-cp", jar, f"edu.berkeley.nlp.PCFGLA.{name}", *arguments]
        done = subprocess.run(
            command, input=text, capture_output=True, text=True, check=True
        )
        return done.stdout

    trees, grammar, gold = folder / "train", folder / "grammar", wsj("test", 40)
    trees.write_text(
        "".join(bracketed(t).replace("(TOP", "(", 1) + "\n" for t in wsj("train"))
    )
    options = (
        "-path",
        trees,
        "-treebank",
        "SINGLEFILE",
        "-SMcycles",
        "4",
        "-out",
        grammar,
    )
    training = seconds(lambda: java("GrammarTrainer", *options))
    parse, lines = partial(java, "BerkeleyParser", "-gr", grammar), []
    text = "".join(" ".join(tree.leaves()) + "\n" for tree in gold)
    taken = seconds(lambda: lines.extend(parse(text=text).splitlines())) - seconds(
        parse
    )
    parses = [
        None if "(())" in n else normalize(nltk.Tree.fromstring(n)) for n in lines
    ]
    scores = parseval(gold, parses)
    percentages = (
        f"{n:.1f}" for n in (scores.strict.f1, scores.f1, scores.tagging_accuracy)
    )
    row("Berkeley Parser", duration(training), *percentages, f"{len(gold) / taken:.0f}")


def other_language(name):
    """Every tenth tree of at most 40 words is the test."""
    trees = [normalize(tree) for tree in getattr(nltk.corpus, name).parsed_sents()]
    trees = [t for t in trees if t and not unfit_for_training(t, 0)]
    gold = [tree for tree in trees[::10] if len(tree.leaves()) <= 40]
    trees = [tree for number, tree in enumerate(trees) if number % 10]
    header(f"{name}, {len(trees):,} trees", "training", *COLUMNS)
    ours("`TreebankParser`", trees, gold)
    ours("with `latent=True`", trees, gold, latent=True)


if __name__ == "__main__":
    if not sys.argv[1].endswith(".jar"):
        other_language(sys.argv[1])
        sys.exit()
    with tempfile.TemporaryDirectory() as scratch:
        header("model", "training", *COLUMNS)
        berkeley(sys.argv[1], Path(scratch))
        ours(
            "`TreebankParser`, `latent=True`",
            wsj("train"),
            wsj("test", 40),
            latent=True,
        )
