"""Trees as bracketed text."""

import io
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, Any

from nltk.tree import Tree

from nltk_cky.textfiles import FilePath, decode_lines, read_lines
from nltk_cky.treebank.traverse import fold

Source = FilePath | IO[Any] | Iterable[FilePath]

_TOKENS = {
    "(": re.compile(r"\(p=[\d.e+-]+\)|[()]|[^ \t\f\v()]+"),
    "[": re.compile(r"[\[\]]|[^ \t\f\v\[\]]+"),
}
_CLOSERS = {"(": ")", "[": "]"}
# A tree starts its line, or follows one field such as a sentence number.
_TREE_START = re.compile(r"\s*(?=[(\[])|\s*[^\s#(\[]+\s+(?=\([^()\s]*\s*\(.*\)\s*$)")
_NOT_TREES = re.compile(r"\.|readme|licen[cs]e|changes", re.IGNORECASE)


def read_trees(source: Source, encoding: str | None = None) -> Iterator[Tree]:
    """Stream the trees of a file, a folder, a list of those, an open file or a text.

    Files may be gzip. Lines between trees are skipped, and an unlabelled root is
    dropped. Square brackets read as round ones do.

    >>> print(*read_trees("[S [NP I] [VP go]]"))
    (S (NP I) (VP go))
    """
    found = False
    for name, lines in open_source(source, encoding):
        for tree in trees_in(lines, name):
            found = True
            unlabelled = (
                not tree.label() and len(tree) == 1 and isinstance(tree[0], Tree)
            )
            yield tree[0] if unlabelled else tree
    if not found:
        raise ValueError(f"There is no bracketed tree in {source}.")


def open_source(
    source: Any, encoding: str | None
) -> Iterator[tuple[str, Iterable[str]]]:
    """The name and lines of each file."""
    if isinstance(source, io.TextIOBase):
        yield (
            getattr(source, "name", "<text>"),
            (line.strip("\r\n\ufeff") for line in source),
        )
    elif hasattr(source, "read"):
        name = getattr(source, "name", "<stream>")
        yield name, decode_lines(source, name, encoding)
    elif not isinstance(source, str | os.PathLike):
        for part in source:
            yield from open_source(part, encoding)
    elif (
        isinstance(source, str)
        and source.lstrip()[:1] in _CLOSERS
        and not os.path.exists(source)
    ):
        yield "<text>", re.split(r"\r\n?|\n", source)
    elif os.path.isdir(source):
        paths = sorted(Path(source).iterdir())
        yield from open_source(
            [p for p in paths if not _NOT_TREES.match(p.name)], encoding
        )
    else:
        yield os.fspath(source), read_lines(source, encoding)


def trees_in(lines: Iterable[str], name: str, first_line: int = 1) -> Iterator[Tree]:
    stack: list[Tree] = []
    opener, opened_at, wants_label = "(", 0, False
    for number, line in enumerate(lines, first_line):
        offset = 0
        if not stack:
            start = _TREE_START.match(line)
            if start is None and not line.lstrip().startswith(_CLOSERS[opener]):
                continue
            if start is not None:
                offset, opener = start.end(), line[start.end()]
        for token in _TOKENS[opener].findall(line, offset):
            if token == opener:
                if wants_label and stack[1:]:
                    raise _unclosed(name, opened_at, f"another begins on line {number}")
                opened_at = opened_at if stack else number
                stack.append(Tree("", []))
            elif not stack:
                if token[0] not in "(#":
                    raise ValueError(
                        f"{name}, line {number}: {token!r} stands outside any tree. "
                        f"The tree from line {opened_at or number} may close too early."
                    )
                break  # a probability or a comment
            elif token == _CLOSERS[opener]:
                done = stack.pop()
                if stack:
                    stack[-1].append(done)
                else:
                    yield done
            elif wants_label:
                stack[-1].set_label(token)
            else:
                stack[-1].append(token)
            wants_label = token == opener
    if stack:
        raise _unclosed(name, opened_at, "the text ends")


def _unclosed(name: str, line: int, event: str) -> ValueError:
    return ValueError(
        f"{name}, line {line}: this tree lacks a closing bracket when {event}."
    )


def bracketed(tree: Tree) -> str:
    """One line. Brackets in words become -LRB- and -RRB-, as in the Penn Treebank."""

    def write(node: Tree, children: list[Any]) -> str:
        parts = [
            text if isinstance(child, Tree) else _plain(child)
            for child, text in zip(node, children, strict=True)
        ]
        return f"({_plain(node.label())} {' '.join(parts)})"

    return fold(tree, write)


def _plain(text: object) -> str:
    return re.sub(r"\s", "_", str(text)).replace("(", "-LRB-").replace(")", "-RRB-")
