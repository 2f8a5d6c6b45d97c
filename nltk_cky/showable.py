"""Lets a result show itself, while `display` is imported only on first use."""

import os
from collections.abc import Callable
from contextvars import ContextVar
from importlib import import_module
from pathlib import Path
from typing import Any

# Text for a file need not fit the terminal.
saving = ContextVar("saving", default=False)


class Showable:
    """`_picture` names a module of `display` with `text` and `html` functions."""

    _picture: str

    def _display(self) -> Any:
        return import_module(f"nltk_cky.display.{self._picture}")

    def __str__(self) -> str:
        return str(self._display().text(self))

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return str(self._display().html(self))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture to a file, in the format that its suffix names."""
        from nltk_cky.text.files import write_bytes

        name = os.fspath(path).lower().removesuffix(".gz")
        write_bytes(path, render(self, Path(name).suffix))


def as_html(picture: Showable) -> str:
    return picture._repr_html_()


def writers(picture: Showable) -> dict[str, Callable[[Any], str | bytes]]:
    """By the suffix of a file's name."""
    from nltk_cky.display import images
    from nltk_cky.display.markup import page

    display = picture._display()
    found = {
        ".txt": lambda shown: display.text(shown) + "\n",
        ".html": lambda shown: page(display.html(shown)),
    }
    if hasattr(display, "latex"):
        found[".tex"] = display.latex
    if hasattr(display, "svg"):
        found[".svg"] = display.svg
        found[".png"] = lambda shown: images.png(display.svg(shown))
        found[".pdf"] = lambda shown: images.pdf(display.svg(shown))
    return found


def render(picture: Showable, suffix: str, for_file: bool = True) -> bytes:
    known = writers(picture)
    if suffix not in known:
        raise ValueError(
            f"The file's name must end in one of {', '.join(known)}, not {suffix!r}."
        )
    before = saving.set(for_file)
    try:
        content = known[suffix](picture)
    finally:
        saving.reset(before)
    return content if isinstance(content, bytes) else content.encode()
