"""A picture as the bytes of a file. A `view` is the module that draws it."""

import os
from collections.abc import Callable
from pathlib import Path
from types import ModuleType

from nltk_cky.display import markup
from nltk_cky.text.files import FilePath, write_bytes


def save(view: ModuleType, shown: object, path: FilePath) -> None:
    name = os.fspath(path).lower().removesuffix(".gz")
    write_bytes(path, render(view, shown, Path(name).suffix))


def render(
    view: ModuleType, shown: object, suffix: str, for_file: bool = True
) -> bytes:
    known = writers(view)
    if suffix not in known:
        raise ValueError(
            f"The file's name must end in one of {', '.join(known)}, not {suffix!r}."
        )
    before = markup.saving.set(for_file)
    try:
        content = known[suffix](shown)
    finally:
        markup.saving.reset(before)
    return content if isinstance(content, bytes) else content.encode()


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
