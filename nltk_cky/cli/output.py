"""Where a command's result goes, and in which format."""

import os
import stat
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from pathlib import Path
from typing import Any, TextIO

import click

from nltk_cky.cli.common import places_of_grammar, report
from nltk_cky.cli.options import READ, Command
from nltk_cky.display.formats import drawing_for_file, render, writers
from nltk_cky.files import files_under, require_writable, write_bytes, writing_text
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


def sparing_inputs(command: Command) -> Command:
    """Before any work, it refuses an output that cannot be written or is an input."""

    def checked(**given: Any) -> Any:
        output = given.get("output")
        if output not in (None, "-") and not os.path.exists(output):
            require_writable(output)
        if written := _status(sys.stdout if output in (None, "-") else output):
            for source in _inputs(given):
                if (read := _status(source)) and os.path.samestat(read, written):
                    name = "standard input" if source is sys.stdin else source
                    raise ValueError(f"Cannot write over {name}: it is also an input.")
        return command(**given)

    return checked


def _inputs(given: dict[str, Any]) -> Iterator[str | TextIO]:
    yield sys.stdin
    for parameter in click.get_current_context().command.params:
        value = given.get(parameter.name or "") if parameter.type is READ else None
        names = [value] if isinstance(value, str) else value or []
        if parameter.name == "grammar":
            names = places_of_grammar(*names)
        for name in names:
            yield from files_to_read(name, on_error=lambda _: None)


def files_to_read(path: str, on_error: Callable[[OSError], None]) -> Iterator[str]:
    """In a folder, the empty file that the shell has made for our output is none."""
    written = _status(sys.stdout)
    if not written or written.st_size or not os.path.isdir(path):
        return files_under(path, on_error)
    found = files_under(path, on_error)
    return (name for name in found if not os.path.samestat(os.stat(name), written))


def _status(file: str | TextIO) -> os.stat_result | None:
    """Of a plain file, and not of a terminal or a pipe."""
    with suppress(OSError, ValueError, AttributeError):
        status = os.stat(file if isinstance(file, str) else file.fileno())
        return status if stat.S_ISREG(status.st_mode) else None
    return None


def keep_old(output: str | None, status: int) -> None:
    """Within `opened`: a command that has failed ends without replacing a file."""
    if output and (old := _status(output)) and old != _status(sys.stdout):
        report(f"{output} is left as it was.")
        sys.exit(status)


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
