"""Lets a result show itself, while `display` is imported only on first use."""

from collections.abc import Callable
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import Any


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

    def save(self, path: str | PathLike[str]) -> None:
        """Write the picture to a file, in the format that its suffix names."""
        from nltk_cky.textfiles import write_text

        write_text(path, render(self, Path(path).suffix.lower()))


def writers(picture: Showable) -> dict[str, Callable[[Any], str]]:
    """By the suffix of a file's name."""
    from nltk_cky.display.markup import page

    display = picture._display()
    found = {
        ".txt": lambda shown: display.text(shown) + "\n",
        ".html": lambda shown: page(display.html(shown)),
        ".svg": getattr(display, "svg", None),
        ".tex": getattr(display, "latex", None),
    }
    return {suffix: writer for suffix, writer in found.items() if writer}


def render(picture: Showable, suffix: str) -> str:
    known = writers(picture)
    if suffix not in known:
        raise ValueError(
            f"The file's name must end in one of {', '.join(known)}, not {suffix!r}."
        )
    return str(known[suffix](picture))
