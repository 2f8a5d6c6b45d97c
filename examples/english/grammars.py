"""The small model's latent grammars, each from its own mix of the trees.

Their product is the better for it, since they then make different mistakes.
"""

import json
from copy import copy
from pathlib import Path
from typing import Any, NamedTuple

import joblib
from nltk.tree import Tree

from nltk_cky.files import write_text
from nltk_cky.models import TreebankParser
from nltk_cky.models.latent.backbone import Steps, Treebank
from nltk_cky.models.latent.training import latent_data, one_grammar
from nltk_cky.treebank.heads import collins_rules

_CYCLES = 6


class Mix(NamedTuple):
    """How often a grammar counts the trees of each part."""

    first_part: int
    craft: int
    later_parts: int
    even_texts: int = 0
    odd_texts: int = 0
    recombined: int = 1


_BROAD = Mix(first_part=4, craft=2, later_parts=1, even_texts=1, odd_texts=1)
_MIXES = [
    _BROAD,  # the first also gives the plain counts and the coarse grammar
    _BROAD,
    Mix(first_part=10, craft=3, later_parts=2, even_texts=1),
    Mix(first_part=10, craft=3, later_parts=2, odd_texts=1),
]


def train_grammars(parts: dict[str, list[Tree]], folder: Path) -> TreebankParser:
    """The folder gets a file for each grammar, which is then not trained again."""
    treebank, steps = _in_steps(parts)
    treebanks = [_mixed(treebank, steps, mix) for mix in _MIXES]
    counts = treebanks[0].plain_counts()
    files = [folder / f"{seed}.json" for seed in range(len(_MIXES))]
    joblib.Parallel(n_jobs=-1)(
        joblib.delayed(_train)(treebanks[seed], counts["words"], seed, file)
        for seed, file in enumerate(files)
        if not file.exists()
    )
    grammars = [json.loads(file.read_bytes()) for file in files]
    return TreebankParser(counts | {"latent": latent_data(treebank, grammars)})


def _in_steps(parts: dict[str, list[Tree]]) -> tuple[Treebank, dict[str, list[Steps]]]:
    treebank, steps = Treebank(collins_rules()), {}
    for name, trees in parts.items():
        first = len(treebank.trees)
        for tree in trees:
            treebank.add(tree)
        steps[name] = treebank.trees[first:]
    return treebank, steps


def _mixed(treebank: Treebank, steps: dict[str, list[Steps]], mix: Mix) -> Treebank:
    """The grammars must share their rules, so it also has a tree for each other one."""
    mixed = copy(treebank)
    mixed.trees = []
    for name, copies in mix._asdict().items():
        mixed.trees += steps[name] * copies
    missing = set(treebank.rules()) - set(mixed.rules())
    for tree in treebank.trees:
        if not missing.isdisjoint(tree):
            mixed.trees.append(tree)
            missing.difference_update(tree)
    return mixed


def _train(treebank: Treebank, words: list[Any], seed: int, file: Path) -> None:
    print(f"Training grammar {seed}", flush=True)
    write_text(file, json.dumps(one_grammar(treebank, words, seed, _CYCLES)))
