"""A picture as the bytes of a file. A `view` is the module that draws it."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from xml.etree import ElementTree

from nltk_cky.display import markup
from nltk_cky.files import FilePath, write_bytes

_ONE_CHARACTER = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30">'
    '<text x="12" y="20" font-family="sans-serif">&#{};</text></svg>'
)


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
        found[".png"] = lambda shown: _converted(view.svg(shown), "png", ppi=144)
        found[".pdf"] = lambda shown: _converted(view.svg(shown), "pdf")
    return found


def _converted(svg: str, format: str, **options: int) -> bytes:
    try:
        import vl_convert
    except ImportError:
        raise ImportError(
            "PNG and PDF need the images extra: pip install '.[images]' in the clone, "
            "or pip install vl-convert-python. SVG needs nothing."
        ) from None

    def drawn(character: str) -> bytes:
        return vl_convert.svg_to_png(_ONE_CHARACTER.format(ord(character)))

    # The converter says nothing, but draws the same for all that no font has.
    nothing = drawn("\U0010fffd")
    characters = dict.fromkeys("".join(ElementTree.fromstring(svg).itertext()))
    visible = (each for each in characters if each.isprintable() and each != " ")
    if lacking := [each for each in visible if drawn(each) == nothing]:
        raise ValueError(
            f"No font on this computer has {' '.join(lacking[:10])}, so the "
            f"{format.upper()} would leave that out. Install one, such as Noto Sans "
            "for that script, or save the picture as SVG or HTML."
        )
    try:
        return getattr(vl_convert, f"svg_to_{format}")(svg, **options)
    except RuntimeError as error:  # as for a PDF with a font of colour emoji
        raise ValueError(f"{str(error).splitlines()[0]} Save it as SVG.") from None
