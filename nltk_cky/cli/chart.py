"""nltk-cky chart"""

import re
import sys
from typing import Any, Literal

import click

from nltk_cky.cli import common
from nltk_cky.cli.output import emit_picture, output_option
from nltk_cky.display.drawing import draw
from nltk_cky.grammar.cnf.convert import to_cnf
from nltk_cky.grammar.files.source import numbered_lines
from nltk_cky.parsers.grammar_parser import split_words
from nltk_cky.text.files import read_lines

_ANSWER = re.compile(r"[\[(]?\s*(\d{1,9})[\s,]+(\d{1,9})\s*[\])]?\s*[:=]?(.*)")


@click.command()
@common.grammar_options
@click.argument("sentence")
@click.option(
    "-f",
    "--format",
    type=click.Choice(["text", "html", "svg", "latex", "png", "pdf"]),
    help="By default text, or what the output's name says.",
)
@click.option(
    "--cnf", is_flag=True, help="Convert the grammar first, as the textbook does."
)
@click.option(
    "--layout",
    type=click.Choice(["textbook", "pyramid"]),
    help="A pyramid has a row for each width.",
)
@click.option(
    "--backpointers/--no-backpointers", default=None, help="How each entry was built."
)
@click.option("--blank", is_flag=True, help="Leave the cells empty.")
@click.option(
    "--after", type=(int, int), metavar="I J", help="Stop once this cell is done."
)
@click.option(
    "--check", metavar="FILE", help="Mark answers, in lines such as `[0,1] Verb, Noun`."
)
@output_option
def chart(
    sentence: str,
    format: str | None,
    cnf: bool,
    layout: Literal["textbook", "pyramid"] | None,
    backpointers: bool | None,
    blank: bool,
    after: tuple[int, int] | None,
    check: str | None,
    output: str | None,
    **source: Any,
) -> None:
    """Draw the CKY table of a sentence."""
    if blank + bool(after) + bool(check) > 1:
        raise click.UsageError("Choose one of --blank, --after and --check.")
    grammar = common.open_grammar(**source)
    if cnf:
        grammar = to_cnf(common.refuse_features(grammar, "--cnf"))
    parser = common.parser_for(grammar)
    tokens = split_words(parser, sentence)
    explanation = parser.explain(tokens)
    if not explanation.unknown_words:
        table = parser.chart_parse(tokens)
        try:
            if check:
                marking = table.check(_answers(check, source["encoding"]))
                emit_picture(marking, output, format)
                sys.exit(common.SUCCESS if marking else common.FAILURE)
            view = table.blank() if blank else table.after(*after) if after else table
        except IndexError as error:
            raise ValueError(error) from None
        emit_picture(
            draw(view, layout=layout, backpointers=backpointers), output, format
        )
        if blank or after:  # an exercise need not have a parse
            return
    if not explanation.parsed:
        common.report(str(explanation))
        sys.exit(common.FAILURE)


def _answers(path: str, encoding: str | None) -> dict[tuple[int, int], str]:
    answers: dict[tuple[int, int], str] = {}
    for line in numbered_lines(read_lines(path, encoding), path):
        if answer := _ANSWER.fullmatch(line.text):
            span, labels = (int(answer[1]), int(answer[2])), answer[3].strip()
            labels = "" if labels in ("-", "∅") else labels
            answers[span] = f"{answers.get(span, '')} {labels}".strip()
        elif line.text[0] != "#":
            raise line.error(
                0, "expected a cell and its labels, as in `[0,1] Verb, Noun`"
            )
    return answers
