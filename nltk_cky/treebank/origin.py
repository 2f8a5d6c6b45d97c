"""Where a tree was read, kept on its root so that a later error can say."""

from typing import NamedTuple

from nltk.tree import Tree


class Origin(NamedTuple):
    file: str
    line: int
    last_line: int


def origin_of(tree: Tree) -> Origin | None:
    return getattr(tree, "_origin", None)


def set_origin(tree: Tree, origin: Origin) -> None:
    tree._origin = origin


def keep_origin(tree: Tree, successor: Tree) -> Tree:
    if origin := origin_of(tree):
        set_origin(successor, origin)
    return successor
