"""Builds both bundled English models. It needs git and the `neural` extra.

    python examples/build_english.py WORK nltk_cky/data

WORK is a folder for the downloads and for the result of each step. After an
interruption, the same command goes on from there. The steps are in `english/`.
"""

import sys
from pathlib import Path

from english.grammars import train_grammars
from english.neural import model_labelled, train_neural
from english.small import trees_by_part
from english.texts import TEXTS
from english.treebanks import CRAFT, MASC, read_treebanks
from english.trimming import trimmed
from nltk.tree import Tree

from nltk_cky.models import load_parser


def build(work: Path, output: Path) -> None:
    downloads, labelled = work / "downloads", work / "model-labelled"
    neural, grammars = work / "english-neural", work / "grammars"
    for folder in output, labelled, grammars:
        folder.mkdir(parents=True, exist_ok=True)

    treebanks = read_treebanks(MASC.fetched(downloads), CRAFT.fetched(downloads))
    if not neural.exists():
        train_neural(treebanks, work / "checkpoint").save(neural)
    teacher = load_parser(neural)

    texts = [
        model_labelled(teacher, text.sentences(downloads), labelled / f"{name}.mrg")
        for name, text in TEXTS.items()
    ]
    # The later parts are less consistent than the neural model's trees for them.
    sentences = map(Tree.leaves, treebanks.later_parts)
    later_parts = model_labelled(teacher, sentences, labelled / "masc.mrg")
    parts = trees_by_part(treebanks._replace(later_parts=later_parts), texts)
    small = trimmed(train_grammars(parts, grammars))

    teacher.save(output / "english-neural")
    small.save(output / "english.model")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    build(Path(sys.argv[1]), Path(sys.argv[2]))
