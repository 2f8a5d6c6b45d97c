"""nltk-cky check"""

import sys
from typing import Any

import click
from nltk.grammar import CFG, is_terminal

from nltk_cky.cli import options
from nltk_cky.cli.common import FAILURE, SUCCESS, open_grammar
from nltk_cky.grammar.check import check_grammar
from nltk_cky.grammar.labels import compact
from nltk_cky.grammar.patterns import quoted
from nltk_cky.grammar.reading import reading_of

_MOST_WORDS = 30


@click.command()
@options.grammar
def check(**source: Any) -> None:
    """Say how a grammar was read, and list what looks wrong in it."""
    grammar = open_grammar(**source, any_sums=True)
    problems = check_grammar(grammar)
    click.echo(_how_it_was_read(grammar))
    summary = f"No problems in {len(grammar.productions()):,} rules."
    click.echo("\n".join(map(str, problems)) or summary)
    sys.exit(FAILURE if problems else SUCCESS)


def _how_it_was_read(grammar: CFG) -> str:
    parts = (part for rule in grammar.productions() for part in rule.rhs())
    words = list(dict.fromkeys(filter(is_terminal, parts)))
    shown = " ".join(map(quoted, words[:_MOST_WORDS])) or "none"
    if len(words) > _MOST_WORDS:
        shown += f" and {len(words) - _MOST_WORDS:,} more"
    return (
        f"Notation: {reading_of(grammar).notation or 'a saved model'}\n"
        f"Start symbol: {compact(grammar.start())}\nWords: {shown}"
    )
