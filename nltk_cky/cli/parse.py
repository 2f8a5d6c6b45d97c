"""nltk-cky parse"""

import sys
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from nltk_cky.cli import common
from nltk_cky.cli.sentences import Task
from nltk_cky.display.markup import page
from nltk_cky.grammar.files.text import decode_lines, read_lines, replacing
from nltk_cky.models.progress import progress_bar
from nltk_cky.models.storage import load_parser, looks_like_model
from nltk_cky.parsers.cky import CKYParser
from nltk_cky.parsers.earley import EarleyParser
from nltk_cky.parsers.parallel import map_in_order
from nltk_cky.parsers.probabilistic import ProbabilisticCKYParser

_GRAMMARS_ONLY = [
    "count",
    "kbest",
    "probability",
    "earley",
    "beam",
    "max_time",
    "start",
]
_FORMAT_OF_SUFFIX = {".svg": "svg", ".html": "html", ".jsonl": "json", ".json": "json"}


@dataclass
class _Search:
    """The options that choose and set up a parser."""

    ranked: bool
    earley: bool
    unknown: Any
    fragments: bool
    beam: float | None
    max_time: float | None

    def parser(self, source: dict[str, Any]) -> Any:
        if looks_like_model(source["grammar"]):
            return load_parser(source["grammar"])
        grammar = common.open_grammar(**source)
        options = {
            "unknown": self.unknown,
            "fragments": self.fragments,
            "max_time": self.max_time,
        }
        if self.ranked:
            return ProbabilisticCKYParser(grammar, beam=self.beam, **options)
        return (EarleyParser if self.earley else CKYParser)(grammar, **options)


@click.command()
@common.grammar_options
@click.argument("sentence", required=False)
@click.option(
    "-i", "--input", metavar="FILE", help="Read one sentence a line from a file."
)
@common.output_option
@click.option(
    "-f",
    "--format",
    type=click.Choice(["brackets", "text", "json", "svg", "html"]),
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
def parse(
    sentence: str | None, input: str | None, output: str | None, **options: Any
) -> None:
    """Parse SENTENCE, or else each line of a file or of standard input.

    GRAMMAR may also be a saved model.

    For lines of input, output lines match input lines: a tab separates the trees of
    one sentence, and a sentence that fails leaves a blank line.
    """
    take = options.pop
    kbest = take("kbest") or int(options["best"])
    wanted = [take("best") or kbest, options["count"], options["probability"]]
    format = take("format") or _FORMAT_OF_SUFFIX.get(
        Path(output or "").suffix, "brackets"
    )
    for mistaken, message in [
        (
            sum(map(bool, wanted)) > 1,
            "Choose one of --best or --kbest, --count and --probability.",
        ),
        (
            any(wanted[1:]) and format in ("svg", "html"),
            "--count and --probability draw nothing.",
        ),
        (options["tagged"] and options["tokenize"], "--tagged input is split already."),
        (sentence is not None and input, "Give a sentence or --input, not both."),
        (
            sentence is None and format == "svg",
            "An SVG file holds one sentence. For more, use html.",
        ),
        (options["beam"] is not None and not kbest, "--beam needs --best or --kbest."),
        (
            options["earley"] and (kbest or wanted[2]),
            "--earley does not use probabilities.",
        ),
    ]:
        if mistaken:
            raise click.UsageError(message)
    if looks_like_model(options["grammar"]):
        _refuse_grammar_options(click.get_current_context())
    search = _Search(
        bool(kbest or options["probability"]),
        *map(take, ["earley", "unknown", "fragments", "beam", "max_time"]),
    )
    jobs, limit = take("jobs"), take("limit")
    asked = {
        name: take(name)
        for name in ("count", "probability", "tagged", "tokenize", "quiet")
    }
    separator = "\t" if sentence is None else "\n"
    task = Task(
        search.parser(options),
        format,
        kbest or limit or None,
        search.ranked,
        separator=separator,
        **asked,
    )
    if sentence is not None:
        lines: Iterable[str] = [sentence]
    elif input in (None, "-"):
        lines = decode_lines(sys.stdin.buffer, "standard input", options["encoding"])
    else:
        lines = read_lines(input, options["encoding"])
    sys.exit(_run(task, lines, jobs, output, numbered=sentence is None))


def _refuse_grammar_options(context: click.Context) -> None:
    for name in _GRAMMARS_ONLY:
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE:
            raise click.UsageError(
                f"--{name.replace('_', '-')} needs a grammar. A model gives one tree "
                "for each sentence."
            )


def _run(
    task: Task, lines: Iterable[str], jobs: int, output: str | None, numbered: bool
) -> int:
    worst = common.SUCCESS
    # A bar would tangle with typing, or with results on the same terminal.
    hidden = task.quiet or not numbered or (output is None and sys.stdout.isatty())
    with ExitStack() as stack:
        stream = sys.stdout
        if output is not None:
            stream = stack.enter_context(
                open(stack.enter_context(replacing(output)), "w", encoding="utf-8")
            )
        bar = stack.enter_context(
            progress_bar(False if hidden else None, "parsing", None)
        )
        figures = []
        for number, (status, text, message) in enumerate(
            map_in_order(Task.run, task, lines, jobs), 1
        ):
            if task.format == "html":
                figures.append(text)
            elif text or numbered:
                print(text, file=stream, flush=output is None)
            if message:
                bar.clear()
                gap = "\n" if "\n" in message else " "
                common.report(f"line {number}:{gap}{message}" if numbered else message)
            worst = max(worst, status)
            bar.update()
        if task.format == "html":
            stream.write(page("<hr>".join(figures)))
    return worst
