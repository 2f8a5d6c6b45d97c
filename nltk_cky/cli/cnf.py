"""nltk-cky cnf"""

from typing import Any, Literal

import click

from nltk_cky.cli.common import grammar_options, open_grammar, refuse_features
from nltk_cky.cli.output import emit_picture, emit_text, output_option
from nltk_cky.grammar.cnf.convert import to_cnf
from nltk_cky.grammar.files.writer import write_grammar


@click.command()
@grammar_options
@click.option(
    "--factor",
    type=click.Choice(["left", "right", "compact"]),
    help="How to split long rules: from the left, or for sipser from the right.",
)
@click.option(
    "--order",
    type=click.Choice(["textbook", "sipser"]),
    default="textbook",
    show_default=True,
    help="Of the steps.",
)
@click.option(
    "--drop-empty", is_flag=True, help="Leave the empty sentence out of the language."
)
@click.option("--steps", is_flag=True, help="Show what each stage changes instead.")
@output_option
def cnf(
    factor: Literal["left", "right", "compact"] | None,
    order: Literal["textbook", "sipser"],
    drop_empty: bool,
    steps: bool,
    output: str | None,
    **source: Any,
) -> None:
    """Convert a grammar to Chomsky normal form."""
    grammar = refuse_features(open_grammar(**source), "The conversion to CNF")
    converted = to_cnf(grammar, factor, keep_empty=not drop_empty, order=order)
    if steps:
        emit_picture(converted.steps, output)
    else:
        emit_text(write_grammar(converted), output)
