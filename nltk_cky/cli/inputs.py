"""The sentences that the `parse` command is given."""

import os
import select
import sys
from collections.abc import Iterable, Iterator
from itertools import count, groupby
from typing import NamedTuple

import click

from nltk_cky.cli.common import lines_in
from nltk_cky.cli.output import files_to_read
from nltk_cky.cli.request import IMAGES, ONE_SENTENCE, Request
from nltk_cky.text.sentences import sentences_at

_LARGEST_BATCH = 256


class Input(NamedTuple):
    text: str | list[str]  # a line, or the words of a sentence of running text
    file: str | None = None
    number: int = 1  # in that file
    overall_number: int = 1


def sentences(request: Request) -> Iterable[Input]:
    # Listed now, so that a name which is wrong stops all before any work.
    paths = [path for name in request.input for path in _files(name)]
    found = _sentences(request, paths or ["-"])
    if request.format not in IMAGES:
        return found
    if len(whole := list(found)) > 1:
        raise click.UsageError(ONE_SENTENCE)
    return whole


def _files(name: str) -> list[str]:
    def refuse(error: OSError) -> None:
        raise error

    if name != "-":
        os.stat(name)
    if not (paths := list(files_to_read(name, refuse))):
        raise ValueError(f"There is no file in {name}.")
    return paths


def _sentences(request: Request, paths: list[str]) -> Iterator[Input]:
    overall = count(1)
    for path in paths:
        file, given = None if path == "-" else path, request.sentence
        lines = lines_in(path, request.encoding) if given is None else [given]
        texts: Iterable[str | list[str]] = lines
        if request.reads_text:
            texts = _running_text(lines, file)
        for number, text in enumerate(texts, 1):
            yield Input(text, file, number, next(overall))


def _running_text(lines: Iterable[str], file: str | None) -> Iterator[list[str]]:
    """A paragraph at a time. Places count from the start of the file."""
    offset = 0
    for _, paragraph in groupby(lines, lambda line: bool(line.strip())):
        text = "\n".join(paragraph)
        try:
            yield from sentences_at(text, offset)
        except ValueError as error:
            raise ValueError(f"{file}: {error}" if file else error) from None
        offset += len(text) + 1


def batches(request: Request, found: Iterable[Input]) -> Iterator[list[Input]]:
    """Of the sentences so far, since their writer may be waiting for the trees."""
    batch = []
    reads_stdin = request.sentence is None
    for sentence in found:
        batch.append(sentence)
        may_wait = reads_stdin and sentence.file is None
        if len(batch) == _LARGEST_BATCH or (may_wait and _would_wait()):
            yield batch
            batch = []
    yield batch


def _would_wait() -> bool:
    try:
        return not select.select([sys.stdin], [], [], 0)[0]
    except (OSError, ValueError):  # Windows can tell only for a socket
        return not sys.stdin.closed and sys.stdin.isatty()
