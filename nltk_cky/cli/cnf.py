"""nltk-cky cnf"""

from typing import Any, Literal

import click

from nltk_cky.cli import options
from nltk_cky.cli.common import open_grammar, refuse_features
from nltk_cky.cli.output import emit_picture, emit_text
from nltk_cky.grammar.cnf.convert import to_cnf
from nltk_cky.notations.writer import write_grammar


@click.command()
@options.grammar
@options.choice("--factor", ["left", "right", "compact"], "How to split long rules.")
@options.choice("--order", ["textbook", "sipser"], "Of the steps.", default="textbook")
@options.flag("--drop-empty", "Leave the empty sentence out of the language.")
@options.flag("--steps", "Show what each stage changes instead.")
@options.output
def cnf(
    factor: Literal["left", "right", "compact"] | None,
    order: Literal["textbook", "sipser"],
    drop_empty: bool,
    steps: bool,
    output: str | None,
    **source: Any,
) -> None:
    """Convert a grammar to Chomsky normal form.

    By default, long rules are split from the left, or in Sipser's order from the right.
    """
    grammar = refuse_features(open_grammar(**source), "The conversion to CNF")
    converted = to_cnf(grammar, factor, keep_empty=not drop_empty, order=order)
    if steps:
        emit_picture(converted.steps, output)
    else:
        emit_text(write_grammar(converted), output)
