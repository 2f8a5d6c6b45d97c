"""nltk-cky chart"""

import sys
from pathlib import Path
from typing import Any

import click

from nltk_cky.cli import common
from nltk_cky.grammar.cnf.convert import to_cnf
from nltk_cky.parsers.cky import CKYParser

_SUFFIXES = {"text": ".txt", "html": ".html", "svg": ".svg", "latex": ".tex"}


@click.command()
@common.grammar_options
@click.argument("sentence")
@click.option(
    "-f",
    "--format",
    type=click.Choice(list(_SUFFIXES)),
    help="By default text, or what the output's name says.",
)
@click.option(
    "--cnf", is_flag=True, help="Convert the grammar first, as the textbook does."
)
@common.output_option
def chart(
    sentence: str, format: str | None, cnf: bool, output: str | None, **source: Any
) -> None:
    """Draw the CKY table of a sentence."""
    grammar, tokens = common.open_grammar(**source), sentence.split()
    parser = CKYParser(to_cnf(grammar) if cnf else grammar)
    explanation = parser.explain(tokens)
    if not explanation.unknown_words:
        suffix = _SUFFIXES[format] if format else Path(output or "").suffix.lower()
        drawn = parser.chart_parse(tokens)._render(
            suffix if suffix in _SUFFIXES.values() else ".txt"
        )
        common.emit(drawn, output)
    if not explanation.parsed:
        common.report(str(explanation))
        sys.exit(common.FAILURE)
