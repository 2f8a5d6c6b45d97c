"""Rebuilds the bundled English model. It needs the `neural` extra, and 90 minutes.

    python examples/build_english.py MASC CRAFT WORK nltk_cky/data/english.model

MASC is a folder with `train/` and `dev/` trees and `raw/` text, and CRAFT is the file
of its training trees. WORK keeps the teacher and its model-labelled trees, so that a
second run goes on from there.
"""

import random
import re
import sys
from pathlib import Path

from nltk_cky.models import TreebankParser, load_parser
from nltk_cky.text.files import read_lines, write_text
from nltk_cky.treebank import bracketed, normalize, read_trees, split_sentences

# MASC's spellings of the tokeniser's marks.
AS_IN_MASC = {
    "``": "“",
    "''": "”",
    "(": "-LRB-",
    ")": "-RRB-",
    "[": "-LSB-",
    "]": "-RSB-",
}
AS_TOKENIZED = {"“": "``", "”": "''", "—": "--"}


def raw_sentences(masc):
    """Each once, from the texts that have no trees."""
    annotated = {path.name.split(".mrg")[0] for path in masc.glob("*/*.mrg*")}
    found = {}
    for path in sorted(masc.glob("raw/*/*")):
        if path.stem not in annotated:
            text = "\n".join(line.rstrip("\r\n") for line in read_lines(path, None))
            sentences = split_sentences(re.sub(r"</?\w+>", " ", text))
            found |= dict.fromkeys(map(tuple, sentences))
    return [
        [AS_IN_MASC.get(w, w) for w in words] for words in found if len(words) <= 60
    ]


def label(masc, trees, work):
    import torch

    from nltk_cky.models import SpanParser
    from nltk_cky.models.neural.network import best_device, fast_arithmetic

    if not (work / "teacher").exists():
        SpanParser.train(trees, checkpoint=work / "checkpoint").save(work / "teacher")
    sentences = raw_sentences(masc)
    random.Random(0).shuffle(sentences)
    with fast_arithmetic(torch.device(best_device())):
        parses = load_parser(work / "teacher").parse_sents(sentences)
        text = "".join(f"{bracketed(tree)}\n" for (tree,) in parses)
    write_text(work / "model-labelled.mrg", text)


def respelt(tree):
    for node in tree.subtrees(lambda node: isinstance(node[0], str)):
        node[0] = AS_TOKENIZED.get(node[0], node[0])
    return tree


def labels(tree):
    return {node.label() for node in tree.subtrees()}


def some_of_craft(path, known):
    """Enough for scientific text, and without labels of its own, such as CAPTION."""
    trees = map(normalize, read_trees(path))
    return [t for t in trees if labels(t) <= known and len(t.leaves()) <= 60][::7]


def build(masc, craft, work, output):
    work.mkdir(exist_ok=True)
    trees = list(map(normalize, read_trees(masc / "train", errors="skip")))
    if not (work / "model-labelled.mrg").exists():
        label(masc, trees, work)
    others = some_of_craft(craft, set().union(*map(labels, trees)))
    trees = [*trees, *trees, *others, *read_trees(work / "model-labelled.mrg")]
    trees = map(respelt, filter(None, trees))
    TreebankParser.train(trees, latent=True, grammars=4, cycles=6, n_jobs=-1).save(
        output
    )


if __name__ == "__main__":
    build(*map(Path, sys.argv[1:]))
