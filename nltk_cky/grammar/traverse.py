"""Walks over trees of any depth."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from nltk.tree import Tree

Result = TypeVar("Result")


def is_preterminal(node: Tree) -> bool:
    return len(node) == 1 and not isinstance(node[0], Tree)


def fold(
    tree: Tree,
    combine: Callable[[Tree, list[Any]], Result],
    of_leaf: Callable[[Any], Any] | None = None,
) -> Result:
    """`combine(node, results of its children)`, bottom up and from left to right.

    A leaf is its own result, unless `of_leaf` gives another.
    """
    if not isinstance(tree, Tree):
        raise TypeError(f"Expected an nltk.Tree, not {type(tree).__name__}.")
    stack: list[tuple[Tree, Iterator[Any], list[Any]]] = [(tree, iter(tree), [])]
    while True:
        node, remaining, results = stack[-1]
        for child in remaining:
            if isinstance(child, Tree):
                stack.append((child, iter(child), []))
                break
            results.append(of_leaf(child) if of_leaf else child)
        else:
            stack.pop()
            result = combine(node, results)
            if not stack:
                return result
            stack[-1][2].append(result)


def spans(tree: Tree) -> list[tuple[Tree, int, int]]:
    """Each node with the leaves that it covers, children before their parents."""
    found, end = [], 0
    stack = [(tree, iter(tree), 0)]
    while stack:
        for child in stack[-1][1]:
            if isinstance(child, Tree):
                stack.append((child, iter(child), end))
                break
            end += 1
        else:
            node, _, start = stack.pop()
            found.append((node, start, end))
    return found


def spans_in_preorder(tree: Tree) -> list[tuple[Tree, int, int]]:
    """`spans`, with parents before their children."""
    widths = {id(node): j - i for node, i, j in spans(tree)}
    found, start = [], 0
    stack = [tree]
    while stack:
        node = stack.pop()
        if isinstance(node, Tree):
            found.append((node, start, start + widths[id(node)]))
            stack.extend(reversed(node))
        else:
            start += 1
    return found


def postorder(tree: Tree) -> list[Any]:
    """Nodes and leaves, from left to right, and children before their parents."""
    stack, order = [tree], []
    while stack:
        order.append(stack.pop())
        if isinstance(order[-1], Tree):
            stack.extend(order[-1])
    return order[::-1]


def leaves(tree: Tree) -> list[Any]:
    return [node for node in postorder(tree) if not isinstance(node, Tree)]


def tagged_words(tree: Tree) -> list[tuple[Any, Any]]:
    return [
        (node[0], node.label()) for node, _, _ in spans(tree) if is_preterminal(node)
    ]
