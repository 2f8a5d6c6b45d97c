"""Constituents that a caller asks a trained parser's trees to have."""

import operator
from collections.abc import Iterable, Iterator, Set
from typing import Any, NamedTuple

from nltk.tree import Tree

from nltk_cky.grammar.traverse import is_preterminal, spans_in_preorder

Span = tuple[int, int]
# By span, the labels that must all stand over it, from the top down if the caller gave
# them so. With none, any will do.
Brackets = dict[Span, tuple[str, ...]]


class Labels(NamedTuple):
    """Those that a model knows."""

    phrases: Set[str]
    tags: Set[str]


def read_brackets(
    given: Iterable[Any], length: int, labels: Labels
) -> tuple[Brackets, dict[int, str]]:
    """The brackets for phrases, and by position those that give a word's tag."""
    brackets: Brackets = {}
    tags: dict[int, str] = {}
    for bracket in given:
        i, j, label = _checked(bracket, length, labels)
        if label is None:
            if 1 < j - i < length:  # any tree has the others
                brackets.setdefault((i, j), ())
        elif label in labels.phrases:
            brackets[i, j] = tuple(dict.fromkeys([*brackets.get((i, j), ()), label]))
        elif j > i + 1:
            raise ValueError(f"The bracket {bracket!r} has a tag over several words.")
        elif tags.setdefault(i, label) != label:
            raise ValueError(f"Word {i} is given two tags, {tags[i]!r} and {label!r}.")
    _require_nested(brackets)
    return brackets, tags


def _checked(bracket: Any, length: int, labels: Labels) -> tuple[int, int, str | None]:
    try:
        parts: Any = bracket if len(bracket) == 3 else (*bracket, None)
        start, end, label = parts
        i, j = operator.index(start), operator.index(end)
    except (TypeError, ValueError):
        raise TypeError(
            f"A bracket is (i, j) or (i, j, label), not {bracket!r}. Give a list of "
            "them, as in brackets=[(0, 2), (3, 6, 'NP')]."
        ) from None
    if not 0 <= i < j <= length:
        raise ValueError(
            f"The bracket {bracket!r} is empty or lies outside the sentence. It covers "
            f"words[i:j], so it needs 0 <= i < j <= {length}."
        )
    is_known = isinstance(label, str) and (
        label in labels.phrases or label in labels.tags
    )
    if label is not None and not is_known:
        raise ValueError(
            f"The bracket {bracket!r} has a label that this model does not know. Its "
            f"phrases are {', '.join(sorted(labels.phrases))}."
        )
    return i, j, label


def _require_nested(brackets: Brackets) -> None:
    around: list[Span] = []
    for span in sorted(brackets, key=_outer_first):
        while around and around[-1][1] <= span[0]:
            around.pop()
        if around and _cross(around[-1], span):
            raise ValueError(
                f"The brackets {around[-1]} and {span} cross, so no tree has both."
            )
        around.append(span)


def _outer_first(span: Span) -> tuple[int, int]:
    return span[0], -span[1]


def _cross(one: Span, other: Span) -> bool:
    (start, end), (later_start, later_end) = sorted([one, other])
    return start < later_start < end < later_end


def crossing_spans(brackets: Brackets, length: int) -> Iterator[Span]:
    """A binary tree with none of these has a node over each bracket."""
    for i in range(length):
        # From i, a span may not leave a bracket that it is within, nor end inside one
        # that begins later.
        limit = min((end for start, end in brackets if start < i < end), default=length)
        later_ends = {start: end for start, end in sorted(brackets) if start > i}
        reach = 0
        for j in range(i + 1, length + 1):
            if j > limit or j < reach:
                yield i, j
            reach = max(reach, later_ends.get(j, 0))


def imposed(tree: Tree, brackets: Brackets) -> Tree:
    """The tree without the phrases that cross the brackets, and with those it lacks.

    A label that is asked for replaces those that are not, except the root's. A bracket
    without one gets the tree's commonest.
    """
    chains: dict[Span, list[str]] = {}
    preterminals = []
    for node, i, j in spans_in_preorder(tree):
        if is_preterminal(node):
            preterminals.append(Tree(node.label(), list(node)))
        elif node is not tree and not any(_cross((i, j), span) for span in brackets):
            chains.setdefault((i, j), []).append(node.label())
    whole = 0, len(preterminals)
    root = [] if is_preterminal(tree) else [tree.label()]
    inner = [label for chain in chains.values() for label in chain]
    usual_label = max(inner, key=inner.count, default=tree.label())
    for span, labels in brackets.items():
        wanted = [label for label in labels if span != whole or label not in root]
        if not set(wanted) <= set(chains.get(span, ())):
            chains[span] = wanted
        elif span not in chains and not labels:
            chains[span] = [usual_label]
    chains[whole] = root + chains.get(whole, [])
    return _assembled(chains, preterminals)


def _assembled(chains: dict[Span, list[str]], preterminals: list[Tree]) -> Tree:
    starting: list[list[tuple[str, int]]] = [[] for _ in preterminals]
    for i, j in sorted(chains, key=_outer_first):
        starting[i] += [(label, j) for label in chains[i, j]]
    top: list[Tree] = []
    open_nodes: list[tuple[list[Tree], int]] = [(top, len(preterminals))]
    for i, preterminal in enumerate(preterminals):
        while open_nodes[-1][1] <= i:
            open_nodes.pop()
        for label, j in starting[i]:
            node = Tree(label, [])
            open_nodes[-1][0].append(node)
            open_nodes.append((node, j))
        open_nodes[-1][0].append(preterminal)
    return top[0]
