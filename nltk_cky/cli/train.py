"""nltk-cky train"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
from nltk.tree import Tree

from nltk_cky.cli.common import report
from nltk_cky.models import storage
from nltk_cky.models.base import unfit_for_training
from nltk_cky.treebank import HeadRules, normalize
from nltk_cky.treebank.reader import all_trees

_COUNTING_OPTIONS = {"vertical", "horizontal", "splits", "head_rules"}
_LATENT_OPTIONS = {"latent", "grammars", "cycles"}
_MOST_REPORTED = 10


@click.command()
@click.argument("treebanks", nargs=-1, required=True)
@click.option(
    "-o", "--output", required=True, metavar="PATH", help="Where to save the model."
)
@click.option(
    "-m",
    "--model",
    type=click.Choice(["treebank", "lexicalized", "span"]),
    default="treebank",
    show_default=True,
)
@click.option(
    "--raw", is_flag=True, help="Keep traces and function tags, and add no TOP."
)
@click.option(
    "--skip-bad", is_flag=True, help="Pass over the trees that cannot be used."
)
@click.option("--encoding", metavar="NAME", help="Detected unless given.")
@click.option(
    "--vertical", type=click.IntRange(1), help="2 adds the parent to each label."
)
@click.option(
    "--horizontal", type=click.IntRange(0), help="Siblings that a rule recalls."
)
@click.option(
    "--splits/--no-splits", default=None, help="State splits for Penn's tags."
)
@click.option(
    "--latent", is_flag=True, default=None, help="treebank: learn the splits, by EM."
)
@click.option(
    "--grammars", type=click.IntRange(1), help="How many latent grammars vote."
)
@click.option("--cycles", type=click.IntRange(1, 7), help="Rounds of latent splitting.")
@click.option("--head-rules", metavar="FILE", help="Instead of Collins's.")
@click.option(
    "--dev", metavar="TREES", help="span: trees by which to choose the epoch."
)
@click.option(
    "--recipe", type=click.Choice(["default", "quick"]), help="span: see the docs."
)
@click.option("--encoder", metavar="NAME", help="span: on Hugging Face, or a folder.")
@click.option("--epochs", type=click.IntRange(1), help="span")
@click.option("--loss", type=click.Choice(["cross-entropy", "margin"]), help="span")
@click.option("--seed", type=int, help="span")
def train(
    treebanks: tuple[str, ...],
    output: str,
    model: str,
    raw: bool,
    skip_bad: bool,
    encoding: str | None,
    **given: Any,
) -> None:
    """Train a parser on files or folders of bracketed trees.

    The same command resumes a span model's training after an interruption.
    """
    options = {name: value for name, value in given.items() if value is not None}
    is_neural = model == "span"
    for name in options:
        if name in _LATENT_OPTIONS and model == "treebank":
            if "latent" not in options:
                raise click.UsageError(f"--{name} needs --latent.")
        elif name in _LATENT_OPTIONS or (name in _COUNTING_OPTIONS) == is_neural:
            raise click.UsageError(
                f"--{name.replace('_', '-')} does not apply to --model {model}."
            )

    skipped = []

    def on_bad(message: str) -> None:
        if not skip_bad:
            raise ValueError(f"{message} --skip-bad passes over such trees.")
        skipped.append(message)
        if len(skipped) <= _MOST_REPORTED:
            report(f"skipped: {message}")

    def trees(source: Any) -> Iterator[Tree]:
        for number, read in enumerate(all_trees(source, encoding, on_bad)):
            tree = read if raw else normalize(read)
            if fault := unfit_for_training(tree, number):
                on_bad(fault)
            else:
                yield tree

    if "head_rules" in options:
        options["head_rules"] = HeadRules.load(options["head_rules"])
    if "dev" in options:
        options["dev_trees"] = trees(options.pop("dev"))
    if model == "span":
        storage.require_replaceable(output)  # now, and not after an hour
        options["checkpoint"] = Path(f"{Path(output)}.checkpoint")
    parser = storage.model_class(model).train(trees(treebanks), **options)
    parser.save(output)
    if model == "span":
        options["checkpoint"].unlink()
        report(f"Best development F1: {max(parser.history):.2f}")
    if skipped:
        noun = "tree" if len(skipped) == 1 else "trees"
        report(f"Skipped {len(skipped):,} bad {noun}.")
    report(f"Saved {output}")
