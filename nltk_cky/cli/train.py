"""nltk-cky train"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
from nltk.tree import Tree

from nltk_cky.cli import options
from nltk_cky.cli.common import report
from nltk_cky.models import storage
from nltk_cky.models.base import unfit_for_training
from nltk_cky.treebank import HeadRules, normalize
from nltk_cky.treebank.reader import all_trees

_MODELS = "treebank", "lexicalized", "span"
_COUNTING_OPTIONS = {"vertical", "horizontal", "splits", "head_rules"}
_LATENT_OPTIONS = {"latent", "grammars", "cycles"}
_MOST_REPORTED = 10


@click.command()
@click.argument("treebanks", nargs=-1, type=options.READ, required=True)
@options.value("-o --output", "PATH", "Where to save the model.", required=True)
@options.choice("-m --model", _MODELS, "The kind of parser.", default="treebank")
@options.flag("--function-tags", "Keep them on the labels, as in NP-SBJ.")
@options.flag("--raw", "Take the trees as they are, with their traces and no TOP.")
@options.flag("--skip-bad", "Pass over the trees that cannot be used.")
@options.encoding
@options.number("--vertical", "2 adds the parent to each label.", least=1)
@options.number("--horizontal", "Siblings that a rule recalls.")
@options.flag("--splits/--no-splits", "State splits for Penn's tags.", default=None)
@options.flag("--latent", "treebank: learn the splits, by EM.", default=None)
@options.number("--grammars", "How many latent grammars vote.", least=1)
@options.value("--cycles", "N", "Rounds of latent splits.", type=click.IntRange(1, 7))
@options.read("--head-rules", "Instead of Collins's.")
@options.read("--dev", "span: trees by which to choose the epoch.", "TREES")
@options.choice("--recipe", ["default", "quick"], "span: see the docs.")
@options.value("--encoder", "NAME", "span: on Hugging Face, or a folder.")
@options.number("--adapter-rank", "span: train adapters, for a small model.", least=1)
@options.number("--epochs", "span: passes over the trees.", least=1)
@options.choice("--loss", ["cross-entropy", "margin"], "span: what to minimise.")
@options.value("--seed", "N", "span: of the random numbers.", type=int)
def train(
    treebanks: tuple[str, ...],
    output: str,
    model: str,
    function_tags: bool,
    raw: bool,
    skip_bad: bool,
    encoding: str | None,
    **given: Any,
) -> None:
    """Train a parser on files or folders of bracketed trees.

    The same command resumes a span model's training after an interruption.
    """
    chosen = {name: value for name, value in given.items() if value is not None}
    is_neural = model == "span"
    for name in chosen:
        if name in _LATENT_OPTIONS and model == "treebank":
            if "latent" not in chosen:
                raise click.UsageError(f"--{name} needs --latent.")
        elif name in _LATENT_OPTIONS or (name in _COUNTING_OPTIONS) == is_neural:
            option = name.replace("_", "-")
            raise click.UsageError(f"--{option} does not apply to --model {model}.")

    storage.require_replaceable(output, is_neural)  # now, and not after an hour
    skipped = []

    def on_bad(message: str) -> None:
        if not skip_bad:
            raise ValueError(f"{message} --skip-bad passes over such trees.")
        skipped.append(message)
        if len(skipped) <= _MOST_REPORTED:
            report(f"skipped: {message}")

    def trees(source: Any) -> Iterator[Tree]:
        for number, read in enumerate(all_trees(source, encoding, on_bad)):
            tree = read if raw else normalize(read, function_tags=function_tags)
            if fault := unfit_for_training(tree, number):
                on_bad(fault)
            else:
                yield tree

    if "head_rules" in chosen:
        chosen["head_rules"] = HeadRules.load(chosen["head_rules"], encoding)
    if "dev" in chosen:
        chosen["dev_trees"] = trees(chosen.pop("dev"))
    if model == "span":
        chosen["checkpoint"] = Path(f"{Path(output)}.checkpoint")
    parser = storage.model_class(model).train(trees(treebanks), **chosen)
    parser.save(output)
    if model == "span":
        chosen["checkpoint"].unlink()
        report(f"Best development F1: {max(parser.history):.2f}")
    if skipped:
        noun = "tree" if len(skipped) == 1 else "trees"
        report(f"Skipped {len(skipped):,} bad {noun}.")
    report(f"Saved {output}")
