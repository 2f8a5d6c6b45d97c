"""nltk-cky test"""

import sys
from typing import Any

import click

from nltk_cky.cli import common, options
from nltk_cky.cli.output import emit_picture
from nltk_cky.parsers.suite import run_suite


@click.command("test")
@options.grammar
@click.argument("suite", type=options.READ)
@options.ignore_case
@options.max_time
@options.output
def suite(
    suite: str,
    ignore_case: bool,
    max_time: float | None,
    output: str | None,
    **source: Any,
) -> None:
    """Check that each line of SUITE parses.

    A line that begins with * must fail instead, and one that begins with `3:` must have
    three trees. # begins a comment. The exit code is 1 if any sentence misbehaves.
    """
    grammar = common.open_grammar(**source)
    parser = common.parser_for(grammar, ignore_case=ignore_case, max_time=max_time)
    encoding = source["encoding"]
    lines = common.lines_in(suite, encoding) if suite == "-" else suite
    report = run_suite(parser, lines, encoding)
    report.failures = [
        failure._replace(reason=common.for_the_command(failure.reason))
        for failure in report.failures
    ]
    emit_picture(report, output)
    sys.exit(common.SUCCESS if report else common.FAILURE)
