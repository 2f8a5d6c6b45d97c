"""nltk-cky find"""

import os
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, TextIO

import click
from nltk.grammar import PCFG

from nltk_cky.cli import common, options
from nltk_cky.cli.hits import Hit, Style, hits_across_lines, hits_by_line
from nltk_cky.cli.output import choose_format, files_to_read, keep_old, opened
from nltk_cky.models.storage import looks_like_model
from nltk_cky.parsers.grammar_parser import GrammarParser
from nltk_cky.parsers.probabilistic import ViterbiCKYParser

_STANDARD_INPUT = "(standard input)"


def _or_default(context: click.Context, _: object, files: Any) -> tuple[str, ...]:
    return files or ("." if context.params["recursive"] else "-",)


@click.command()
@options.grammar
@click.argument("files", nargs=-1, type=options.READ, callback=_or_default)
@options.flag("-i --ignore-case", options.IGNORE_CASE)
@options.flag("-o --only-matching", "Print each match alone, not its line.")
@options.flag("-U --multiline", "Let a match go on in the next line.")
@options.flag("-v --invert-match", "Select the lines without a match.")
@options.flag("-c --count", "Print each file's number of selected lines.")
@options.flag("-l --files-with-matches", "Print only the names of files.")
@options.flag("-q --quiet", "Print nothing, and stop at the first match.")
@options.flag("-r --recursive", "Search the files in folders.", is_eager=True)
@options.flag("--line-number/--no-line-number -n/-N", "Before each line.", default=True)
@options.flag(
    "--with-filename/--no-filename -H",
    "Before each line. By default, unless only standard input is read.",
    default=None,
)
@options.choice(
    "--color --colour", ["auto", "always", "never"], "Of the matches.", default="auto"
)
@options.choice("-f --format", ["text", "json"], "JSON has a line for each match.")
@options.flag("--json", "The same as --format json.")
@options.value("--output", "FILE", "Write to a file.")
@options.max_time
def find(**given: Any) -> None:
    """Print the lines of FILES in which some stretch parses, as grep does.

    With no file, or -, it reads standard input. The exit code is 0 if a line is
    selected, 1 if none is, and 2 after an error.
    """
    request = _Request(**given)
    search = _Search(request, request.parser(), request.style())
    paths = [path for name in request.files for path in search.paths_under(name)]
    with opened(request.output) as stream:
        for path in paths:
            search.print_file(path, stream)
            if request.quiet and search.has_found:
                break
        if search.errors:
            keep_old(request.output, search.status())
    sys.exit(search.status())


@dataclass
class _Request(common.GrammarOptions):
    files: tuple[str, ...]
    ignore_case: bool
    only_matching: bool
    multiline: bool
    invert_match: bool
    count: bool
    files_with_matches: bool
    quiet: bool
    recursive: bool
    line_number: bool
    with_filename: bool | None
    color: str
    format: str | None
    json: bool
    output: str | None
    max_time: float | None

    def __post_init__(self) -> None:
        format = "json" if self.json else self.format
        self.json = choose_format(self.output, format, ["text", "json"]) == "json"
        if self.json and (self.count or self.files_with_matches):
            raise click.UsageError("--count and --files-with-matches give no JSON.")
        if self.invert_match and (self.json or self.only_matching):
            raise click.UsageError("--invert-match leaves no matches to print.")

    def parser(self) -> GrammarParser:
        if looks_like_model(self.grammar):
            raise click.UsageError("find needs a grammar. A model parses any words.")
        grammar = self.open_grammar()
        make = ViterbiCKYParser if isinstance(grammar, PCFG) else common.parser_for
        return make(grammar, ignore_case=self.ignore_case, max_time=self.max_time)

    def style(self) -> Style:
        is_terminal = self.output in (None, "-") and sys.stdout.isatty()
        is_plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
        has_colour = {"auto": is_terminal and not is_plain, "always": True}
        names_files = self.with_filename
        return Style(
            is_json=self.json,
            only_matching=self.only_matching,
            names_files=self.files != ("-",) if names_files is None else names_files,
            numbers_lines=self.line_number,
            has_colour=has_colour.get(self.color, False),
            is_terminal=is_terminal,
        )


@dataclass
class _Search:
    """An error in one file is reported, and the others are still searched."""

    request: _Request
    parser: GrammarParser
    style: Style
    has_found: bool = False
    errors: list[BaseException] = field(default_factory=list)

    def status(self) -> int:
        if self.errors and not (self.request.quiet and self.has_found):
            return common.ERROR
        return common.SUCCESS if self.has_found else common.FAILURE

    def report(self, error: BaseException) -> None:
        common.report(f"error: {common.describe(error)}")
        self.errors.append(error)

    def paths_under(self, path: str) -> Iterable[str]:
        return files_to_read(path, self.report) if self.request.recursive else [path]

    def print_file(self, path: str, stream: TextIO) -> None:
        request, style = self.request, self.style
        name = _STANDARD_INPUT if path == "-" else path
        selected, errors_before = 0, len(self.errors)
        for hit in self.selected(path, name):
            self.has_found = True
            selected += hit.text.count("\n") + 1
            if request.quiet:
                return
            if request.files_with_matches:
                print(style.file(name), file=stream)
                return
            if not request.count:
                print(*style.lines(name, hit), sep="\n", file=stream, flush=True)
        has_count = request.count and not (request.quiet or request.files_with_matches)
        if has_count and len(self.errors) == errors_before:
            print(f"{style.prefix(name)}{selected}", file=stream)

    def selected(self, path: str, name: str) -> Iterator[Hit]:
        request = self.request
        lines = common.lines_in(path, request.encoding)
        search = hits_across_lines if request.multiline else hits_by_line
        try:
            for hit in search(self.parser, lines, name):
                if bool(hit.phrases) != request.invert_match:
                    yield hit
        except common.USER_ERRORS as error:
            self.report(error)
