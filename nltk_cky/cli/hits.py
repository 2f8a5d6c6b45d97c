"""Lines with their matches, and how `nltk-cky find` prints them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import click
from nltk.tree import ProbabilisticTree

from nltk_cky.cli import json_text
from nltk_cky.display.markup import visible
from nltk_cky.parsers.grammar_parser import GrammarParser
from nltk_cky.results.phrases import Phrase


class Hit(NamedTuple):
    """A line, or the lines that its matches run through."""

    number: int  # of the first line
    offset: int  # in the file
    text: str
    phrases: list[Phrase]  # with places that count from the start of `text`

    def located(self) -> Iterator[tuple[Phrase, int, int]]:
        """Each phrase with its line and column, in one pass over the text."""
        line, line_break, done = self.number, -1, 0
        for phrase in self.phrases:
            line += self.text.count("\n", done, phrase.start)
            line_break = max(line_break, self.text.rfind("\n", done, phrase.start))
            done = phrase.start
            yield phrase, line, phrase.start - line_break


def hits_by_line(
    parser: GrammarParser, lines: Iterable[str], name: str
) -> Iterator[Hit]:
    offset = 0
    for number, line in enumerate(lines, 1):
        try:
            phrases = list(parser.find(line))
        except (TimeoutError, MemoryError) as error:
            raise type(error)(f"{name}, line {number}: {error}") from None
        yield Hit(number, offset, line, phrases)
        offset += len(line) + 1


def hits_across_lines(
    parser: GrammarParser, lines: Iterable[str], name: str
) -> Iterator[Hit]:
    text = "".join(f"{line}\n" for line in lines)
    matches = parser.find(text)
    number, start = 1, 0
    try:
        match = next(matches, None)
        while start < len(text):
            phrases, end = [], text.index("\n", start)
            while match and match.start <= end:
                end = text.index("\n", match.end - 1)
                phrases.append(
                    match._replace(start=match.start - start, end=match.end - start)
                )
                match = next(matches, None)
            yield Hit(number, start, text[start:end], phrases)
            number, start = number + text.count("\n", start, end) + 1, end + 1
    except (TimeoutError, MemoryError) as error:
        raise type(error)(f"{name}, from line {number} on: {error}") from None


class Style(NamedTuple):
    is_json: bool
    only_matching: bool
    names_files: bool
    numbers_lines: bool
    has_colour: bool
    is_terminal: bool

    def lines(self, name: str, hit: Hit) -> Iterator[str]:
        if self.is_json:
            for phrase, line, column in hit.located():
                yield _json_line(name, hit, phrase, line, column)
        elif self.only_matching:
            for phrase, line, _ in hit.located():
                match = self.painted(phrase.text.replace("\n", " "), "red")
                yield self.prefix(name, line) + match
        else:
            for line, text in enumerate(self.marked(hit).split("\n"), hit.number):
                yield self.prefix(name, line) + text

    def marked(self, hit: Hit) -> str:
        parts, done = [], 0
        for phrase in hit.phrases:
            parts.append(self.painted(hit.text[done : phrase.start]))
            parts.append(self.painted(hit.text[phrase.start : phrase.end], "red"))
            done = phrase.end
        return "".join(parts) + self.painted(hit.text[done:])

    def prefix(self, name: str, number: int | None = None) -> str:
        parts = [self.file(name)] if self.names_files else []
        if self.numbers_lines and number:
            parts.append(self.painted(str(number), "green"))
        return "".join(part + self.painted(":", "cyan") for part in parts)

    def file(self, name: str) -> str:
        return self.painted(name, "magenta")

    def painted(self, text: str, colour: str | None = None) -> str:
        """In grep's colours. A terminal is not sent a file's own control characters."""
        lines = text.split("\n")
        if self.is_terminal:
            lines = ["\t".join(map(visible, line.split("\t"))) for line in lines]
        if colour and self.has_colour:
            is_bold = colour == "red" or None
            lines = [click.style(line, colour, bold=is_bold) for line in lines]
        return "\n".join(lines)


def _json_line(name: str, hit: Hit, phrase: Phrase, line: int, column: int) -> str:
    fields = {
        "file": json_text.value(name),
        "line": str(line),
        "column": str(column),
        "start": str(hit.offset + phrase.start),
        "end": str(hit.offset + phrase.end),
        "text": json_text.value(phrase.text),
        "label": json_text.label(phrase.label),
        "tree": json_text.tree(phrase.tree),
    }
    if isinstance(phrase.tree, ProbabilisticTree):
        fields["logprob"] = json_text.value(phrase.tree.logprob())
    return json_text.record(fields)
