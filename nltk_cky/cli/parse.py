"""nltk-cky parse"""

import sys
from collections.abc import Iterator
from itertools import chain
from typing import Any, TextIO

import click

from nltk_cky.cli import common, inputs, options, tsv
from nltk_cky.cli.inputs import Input
from nltk_cky.cli.output import emit_picture, keep_old, opened
from nltk_cky.cli.request import FORMATS, Request
from nltk_cky.cli.sentences import Task
from nltk_cky.display.markup import page
from nltk_cky.models.base import parses_in_batches
from nltk_cky.models.progress import progress_bar
from nltk_cky.parsers.parallel import Work, map_in_order


@click.command()
@options.grammar
@click.argument("sentence", required=False)
@options.read("-i --input", "A file or folder to read; repeatable.", multiple=True)
@options.output
@options.choice(
    "-f --format",
    (*FORMATS, "tsv"),
    "By default brackets, or what the output's name says.",
)
@options.short_labels
@options.number("-n --limit", "Trees for each sentence; 0 for all.", default=10)
@options.number("--skip", "Begin at tree N.", default=0)
@options.choice(
    "--derivation", ["leftmost", "rightmost"], "Print each tree as a derivation."
)
@options.flag("--ambiguities", "Print where the trees part ways.")
@options.flag("-c --count", "Print the number of trees.")
@options.flag("--best", "Print the most probable tree.")
@options.number("-k --kbest", "Print the N most probable trees.", least=1)
@options.flag("--confidence", "Print JSON with a model's confidence in each bracket.")
@options.flag("--probability", "Print the base-2 log of the sentence's probability.")
@options.flag("--surprisal", "Print the bits of each word; by default as tsv.")
@options.flag("--tagged", "Words come as word/TAG.")
@options.flag("--tokenize", "Split raw English as the treebank does.")
@options.flag("--pretokenized", "Split each sentence at its spaces alone.")
@options.value(
    "--unknown",
    "WORD",
    "The terminal that stands for an unseen word, or 'any' for any word class.",
    default="raise",
)
@options.ignore_case
@options.flag("--fragments", "Where there is no parse, print the best pieces.")
@options.value("--beam", "SHARE", "Prune --best or --kbest, as by 0.001.", type=float)
@options.flag("--earley", "Use Earley's algorithm, for long input.")
@options.flag("--resolve", "In a feature grammar, also pass bindings down.")
@options.max_time
@options.read("--encoder", "For english-neural, in place of a download.", "FOLDER")
@options.value("-j --jobs", "N", "Processes to use; -1 for all cores.", default=1)
@options.flag("-q --quiet", "Do not explain failures or show progress.")
def parse(**given: Any) -> None:
    """Parse SENTENCE, or else each line of the files or of standard input.

    GRAMMAR may also be a saved model, `english` or `english-neural`. Those two take
    running text, unless --pretokenized, --tokenize or --tagged says that a line is a
    sentence.

    For lines of input, output lines match input lines: a tab separates the trees of
    one sentence, and a sentence that fails leaves a blank line.
    """
    request = Request(**given)
    task = Task(request.parser(), request)
    if request.surprisal:
        task.parser.surprisal([])  # one that has none says so once, before any output
    if request.format in ("png", "pdf"):
        sys.exit(_write_image(task))
    with opened(request.output) as stream:
        status = _write_results(task, stream)
    sys.exit(status)


def _write_image(task: Task) -> int:
    request = task.request
    result = task.result(next(iter(inputs.sentences(request)), Input("")))
    if result.trees or result.surprisal is not None:
        (picture,) = task.pictures(result)
        emit_picture(picture, request.output, request.format, request.short_labels)
    if result.message:
        common.report(result.message)
    return result.status


def _results(task: Task) -> Iterator[tuple[int, str, str]]:
    request, sentences = task.request, inputs.sentences(task.request)
    if parses_in_batches(task.parser) and not (request.tagged or request.needs_forest):
        batches = inputs.batches(request, sentences)
        return chain.from_iterable(map(task.run_batch, batches))
    return map_in_order(Work(task.run, Task.run), task, sentences, request.jobs)


def _write_results(task: Task, stream: TextIO) -> int:
    request, worst, has_result = task.request, common.SUCCESS, False
    figures, results = [], _results(task)
    # A bar would tangle with results on the same terminal.
    hidden = request.quiet or request.sentence is not None or stream.isatty()
    if request.format == "tsv":
        stream.write(tsv.header(request.has_many_files))
    with progress_bar(False if hidden else None, "parsing", None) as bar:
        for status, text, message in results:
            if request.format == "html":
                figures.append(text)
            elif request.format in ("conllu", "tsv"):
                print(text, end="", file=stream, flush=True)
            elif text or request.has_many:
                print(text, file=stream, flush=True)
            if message:
                bar.clear()
                common.report(message)
            worst = max(worst, status)
            has_result |= bool(text) and status != common.ERROR
            bar.update()
    if worst != common.SUCCESS and not has_result:
        keep_old(request.output, worst)
    if request.format == "html":
        stream.write(page("<hr>".join(figures)))
    return worst
