"""Where a command's result goes, and in which format."""

import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TextIO

import click

from nltk_cky.display.formats import drawing_for_file, render, writers
from nltk_cky.files import write_bytes, writing_text
from nltk_cky.showable import Showable, view_of

_SUFFIXES = {
    "text": [".txt"],
    "html": [".html", ".htm"],
    "svg": [".svg"],
    "latex": [".tex"],
    "png": [".png"],
    "pdf": [".pdf"],
    "json": [".json", ".jsonl"],
    "conllu": [".conllu"],
}
_FORMAT_OF = {suffix: name for name in _SUFFIXES for suffix in _SUFFIXES[name]}
# Names that promise a format which no command writes.
_NEVER_WRITTEN = {
    *(".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".svgz"),
    *(".ps", ".eps", ".doc", ".docx", ".odt", ".rtf", ".pptx", ".xlsx"),
    *(".xml", ".csv", ".yaml", ".yml", ".dot", ".gv", ".ipynb"),
    *(".zip", ".bz2", ".xz", ".tar", ".pickle", ".pkl"),
}


def choose_format(output: str | None, given: str | None, formats: Sequence[str]) -> str:
    """The given format, or that of the output's name, or else the first one."""
    suffix = Path((output or "").lower().removesuffix(".gz")).suffix
    named = _FORMAT_OF.get(suffix) if suffix != ".txt" else None
    is_binary = named in ("png", "pdf")
    is_lacking = named and named not in formats and (is_binary or not given)
    if is_binary and given and given != named and not is_lacking:
        raise ValueError(f"Cannot write {output} in the format {given}.")
    if suffix in _NEVER_WRITTEN or is_lacking:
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


def emit_text(text: str, output: str | None) -> None:
    choose_format(output, None, ["text"])
    with opened(output) as stream:
        stream.write(text.removesuffix("\n") + "\n")


def part_of_page(
    picture: Showable, format: str, to_file: bool, short_labels: bool
) -> str:
    """As text, for an output that holds several pictures."""
    view = view_of(picture)
    if format == "html":
        with drawing_for_file(True, short_labels):
            return view.html(picture) + "\n"
    return render(view, picture, _SUFFIXES[format][0], to_file, short_labels).decode()


def emit_picture(
    picture: Showable,
    output: str | None,
    given: str | None = None,
    short_labels: bool = False,
) -> None:
    suffixes = writers(view_of(picture))
    formats = [name for name in _SUFFIXES if _SUFFIXES[name][0] in suffixes]
    suffix = _SUFFIXES[choose_format(output, given, formats)][0]
    to_file, is_binary = output not in (None, "-"), suffix in (".png", ".pdf")
    if not to_file and is_binary and sys.stdout.isatty():
        raise click.UsageError(f"A terminal cannot show {suffix}. Give -o FILE.")
    content = render(view_of(picture), picture, suffix, to_file, short_labels)
    if output is not None and to_file:
        write_bytes(output, content)
    else:
        click.echo(content if is_binary else content.decode(), nl=False)
