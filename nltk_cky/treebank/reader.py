"""`read_trees`: from files and folders to trees."""

import os
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, Any, Literal, TypeVar

from nltk.data import ZipFilePathPointer
from nltk.tree import Tree

from nltk_cky.files import FilePath, decode_lines, read_lines
from nltk_cky.treebank.brackets import BadTree, trees_in
from nltk_cky.treebank.dialects import in_common_form
from nltk_cky.treebank.origin import keep_origin

Source = FilePath | IO[Any] | Iterable[FilePath]

_DOCUMENT = re.compile(
    r"(readme|licen[cs]e|changes|changelog|copying)(\.(txt|md|rst|html?))?", re.I
)
_BEGINS_TREE = re.compile(rb"[^(\n]{0,9}\s*\([A-Z\s]\S*\s*\(|\W*\(\(")


Folder = TypeVar("Folder", Path, zipfile.Path)


def read_trees(
    source: Source,
    encoding: str | None = None,
    errors: Literal["raise", "skip"] = "raise",
) -> Iterator[Tree]:
    """Stream the trees of a file, a folder, a list of those, an open file or a text.

    Files are UTF-8, or in the `encoding`, and a `.gz` is unpacked. Text and markup
    between trees are skipped, and an unlabelled root is dropped. Square brackets read
    as round ones do.

    >>> print(*read_trees("[S [NP I] [VP go]]"))
    (S (NP I) (VP go))

    :param errors: "skip" passes over each tree that cannot be read, with a warning.
    """
    if errors not in ("raise", "skip"):
        raise ValueError(f'errors takes "raise" or "skip", not {errors!r}.')
    return all_trees(source, encoding, refuse if errors == "raise" else warn)


def refuse(message: str) -> None:
    raise ValueError(message)


def warn(message: str) -> None:
    warnings.warn(f"{message} It is skipped.", stacklevel=1)


def all_trees(
    source: Source, encoding: str | None, on_bad: Callable[[str], None]
) -> Iterator[Tree]:
    treeless, found = [], False
    for name, lines in open_source(source, encoding):
        treeless.append(name)
        for tree in file_trees(lines, name, on_bad):
            found = True
            if treeless and treeless[-1] is name:
                treeless.pop()
            has_one_subtree = len(tree) == 1 and isinstance(tree[0], Tree)
            is_wrapper = has_one_subtree and not tree.label()
            yield keep_origin(tree, tree[0]) if is_wrapper else tree
    if treeless or not found:
        message = f"There is no bracketed tree in {_listed(treeless) or source}."
        if not found:
            raise ValueError(message)
        warnings.warn(message, stacklevel=2)


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - 3:,} more" if len(names) > 3 else ""
    return ", ".join(names[:3]) + more


def file_trees(
    lines: Iterable[str], name: str, on_bad: Callable[[str], None] = refuse
) -> Iterator[Tree]:
    for found in in_common_form(trees_in(lines, name)):
        if isinstance(found, BadTree):
            on_bad(f"{name}, line {found.line}: {found.fault}")
        else:
            yield found


def open_source(
    source: Any, encoding: str | None
) -> Iterator[tuple[str, Iterable[str]]]:
    """The name and lines of each file."""
    if hasattr(source, "read"):
        name = str(getattr(source, "name", "<stream>"))
        if isinstance(source.read(0), str):
            yield name, (line.strip("\r\n\ufeff") for line in source)
        else:
            yield name, decode_lines(source, name, encoding)
    elif isinstance(source, ZipFilePathPointer):
        if source.entry.endswith("/"):
            folder = zipfile.Path(source.zipfile.filename, source.entry)
            names = [path.at for path in _contents(folder)]
            inside = [ZipFilePathPointer(source.zipfile, name) for name in names]
            yield from open_source(inside, encoding)
        else:
            yield str(source), read_lines(source, encoding)
    elif not isinstance(source, str | os.PathLike):
        for part in source:
            yield from open_source(part, encoding)
    elif isinstance(source, str) and _is_text(source):
        yield "<text>", re.split(r"\r\n?|\n", source.lstrip("\ufeff"))
    elif os.path.isdir(source):
        yield from open_source(_contents(Path(source)), encoding)
    else:
        yield os.fspath(source), read_lines(source, encoding)


def _is_text(source: str) -> bool:
    text = source.strip()
    looks_so = text[:1] in ("(", "[") or "\n" in source or "\t" in source
    is_numbered = text.endswith((")", "]")) and re.match(r"\S{1,9} +[(\[]\S+ ", text)
    return bool(looks_so or is_numbered) and not os.path.exists(source)


def _contents(folder: Folder) -> list[Folder]:
    if (folder / "combined").is_dir() and (folder / "parsed").is_dir():
        raise ValueError(
            f"{folder} holds the same text in several forms. Use "
            f"{folder / 'combined'}, which has the trees with their tags."
        )
    paths = sorted(folder.iterdir(), key=lambda path: path.name)
    return [path for path in paths if path.name[0] != "." and not _is_document(path)]


def _is_document(path: Folder) -> bool:
    """Its examples are not the treebank's. A text may have such a name by chance."""
    is_named_so = _DOCUMENT.fullmatch(path.name) and path.is_file()
    return bool(is_named_so) and not _BEGINS_TREE.match(path.read_bytes())
