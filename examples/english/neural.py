"""The neural model, which learns from the treebanks alone and then labels the texts."""

from collections.abc import Iterable
from pathlib import Path

import torch
from nltk.tree import Tree

from english.treebanks import Treebanks
from nltk_cky.files import write_text
from nltk_cky.models import SpanParser
from nltk_cky.models.base import TrainedParser
from nltk_cky.models.neural.network import best_device, fast_arithmetic
from nltk_cky.treebank import bracketed, read_trees


def train_neural(treebanks: Treebanks, checkpoint: Path) -> SpanParser:
    return SpanParser.train(
        treebanks.for_training(),
        treebanks.development,
        checkpoint=checkpoint,
        adapter_rank=24,
        encoder_layers=10,
        extra_layers=1,
        epochs=4,
        batch_words=500,
        learning_rate=6e-4,
    )


def model_labelled(
    teacher: TrainedParser, sentences: Iterable[list[str]], file: Path
) -> list[Tree]:
    """The sentences are parsed only if the file does not hold their trees yet."""
    if not file.exists():
        print(f"Labelling {file.stem}", flush=True)
        with fast_arithmetic(torch.device(best_device())):
            parses = teacher.parse_sents(sentences)
            write_text(file, "".join(f"{bracketed(tree)}\n" for (tree,) in parses))
    return list(read_trees(file))
