"""Where a command's result goes, and in which format."""

import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TextIO

import click

from nltk_cky.showable import Showable, render, writers
from nltk_cky.textfiles import writing_text

output_option = click.option("-o", "--output", metavar="FILE", help="Write to a file.")

_SUFFIXES = {
    "text": [".txt"],
    "html": [".html", ".htm"],
    "svg": [".svg"],
    "latex": [".tex"],
    "json": [".json", ".jsonl"],
    "conllu": [".conllu"],
}
_FORMAT_OF = {suffix: name for name in _SUFFIXES for suffix in _SUFFIXES[name]}
# Names that promise a format which no command writes.
_NEVER_WRITTEN = {
    *(".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".svgz"),
    *(".pdf", ".ps", ".eps", ".doc", ".docx", ".odt", ".rtf", ".pptx", ".xlsx"),
    *(".xml", ".csv", ".yaml", ".yml", ".dot", ".gv", ".ipynb"),
    *(".zip", ".bz2", ".xz", ".tar", ".pickle", ".pkl"),
}


def choose_format(output: str | None, given: str | None, formats: Sequence[str]) -> str:
    """The given format, or that of the output's name, or else the first one."""
    suffix = Path((output or "").lower().removesuffix(".gz")).suffix
    named = _FORMAT_OF.get(suffix) if suffix != ".txt" else None
    if suffix in _NEVER_WRITTEN or (named and not given and named not in formats):
        known = {".txt", *(_SUFFIXES.get(name, [".txt"])[0] for name in formats)}
        raise ValueError(
            f"Cannot write {output}: this result has no {suffix} format. It can be "
            f"saved as {', '.join(sorted(known))}."
        )
    return given or named or formats[0]


def opened(output: str | None) -> AbstractContextManager[TextIO]:
    if output is None or output == "-":
        return nullcontext(sys.stdout)
    return writing_text(output)


def emit(text: str, output: str | None) -> None:
    with opened(output) as stream:
        stream.write(text.removesuffix("\n") + "\n")


def emit_text(text: str, output: str | None) -> None:
    choose_format(output, None, ["text"])
    emit(text, output)


def emit_picture(
    picture: Showable, output: str | None, given: str | None = None
) -> None:
    suffixes = writers(picture)
    formats = [name for name in _SUFFIXES if _SUFFIXES[name][0] in suffixes]
    emit(render(picture, _SUFFIXES[choose_format(output, given, formats)][0]), output)
