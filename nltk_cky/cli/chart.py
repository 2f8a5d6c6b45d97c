"""nltk-cky chart"""

import re
import sys
from typing import Any, Literal

import click

from nltk_cky.cli import common, options
from nltk_cky.cli.output import emit_picture
from nltk_cky.display.drawing import draw
from nltk_cky.files import read_lines
from nltk_cky.grammar.cnf.convert import to_cnf
from nltk_cky.notations.source import numbered_lines
from nltk_cky.parsers.grammar_parser import split_words
from nltk_cky.teaching.working import Scores

_FORMATS = "text", "html", "svg", "latex", "png", "pdf"
_ANSWER = re.compile(r"[\[(]?\s*(\d{1,9})[\s,]+(\d{1,9})\s*[\])]?\s*[:=]?(.*)")


@click.command()
@options.grammar
@click.argument("sentence")
@options.choice(
    "-f --format", _FORMATS, "By default text, or what the output's name says."
)
@options.flag("--cnf", "Convert the grammar first, as the textbook does.")
@options.choice(
    "--layout", ["textbook", "pyramid"], "A pyramid has a row for each width."
)
@options.flag(
    "--backpointers/--no-backpointers", "How each entry was built.", default=None
)
@options.choice(
    "--scores", ["best", "inside"], "In a PCFG: of the best tree, or of all together."
)
@options.ignore_case
@options.flag("--blank", "Leave the cells empty.")
@options.value("--after", "I J", "Stop once this cell is done.", type=(int, int))
@options.read("--check", "Mark answers, in lines such as `[0,1] Verb, Noun`.")
@options.output
@options.short_labels
def chart(
    sentence: str,
    format: str | None,
    cnf: bool,
    layout: Literal["textbook", "pyramid"] | None,
    backpointers: bool | None,
    scores: Scores | None,
    ignore_case: bool,
    blank: bool,
    after: tuple[int, int] | None,
    check: str | None,
    output: str | None,
    short_labels: bool,
    **source: Any,
) -> None:
    """Draw the CKY table of a sentence."""
    if blank + bool(after) + bool(check) > 1:
        raise click.UsageError("Choose one of --blank, --after and --check.")
    grammar = common.open_grammar(**source)
    if cnf:
        grammar = to_cnf(common.refuse_features(grammar, "--cnf"))
    parser = common.parser_for(grammar, ignore_case=ignore_case)
    tokens = split_words(parser, sentence)
    explanation = parser.explain(tokens)
    if not explanation.unknown_words:
        table = parser.chart_parse(tokens)
        try:
            if check:
                marking = table.check(
                    _answers(check, source["encoding"]), scores=scores
                )
                emit_picture(marking, output, format)
                sys.exit(common.SUCCESS if marking else common.FAILURE)
            view = table.blank() if blank else table.after(*after) if after else table
        except IndexError as error:
            raise ValueError(error) from None
        picture = draw(view, layout=layout, backpointers=backpointers, scores=scores)
        emit_picture(picture, output, format, short_labels)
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
            answers[span] = f"{answers.get(span, '')} {labels}".strip()
        elif line.text[0] != "#":
            raise line.error(
                0, "expected a cell and its labels, as in `[0,1] Verb, Noun`"
            )
    return answers
