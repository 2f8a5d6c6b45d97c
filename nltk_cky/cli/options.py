"""The kinds of option that the commands have. `names` is as in "-c --count"."""

from collections.abc import Callable, Sequence
from typing import Any

import click

from nltk_cky.notations.formats import FORMATS
from nltk_cky.notations.weights import KINDS

_FORMAT_HELP = (
    f"One of {', '.join(FORMATS)}; or settings such as comma=word. "
    "Detected unless given."
)

# The type of each parameter that names what a command reads, and so must not write.
READ = click.Path(readable=False)

Command = Callable[..., Any]
Option = Callable[[Command], Command]


def value(names: str, metavar: str | None, help: str, **more: Any) -> Option:
    more["show_default"] = bool(more.get("default"))
    return click.option(*names.split(), metavar=metavar, help=help, **more)


def flag(names: str, help: str, **more: Any) -> Option:
    return value(names, None, help, is_flag=True, **more)


def choice(names: str, choices: Sequence[str], help: str, **more: Any) -> Option:
    return value(names, None, help, type=click.Choice(choices), **more)


def number(names: str, help: str, least: int = 0, **more: Any) -> Option:
    return value(names, "N", help, type=click.IntRange(least), **more)


def read(names: str, help: str, metavar: str = "FILE", **more: Any) -> Option:
    return value(names, metavar, help, type=READ, **more)


output = value("-o --output", "FILE", "Write to a file.")
encoding = value("--encoding", "NAME", "Of input files, if it is not UTF-8.")
IGNORE_CASE = "Match words and patterns in any case."
ignore_case = flag("--ignore-case", IGNORE_CASE)
short_labels = flag("--short-labels", "In a saved picture, cut feature labels short.")
max_time = value("--max-time", "SECONDS", "The limit for each sentence.", type=float)


def grammar(command: Command) -> Command:
    """The GRAMMAR argument, and the options that `open_grammar` takes."""
    parts = [
        click.argument("grammar", type=READ),
        value("--start", "SYMBOL", "Use another start symbol."),
        value("--grammar-format", "FORMAT", _FORMAT_HELP),
        choice("--weights", KINDS, "What the grammar's numbers are."),
        read("--lexicon", "The words, if they have their own file."),
        encoding,
        value("--grammar-encoding", "NAME", "If it is not that of the other files."),
    ]
    for add_to in reversed(parts):
        command = add_to(command)
    return command
