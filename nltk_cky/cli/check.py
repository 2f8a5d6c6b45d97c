"""nltk-cky check"""

import sys
from typing import Any

import click

from nltk_cky.cli.common import FAILURE, SUCCESS, grammar_options, open_grammar
from nltk_cky.grammar.check import check_grammar


@click.command()
@grammar_options
def check(**source: Any) -> None:
    """List what looks wrong in a grammar."""
    grammar = open_grammar(**source, check_sums=False)
    problems = check_grammar(grammar)
    summary = f"No problems in {len(grammar.productions()):,} rules."
    click.echo("\n".join(map(str, problems)) or summary)
    sys.exit(FAILURE if problems else SUCCESS)
