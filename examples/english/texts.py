"""The text that the neural model labels for the small one.

All of it is in the public domain or under CC BY. Each source is credited in
nltk_cky/data/english.txt.
"""

import random
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from english import paragraphs
from english.sources import Source
from nltk_cky.treebank import split_sentences

_LONGEST = 50  # words
_MARKUP = re.compile(r"[\[\]{}<>|\\_`#@=*]|://|\(\(")


class Text(NamedTuple):
    source: Source
    read: Callable[[Path], list[str]]
    most_words: int

    def sentences(self, downloads: Path) -> Iterator[list[str]]:
        """A sample of its sentences, each once.

        Nothing is downloaded until the first is read, so a resumed build can skip it.
        """
        distinct = list(dict.fromkeys(map(tuple, self._all_sentences(downloads))))
        random.Random(0).shuffle(distinct)
        words = 0
        for sentence in distinct:
            words += len(sentence)
            if words <= self.most_words:
                yield list(map(str, sentence))

    def _all_sentences(self, downloads: Path) -> Iterator[list[str]]:
        folder = self.source.fetched(downloads)
        [pattern] = self.source.paths
        for file in sorted(folder.glob(pattern)):
            for paragraph in self.read(file):
                yield from _plain_sentences(paragraph)


def _plain_sentences(paragraph: str) -> Iterator[list[str]]:
    for words in split_sentences(paragraph):
        as_written = paragraph[words[0].start : words[-1].end]
        if 1 < len(words) <= _LONGEST and not _MARKUP.search(as_written):
            yield words


def _book(name: str, commit: str, files: str = "chapter-*") -> Text:
    source = Source(f"standardebooks/{name}", commit, [f"src/epub/text/{files}.xhtml"])
    return Text(source, paragraphs.xhtml, 70_000)


def _text(
    repository: str,
    commit: str,
    files: str,
    read: Callable[[Path], list[str]],
    most_words: int,
) -> Text:
    return Text(Source(repository, commit, [files]), read, most_words)


TEXTS = {
    "everyday": _text(
        "facebookresearch/LASER",
        "74bc6ae7ffb7cba670fe0f428d0ede9f666fb821",
        "data/tatoeba/v1/*.eng",
        paragraphs.lines,
        most_words=300_000,
    ),
    "banking-questions": _text(
        "PolyAI-LDN/task-specific-datasets",
        "57ec275d8078af65b7731c2a98be812d844a6d6b",
        "banking_data/train.csv",
        paragraphs.text_column,
        most_words=40_000,
    ),
    "requests": _text(
        "clinc/oos-eval",
        "828f8093932c8fe6ca7936c3d2e52903b1c523de",
        "data/data_full.json",
        paragraphs.requests,
        most_words=70_000,
    ),
    "recipes": _text(
        "LukeSmithxyz/based.cooking",
        "2d8642ec41ccc6162ec3123c15024dd3d22cc33b",
        "content/*.md",
        paragraphs.recipe_steps,
        most_words=50_000,
    ),
    "commands": _text(
        "tldr-pages/tldr",
        "08e345f42639f67d99282813247ac670dc6e87cb",
        "pages/common/*.md",
        paragraphs.command_summaries,
        most_words=30_000,
    ),
    "african-stories": _text(
        "global-asp/asp-source",
        "99e022369a980bd52bce8c6f86d5f24e9a4ada9d",
        "en/0*.md",
        paragraphs.story_pages,
        most_words=70_000,
    ),
    "indian-stories": _text(
        "global-asp/pb-source",
        "9ea530dfb0011dd1cbaf42e6ffe74aa3ef5733ed",
        "en/0*.md",
        paragraphs.story_pages,
        most_words=130_000,
    ),
    "aesop": _book(
        "aesop_fables_v-s-vernon-jones",
        "4090a25015f67448f68c077c9ad0b12d3f68927a",
        "fables",
    ),
    "baum": _book(
        "l-frank-baum_the-wonderful-wizard-of-oz",
        "8d8c2b208d56c282f4630a27ac89621c11d5dae0",
    ),
    "nesbit": _book(
        "e-nesbit_the-railway-children",
        "8903a0b2df2396caeb97adc849adb4050fe0c531",
    ),
    "fitzgerald": _book(
        "f-scott-fitzgerald_the-great-gatsby",
        "194dc118c0f998da3bc5443d97370e16781b899a",
    ),
    "weinbaum": _book(
        "stanley-g-weinbaum_short-fiction",
        "4621afc6feb34cd1c632248b8f6792d3c1a9d343",
        "*-*",  # the stories, and not the colophon
    ),
    "news": _text(
        "vanatteveldt/wikinews",
        "347254178bf343f3801aac1d03c41cc09c35decb",
        "data/*.csv",
        paragraphs.text_column,
        most_words=220_000,
    ),
    "economics": _text(
        "philschatz/economics-book",
        "d3f319e7a162fecf1c15c07cd9bf31e6a48e1877",
        "contents/m*.md",
        paragraphs.markdown,
        most_words=220_000,
    ),
    "biology": _text(
        "philschatz/biology-concepts-book",
        "beab455e3b5573c027a24053fddb49e879fe0e5d",
        "contents/m*.md",
        paragraphs.markdown,
        most_words=110_000,
    ),
    "speeches": _text(
        "stdlib-js/datasets-sotu",
        "3fe128bad40ad366f8696b7ca25f825ca36869ef",
        "data/20*.txt",
        paragraphs.lines,
        most_words=100_000,
    ),
    "legal-terms": _text(
        "github/site-policy",
        "12992597c5d9d8cfc006693c54b9609d9993bc99",
        "Policies/*/*.md",
        paragraphs.markdown,
        most_words=70_000,
    ),
}
