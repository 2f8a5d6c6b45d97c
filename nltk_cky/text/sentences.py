"""Running English text, cut into sentences."""

import re
from collections.abc import Iterator
from itertools import pairwise

from nltk_cky.text.tokens import is_abbreviation, tokens_of

# What follows one of these belongs to it.
_BEFORE_A_NAME = re.compile(
    r"(Mrs?|Ms|Messrs|Dr|Prof|Rev|Hon|Gen|Col|Lt|Maj|Sgt|Capt|Adm|Gov|Sen|Rep|Pres|Mt"
    r"|vs?|cf|e\.g|i\.e|viz)\."
)
# After any other abbreviation, only one of these shows that a sentence begins.
_OPENING_WORD = re.compile(
    r"(The|A|An|This|That|These|Those|There|Here|It|Its|I|We|You|He|She|They|His|Her"
    r"|Our|My|Your|Their|But|And|Or|So|Yet|However|Then|Thus|Now|Still|Also|If|When"
    r"|While|Although|Because|Since|After|Before|In|On|At|For|As|By|With|To|What|Why"
    r"|How|Who|Where|Which|Is|Are|Was|Were|Do|Does|Did|Can|Some|Many|Most|All|No|Not"
    r"|Nobody|Everyone|One|Both|Such|Mrs?|Ms|Dr)\b(?!\.[A-Z\s]|-)|(Mrs?|Ms|Dr)\."
)
_PARAGRAPH_BREAK = re.compile(r"(?:\r\n|\r(?!\n)|\n)[^\S\r\n]*[\r\n]|[\f\u2029]")
_CHUNK = re.compile(r"\S+")
_OPENERS, _CLOSERS = "\"'`“‘«([{¿¡", "\"'”’»)]}"


def split_sentences(text: str) -> list[list[str]]:
    """The sentences of a text, each as `tokenize` cuts it. It needs no download.

    >>> split_sentences("Dr. Lee left on Jan. 5. Did she?")
    [['Dr.', 'Lee', 'left', 'on', 'Jan.', '5', '.'], ['Did', 'she', '?']]

    A blank line ends a sentence; a single line break does not.
    """
    if not isinstance(text, str):
        raise TypeError(f"Expected a text as a string, not {type(text).__name__}.")
    return list(sentences_at(text, offset=0))


def sentences_at(text: str, offset: int) -> Iterator[list[str]]:
    """For a text that begins at `offset` in a longer one."""
    for start, end in sentence_spans(text):
        sentence = text[start:end]
        yield tokens_of(sentence, " ".join(sentence.split()), offset + start)


def sentence_spans(text: str) -> Iterator[tuple[int, int]]:
    breaks = [(gap.start(), gap.end()) for gap in _PARAGRAPH_BREAK.finditer(text)]
    for (_, start), (end, _) in pairwise([(0, 0), *breaks, (len(text), 0)]):
        start += text.startswith("\ufeff", start)
        yield from _sentences(list(_CHUNK.finditer(text, start, end)))


def _sentences(chunks: list[re.Match[str]]) -> Iterator[tuple[int, int]]:
    start = 0
    for end, (last, following) in enumerate(pairwise(chunks), 1):
        if _ends_sentence(last[0], following[0], chunks[start][0], end - start):
            yield chunks[start].start(), last.end()
            start = end
    if chunks:
        yield chunks[start].start(), chunks[-1].end()


def _ends_sentence(last: str, following: str, first: str, length: int) -> bool:
    word, after = last.rstrip(_CLOSERS).lstrip(_OPENERS), following.lstrip(_OPENERS)
    if not word.endswith((".", "!", "?", "…")) or not after[:1].isalnum():
        return False
    if _BEFORE_A_NAME.fullmatch(word) or (length == 1 and word[:-1].isdigit()):
        return False
    if is_abbreviation(word, after) or word.endswith(("...", "…")):
        return bool(_OPENING_WORD.match(after))
    # Small letters begin a sentence only where the writer uses no capitals.
    return not after[0].islower() or (first.islower() and last[-1] not in _CLOSERS)
