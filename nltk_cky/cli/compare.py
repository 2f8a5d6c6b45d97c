"""nltk-cky compare"""

import sys

import click

from nltk_cky.cli.common import FAILURE, SUCCESS, open_grammar, refuse_features
from nltk_cky.grammar.compare import compare_grammars


@click.command()
@click.argument("first")
@click.argument("second")
@click.option(
    "--max-length",
    type=click.IntRange(0),
    default=6,
    show_default=True,
    metavar="WORDS",
    help="Of the sentences compared.",
)
@click.option("--strong", is_flag=True, help="Compare their trees too.")
@click.option("--encoding", metavar="NAME", help="Detected unless given.")
def compare(
    first: str, second: str, max_length: int, strong: bool, encoding: str | None
) -> None:
    """Look for a shortest sentence that tells two grammars apart."""
    grammars = [open_grammar(n, None, None, None, encoding) for n in (first, second)]
    one, other = (refuse_features(grammar, "compare") for grammar in grammars)
    comparison = compare_grammars(one, other, max_length, strong=strong)
    click.echo(comparison)
    sys.exit(SUCCESS if comparison else FAILURE)
