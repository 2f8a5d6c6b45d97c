"""nltk-cky chart"""

import sys
from typing import Any

import click

from nltk_cky.cli import common
from nltk_cky.cli.output import emit_picture, output_option
from nltk_cky.grammar.cnf.convert import to_cnf


@click.command()
@common.grammar_options
@click.argument("sentence")
@click.option(
    "-f",
    "--format",
    type=click.Choice(["text", "html", "svg", "latex"]),
    help="By default text, or what the output's name says.",
)
@click.option(
    "--cnf", is_flag=True, help="Convert the grammar first, as the textbook does."
)
@output_option
def chart(
    sentence: str, format: str | None, cnf: bool, output: str | None, **source: Any
) -> None:
    """Draw the CKY table of a sentence."""
    grammar = common.open_grammar(**source)
    if cnf:
        grammar = to_cnf(common.refuse_features(grammar, "--cnf"))
    parser = common.parser_for(grammar)
    tokens = common.split_words(parser, sentence)
    explanation = parser.explain(tokens)
    if not explanation.unknown_words:
        emit_picture(parser.chart_parse(tokens), output, format)
    if not explanation.parsed:
        common.report(str(explanation))
        sys.exit(common.FAILURE)
