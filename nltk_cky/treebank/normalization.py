"""Treebank trees to the form in which parsers are trained and scored."""

import re
from typing import Any

from nltk.tree import Tree

from nltk_cky.treebank.traverse import fold, is_preterminal

ROOT = "TOP"
_ROOT_LABELS = {"", "TOP", "ROOT", "S1", "VROOT"}
_CATEGORY = re.compile(r"-\w+-$|.[^-=|]*")


def bare_label(label: Any) -> Any:
    """`NP` for `NP-SBJ-1` and `NP=2`."""
    match = _CATEGORY.match(label) if isinstance(label, str) else None
    return match[0] if match else label


def normalize(tree: Tree) -> Tree:
    """A copy without traces and function tags, under a root labelled TOP.

    A phrase whose only child is a phrase of the same label becomes one node.

    >>> print(normalize(Tree.fromstring("(S (NP-SBJ (-NONE- *)) (VP=2 (VB go)))")))
    (TOP (S (VP (VB go))))
    """

    def clean(node: Tree, children: list[Any]) -> Tree | None:
        if is_preterminal(node):
            return None if node.label() == "-NONE-" else Tree(node.label(), children)
        kept = [child for child in children if child is not None]
        label = bare_label(node.label())
        if (
            len(kept) == 1
            and isinstance(kept[0], Tree)
            and kept[0].label() == label
            and not is_preterminal(kept[0])
        ):
            return kept[0]
        return Tree(label, kept) if kept else None

    cleaned = fold(tree, clean)
    if cleaned is None:
        return Tree(ROOT, [])
    return Tree(ROOT, cleaned if cleaned.label() in _ROOT_LABELS else [cleaned])
