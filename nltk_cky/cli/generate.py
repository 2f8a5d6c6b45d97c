"""nltk-cky generate"""

import sys
from itertools import islice
from typing import Any

import click

import nltk_cky
from nltk_cky.cli import options
from nltk_cky.cli.common import FAILURE, open_grammar, report
from nltk_cky.cli.output import choose_format, keep_old, opened


@click.command()
@options.grammar
@options.number("-n --limit", "How many sentences; 0 for all.", default=20)
@options.number("--max-length", "The most words in each.")
@click.option("--seed", type=int, help="Draw them at random, by probability in a PCFG.")
@options.output
def generate(
    limit: int,
    max_length: int | None,
    seed: int | None,
    output: str | None,
    **source: Any,
) -> None:
    """List a grammar's sentences, shortest first. The empty one is a blank line."""
    choose_format(output, None, ["text"])
    grammar = open_grammar(**source)
    sentences = nltk_cky.generate(grammar, max_length, seed=seed)
    parts = (part for rule in grammar.productions() for part in rule.rhs())
    separator = "" if " " in parts else " "  # a grammar may put the spaces itself
    written = 0
    with opened(output) as stream:
        for words in islice(sentences, limit or None):
            print(*words, sep=separator, file=stream)
            written += 1
        if not written:
            report("The grammar has no such sentences.")
            keep_old(output, FAILURE)
    if not written:
        sys.exit(FAILURE)
    if seed is None and written == limit and next(sentences, None) is not None:
        report("There are more; see --limit")
