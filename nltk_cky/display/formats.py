"""A picture as the bytes of a file. A `view` is the module that draws it."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

from nltk_cky.display import markup
from nltk_cky.files import FilePath, write_bytes


def save(view: ModuleType, shown: object, path: FilePath, short_labels: bool) -> None:
    suffix = Path(os.fspath(path).lower().removesuffix(".gz")).suffix
    write_bytes(path, render(view, shown, suffix, short_labels=short_labels))


def render(
    view: ModuleType,
    shown: object,
    suffix: str,
    for_file: bool = True,
    short_labels: bool = False,
) -> bytes:
    known = writers(view)
    if suffix not in known:
        raise ValueError(
            f"The file's name must end in one of {', '.join(known)}, not {suffix!r}."
        )
    # Only text is read in a terminal. Any other format is on its way to a file.
    with drawing_for_file(for_file or suffix != ".txt", short_labels):
        content = known[suffix](shown)
    return content if isinstance(content, bytes) else content.encode()


@contextmanager
def drawing_for_file(for_file: bool, short_labels: bool) -> Iterator[None]:
    was_saving = markup.saving.set(for_file)
    were_whole = markup.whole_labels.set(for_file and not short_labels)
    try:
        yield
    finally:
        markup.saving.reset(was_saving)
        markup.whole_labels.reset(were_whole)


def writers(view: ModuleType) -> dict[str, Callable[[object], str | bytes]]:
    """By the suffix of a file's name."""
    found = {
        ".txt": lambda shown: view.text(shown) + "\n",
        ".html": lambda shown: markup.page(view.html(shown)),
    }
    if hasattr(view, "latex"):
        found[".tex"] = view.latex
    if hasattr(view, "svg"):
        found[".svg"] = view.svg
        found[".png"] = lambda shown: _converter().svg_to_png(view.svg(shown), ppi=144)
        found[".pdf"] = lambda shown: _converter().svg_to_pdf(view.svg(shown))
    return found


def _converter() -> ModuleType:
    try:
        import vl_convert
    except ImportError:
        raise ImportError(
            "PNG and PDF need the images extra: pip install '.[images]' in the clone, "
            "or pip install vl-convert-python. SVG needs nothing."
        ) from None
    return vl_convert
