"""The sentences that the `parse` command is given."""

import select
import sys
from collections.abc import Iterable, Iterator
from itertools import groupby

import click

from nltk_cky.cli.request import IMAGES, ONE_SENTENCE, Request
from nltk_cky.files import decode_lines, read_lines
from nltk_cky.text.sentences import sentences_at

_LARGEST_BATCH = 256


def sentences(request: Request) -> Iterable[str] | Iterable[list[str]]:
    """Lines, or the words of each sentence of running text."""
    if not request.reads_text:
        return _lines(request)
    found = _running_text(_lines(request))
    if request.format not in IMAGES:
        return found
    if len(whole := list(found)) > 1:
        raise click.UsageError(ONE_SENTENCE)
    return whole


def _running_text(lines: Iterable[str]) -> Iterator[list[str]]:
    """A paragraph at a time. Places count from the start of the whole input."""
    offset = 0
    for _, paragraph in groupby(lines, lambda line: bool(line.strip())):
        text = "\n".join(paragraph)
        yield from sentences_at(text, offset)
        offset += len(text) + 1


def batches(request: Request) -> Iterator[list[str | list[str]]]:
    """Of the `sentences` so far, since their writer may be waiting for the trees."""
    batch: list[str | list[str]] = []
    for sentence in sentences(request):
        batch.append(sentence)
        if len(batch) == _LARGEST_BATCH or (_reads_stdin(request) and _would_wait()):
            yield batch
            batch = []
    yield batch


def _lines(request: Request) -> Iterable[str]:
    if _reads_stdin(request):
        return decode_lines(sys.stdin.buffer, "standard input", request.encoding)
    if request.input is None:
        return [request.sentence or ""]
    return read_lines(request.input, request.encoding)


def _reads_stdin(request: Request) -> bool:
    return request.sentence is None and request.input in (None, "-")


def _would_wait() -> bool:
    try:
        return not select.select([sys.stdin], [], [], 0)[0]
    except (OSError, ValueError):  # Windows can tell only for a socket
        return not sys.stdin.closed and sys.stdin.isatty()
