"""Running English text, cut into sentences."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import chain, pairwise

from nltk_cky.text.lists import item_starts
from nltk_cky.text.stops import ends_sentence, may_end_sentence
from nltk_cky.text.tokens import (
    EMOTICON,
    INVISIBLE,
    is_abbreviation,
    require_short,
    tokens_at,
)

_PARAGRAPH_BREAK = re.compile(r"(?:\r\n|\r(?!\n)|\n)[^\S\r\n]*[\r\n]|[\f\u2029]")
# What stands between spaces. A stop keeps the closing marks that stand apart from it.
_CHUNK = re.compile(rf"\S+(?:(?<=[.!?]) (?:'|''|[”’)]+|{EMOTICON})(?!\S))?")
# Two sentences with no space between them, which no address or file name is like.
_RUN_TOGETHER = re.compile(
    r"[\"“(]?(?P<last>(?:\w+['’-])*[^\W_]*[a-z]{2}[.!?][!?]*)"
    r"(?:(?!(?:Com|Net|Org)\b)(?:[A-Z][a-z]+|I|A)(?:['’][a-z]+)?[,.!?]*"
    r"|[\u2600-\u27bf\U0001f000-\U0001faff].*)"  # an emoji
)
_LOOK_AHEAD = 80  # characters
_NUMBERING = re.compile(r"\W?\d+\.")

Span = tuple[int, int]


def split_sentences(text: str) -> list[list[str]]:
    """The sentences of a text, each as `tokenize` cuts it. It needs no download.

    >>> split_sentences("Dr. Lee left on Jan. 5. Did she?")
    [['Dr.', 'Lee', 'left', 'on', 'Jan.', '5', '.'], ['Did', 'she', '?']]

    A blank line or a list's next item ends a sentence; a single line break does not.
    Each word has its `start` and `end` in the text.
    """
    if not isinstance(text, str):
        raise TypeError(f"Expected a text as a string, not {type(text).__name__}.")
    return list(sentences_at(text, offset=0))


def sentences_at(text: str, offset: int) -> Iterator[list[str]]:
    """For a text that begins at `offset` in a longer one."""
    for start, end in sentence_spans(text, offset):
        yield tokens_at(text[start:end], offset + start, is_wrapped=True)


def sentence_spans(text: str, offset: int = 0) -> list[Span]:
    """They are found as if the text had no `INVISIBLE` marks."""
    # Where each run of those stood among the other characters, and how many so far.
    posts, removed = [], [0]
    if not text.isascii():
        for run in INVISIBLE.finditer(text):
            posts.append(run.start() - removed[-1])
            removed.append(removed[-1] + len(run[0]))
        text = INVISIBLE.sub("", text) if posts else text
    breaks = [gap.span() for gap in _PARAGRAPH_BREAK.finditer(text)]
    spans = (
        (start + i, start + j)
        for (_, start), (end, _) in pairwise([(0, 0), *breaks, (len(text), 0)])
        for i, j in _sentences(text[start:end], offset + start)
    )
    return [
        (i + removed[bisect_right(posts, i)], j + removed[bisect_left(posts, j)])
        for i, j in spans
    ]


def _sentences(paragraph: str, offset: int) -> Iterator[Span]:
    first, previous = len(paragraph) - len(paragraph.lstrip()), ""
    chunks, items = chain(_chunks(paragraph), [(-1, -1)]), item_starts(paragraph)
    for (start, end), (following, _) in pairwise(chunks):
        require_short(end - first, offset + first)
        chunk, is_last = paragraph[start:end], following < 0 or following in items
        if not is_last and may_end_sentence(chunk) and start not in items:
            ahead = " ".join(paragraph[following : following + _LOOK_AHEAD].split())
            is_last = ends_sentence(chunk, ahead, paragraph[first].islower())
            is_last = is_last and not _numbers_an_item(chunk, previous)
        previous = "" if is_last else chunk
        if is_last:
            yield first, end
            first = following


def _numbers_an_item(chunk: str, previous: str) -> bool:
    """Inside a line, as the first thing in its sentence or after a colon."""
    if previous:
        return previous.endswith(":") and chunk == "1."
    return bool(_NUMBERING.fullmatch(chunk))


def _chunks(paragraph: str) -> Iterator[Span]:
    """`dogs.They` is two."""
    for chunk in _CHUNK.finditer(paragraph):
        parts = _RUN_TOGETHER.fullmatch(chunk[0])
        if parts and not is_abbreviation(parts["last"]):
            joint = chunk.start() + parts.end("last")
            yield from ((chunk.start(), joint), (joint, chunk.end()))
        else:
            yield chunk.span()
