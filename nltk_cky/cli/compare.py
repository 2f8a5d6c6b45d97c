"""nltk-cky compare"""

import sys

import click

from nltk_cky.cli import options
from nltk_cky.cli.common import FAILURE, SUCCESS, open_grammar, refuse_features
from nltk_cky.grammar.compare import compare_grammars


@click.command()
@click.argument("first", type=options.READ)
@click.argument("second", type=options.READ)
@options.number("--max-length", "The most words in a sentence compared.", default=6)
@options.flag("--strong", "Compare their trees too.")
@options.encoding
def compare(
    first: str, second: str, max_length: int, strong: bool, encoding: str | None
) -> None:
    """Look for a shortest sentence that tells two grammars apart."""
    # Probabilities play no part, so their sums do not matter.
    grammars = [
        open_grammar(name, grammar_encoding=encoding, any_sums=True)
        for name in (first, second)
    ]
    one, other = (refuse_features(grammar, "compare") for grammar in grammars)
    comparison = compare_grammars(one, other, max_length, strong=strong)
    click.echo(comparison)
    sys.exit(SUCCESS if comparison else FAILURE)
