"""nltk-cky parse"""

import sys
from collections.abc import Iterator
from itertools import chain
from typing import Any, TextIO

import click

from nltk_cky.cli import common, inputs
from nltk_cky.cli.output import emit_picture, opened, output_option
from nltk_cky.cli.request import FORMATS, Request
from nltk_cky.cli.sentences import Task
from nltk_cky.display.markup import page
from nltk_cky.models.base import parses_in_batches
from nltk_cky.models.progress import progress_bar
from nltk_cky.parsers.parallel import Work, map_in_order
from nltk_cky.treebank import conllu


@click.command()
@common.grammar_options
@click.argument("sentence", required=False)
@click.option(
    "-i", "--input", metavar="FILE", help="Read one sentence a line from a file."
)
@output_option
@click.option(
    "-f",
    "--format",
    type=click.Choice(FORMATS),
    help="By default brackets, or what the output's name says.",
)
@click.option(
    "-n",
    "--limit",
    type=click.IntRange(0),
    default=10,
    show_default=True,
    help="Trees for each sentence; 0 for all.",
)
@click.option(
    "--skip", type=click.IntRange(0), default=0, metavar="N", help="Begin at tree N."
)
@click.option(
    "--derivation",
    type=click.Choice(["leftmost", "rightmost"]),
    help="Print each tree as a derivation.",
)
@click.option("--ambiguities", is_flag=True, help="Print where the trees part ways.")
@click.option("-c", "--count", is_flag=True, help="Print the number of trees.")
@click.option("--best", is_flag=True, help="Print the most probable tree.")
@click.option(
    "-k",
    "--kbest",
    type=click.IntRange(1),
    metavar="K",
    help="Print the K most probable trees.",
)
@click.option(
    "--probability",
    is_flag=True,
    help="Print the base-2 log of the sentence's probability.",
)
@click.option("--tagged", is_flag=True, help="Words come as word/TAG.")
@click.option(
    "--tokenize", is_flag=True, help="Split raw English as the treebank does."
)
@click.option(
    "--pretokenized", is_flag=True, help="Split each sentence at its spaces alone."
)
@click.option(
    "--unknown",
    type=click.Choice(["raise", "any"]),
    default="raise",
    help="With 'any', an unseen word may take any word class.",
)
@click.option(
    "--fragments", is_flag=True, help="Where there is no parse, print the best pieces."
)
@click.option(
    "--beam",
    type=float,
    metavar="SHARE",
    help="Prune the search for --best or --kbest, as by 0.001.",
)
@click.option("--earley", is_flag=True, help="Use Earley's algorithm, for long input.")
@click.option(
    "--resolve", is_flag=True, help="In a feature grammar, also pass bindings down."
)
@click.option(
    "--max-time",
    type=float,
    metavar="SECONDS",
    help="Give up on a sentence after this long.",
)
@click.option(
    "-j", "--jobs", type=int, default=1, help="Processes to use; -1 for all cores."
)
@click.option(
    "-q", "--quiet", is_flag=True, help="Do not explain failures or show progress."
)
def parse(**options: Any) -> None:
    """Parse SENTENCE, or else each line of a file or of standard input.

    GRAMMAR may also be a saved model, or `english`. That one takes running text,
    unless --pretokenized, --tokenize or --tagged says that a line is a sentence.

    For lines of input, output lines match input lines: a tab separates the trees of
    one sentence, and a sentence that fails leaves a blank line.
    """
    request = Request(**options)
    task = Task(request.parser(), request)
    if request.format in ("png", "pdf"):
        sys.exit(_write_image(task))
    with opened(request.output) as stream:
        status = _write_results(task, stream)
    sys.exit(status)


def _write_image(task: Task) -> int:
    sentences: list[Any] = list(inputs.sentences(task.request))
    result = task.result(sentences[0] if sentences else "")
    if result.trees:
        emit_picture(task.gallery(result), task.request.output, task.request.format)
    if result.message:
        common.report(result.message)
    return result.status


def _results(task: Task) -> Iterator[tuple[int, str, str]]:
    request = task.request
    if parses_in_batches(task.parser) and not request.tagged:
        return chain.from_iterable(map(task.run_batch, inputs.batches(request)))
    sentences = inputs.sentences(request)
    return map_in_order(Work(task.run, Task.run), task, sentences, request.jobs)


def _write_results(task: Task, stream: TextIO) -> int:
    request, worst, figures = task.request, common.SUCCESS, []
    unit = "sentence" if request.reads_text else "line"
    # A bar would tangle with results on the same terminal.
    hidden = request.quiet or request.sentence is not None or stream.isatty()
    with progress_bar(False if hidden else None, "parsing", None) as bar:
        for number, (status, text, message) in enumerate(_results(task), 1):
            if request.format == "html":
                figures.append(text)
            elif request.format == "conllu":
                stream.write(conllu.numbered(text, number))
                stream.flush()
            elif text or request.has_many:
                print(text, file=stream, flush=True)
            if message:
                bar.clear()
                place = f"{unit} {number}:" + ("\n" if "\n" in message else " ")
                common.report(place + message if request.has_many else message)
            worst = max(worst, status)
            bar.update()
    if request.format == "html":
        stream.write(page("<hr>".join(figures)))
    return worst
