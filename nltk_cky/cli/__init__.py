"""The `nltk-cky` command."""

import io
import os
import sys
import warnings
from typing import Any

import click

from nltk_cky import __version__
from nltk_cky.cli.chart import chart
from nltk_cky.cli.check import check
from nltk_cky.cli.cnf import cnf
from nltk_cky.cli.common import ERROR, USER_ERRORS, describe, report
from nltk_cky.cli.compare import compare
from nltk_cky.cli.evaluate import evaluate
from nltk_cky.cli.find import find
from nltk_cky.cli.generate import generate
from nltk_cky.cli.output import sparing_inputs
from nltk_cky.cli.parse import parse
from nltk_cky.cli.suite import suite
from nltk_cky.cli.train import train
from nltk_cky.files import unwinding_if_terminated


class _Group(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        for stream in sys.stdout, sys.stderr:
            # Files and pipes get UTF-8, whatever the locale.
            if isinstance(stream, io.TextIOWrapper):
                encoding = stream.encoding if stream.isatty() else "utf-8"
                stream.reconfigure(encoding=encoding, errors="backslashreplace")
        try:
            with unwinding_if_terminated(_stop_workers), warnings.catch_warnings():
                warnings.showwarning = lambda text, *_, **__: report(f"warning: {text}")
                try:
                    return super().invoke(ctx)
                finally:
                    sys.stdout.flush()
        except BrokenPipeError:
            # The reader has all that it wants. Python must not flush again on exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            warnings.simplefilter("ignore")
            ctx.exit(0)
        except KeyboardInterrupt:
            ctx.exit(130)
        except USER_ERRORS as error:
            report(f"error: {describe(error)}")
            ctx.exit(ERROR)


def _stop_workers(signal_number: int) -> None:
    """Python then exits as usual, which lets joblib remove its own files."""
    import multiprocessing

    warnings.simplefilter("ignore")
    for worker in multiprocessing.active_children():
        worker.terminate()


@click.group(
    cls=_Group,
    commands=[
        parse,
        find,
        chart,
        cnf,
        check,
        suite,
        generate,
        compare,
        train,
        evaluate,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__)
def main() -> None:
    """Parse with context-free grammars and trained models.

    GRAMMAR is a file, a bundled example (l1, park), or for `parse` a bundled model
    (english, english-neural). The exit code is 0 for success, 1 for no parse or a
    problem found, and 2 for an error.
    """


for command in main.commands.values():
    assert command.callback is not None
    command.callback = sparing_inputs(command.callback)
