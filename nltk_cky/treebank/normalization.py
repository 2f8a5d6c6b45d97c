"""Treebank trees to the form in which parsers are trained and scored."""

import re
from typing import Any

from nltk.tree import Tree

from nltk_cky.grammar.traverse import fold, is_preterminal
from nltk_cky.treebank.origin import keep_origin

ROOT = "TOP"
ROOT_LABELS = {"", "TOP", "ROOT", "S1", "VROOT"}
RECORDS = {"CODE", "ID", "METADATA"}  # which the historical corpora keep in trees
_CATEGORY = re.compile(r"-\w+-$|.[^-=|;]*")
_INDEX = re.compile(r"(?<=.)([-=]\d+(?!\w)|[|;][^-=]*)")
_MORPHOLOGY = re.compile(r"(?<=.)##.*##")
# Some treebanks put traces under a phrase's label or a tag, with no -NONE-.
_STARRED = re.compile(r"\*(.*\*)?(-.+)?")
_TRACE = re.compile(r"\*(T|ICH|CL|0|con|exp|arb|pro|PRO|EXP|RNR|OP)\*(-.+)?|\*-\d+")
_PHRASE = re.compile(r"W?H?(NP|PP|ADVP|ADJP)|VP|IP|CP|S|SBAR")


def bare_label(label: Any) -> Any:
    """`NP` for `NP-SBJ-1` and `NP=2`."""
    match = _CATEGORY.match(label) if isinstance(label, str) else None
    return match[0] if match else label


def is_historical(tree: Tree) -> bool:
    """Whether it follows the Penn historical corpora, by its ID node or its label."""
    nodes = tree if isinstance(tree, Tree) and not tree.label() else [tree]
    labels = [str(node.label()) for node in nodes if isinstance(node, Tree)]
    has_id = "ID" in labels and len(labels) > 1
    return has_id or any(label.startswith("IP-MAT") for label in labels)


def _is_trace(label: Any, leaf: Any, historical: bool) -> bool:
    word = str(leaf)
    if label == "-NONE-" or word[:1] not in ("*", "0"):
        return label == "-NONE-"
    label = str(bare_label(label))
    if historical and label not in ("NUM", "PU", "SYM") and word == "0":
        return True
    is_empty = (historical and label not in ("PU", "SYM")) or _PHRASE.fullmatch(label)
    return bool((_STARRED if is_empty else _TRACE).fullmatch(word))


def is_raw(tree: Tree) -> bool:
    """Whether it has traces or function tags."""
    nodes = [tree]
    for node in nodes:
        label = str(node.label())
        for child in node:
            if isinstance(child, Tree):
                nodes.append(child)
                if not label.isalpha() and bare_label(label) != label:
                    return True
            elif "##" in label or (len(node) == 1 and _is_trace(label, child, False)):
                return True
    return False


def _is_phrase(node: Any, label: Any) -> bool:
    return isinstance(node, Tree) and node.label() == label and not is_preterminal(node)


def normalize(tree: Tree, function_tags: bool = False) -> Tree:
    """A copy without traces and function tags, under a root labelled TOP.

    A phrase whose only child is a phrase of the same label becomes one node, and an
    unlabelled node gives its children to its parent.

    >>> print(normalize(Tree.fromstring("(S (NP-SBJ (-NONE- *)) (VP=2 (VB go)))")))
    (TOP (S (VP (VB go))))

    :param function_tags: Keep them, but not their indices: NP-SBJ for NP-SBJ-1.
    """
    historical = is_historical(tree)

    def clean(node: Tree, children: list[Any]) -> Tree | None:
        label = node.label()
        if isinstance(label, str) and "##" in label:
            label = _MORPHOLOGY.sub("", label)
        if historical and label in RECORDS:
            return None
        if is_preterminal(node):
            is_trace = _is_trace(node.label(), children[0], historical)
            return None if is_trace else Tree(label, children)
        if "<node" in children:  # an empty node, as NLTK's reader of Alpino leaves it
            children = [child for child in children if isinstance(child, Tree)]
        kept = []
        for child in children:
            if _is_phrase(child, ""):
                kept.extend(child)
            elif child is not None:
                kept.append(child)
        keeps_tags = function_tags and isinstance(label, str)
        label = _INDEX.sub("", label) if keeps_tags else bare_label(label)
        if len(kept) == 1 and _is_phrase(kept[0], label):
            return kept[0]
        return Tree(label, kept) if kept else None

    cleaned = fold(tree, clean)
    if cleaned is None:
        return keep_origin(tree, Tree(ROOT, []))
    children = cleaned if cleaned.label() in ROOT_LABELS else [cleaned]
    return keep_origin(tree, Tree(ROOT, children))
