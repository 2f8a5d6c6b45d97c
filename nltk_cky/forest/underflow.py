"""Trees that are too improbable for a float."""

from collections.abc import Callable
from typing import Any

from nltk.tree import ProbabilisticTree, Tree


class UnderflowTree(ProbabilisticTree):
    """NLTK copies a tree by `prob()`, which would lose this one's `logprob()`."""

    def copy(self, deep: bool = False) -> "UnderflowTree":
        copies = [UnderflowTree(self.label(), self)]
        _copy_probability(self, copies[0])
        if not deep:
            return copies[0]
        for node in copies:
            for place, child in enumerate(node):
                if isinstance(child, Tree):
                    node[place] = child.copy()
                    copies.append(node[place])
        return copies[0]

    def freeze(self, leaf_freezer: Callable[[Any], Any] | None = None) -> Tree:
        frozen = super().freeze(leaf_freezer)
        pairs = [(self, frozen)]
        for node, twin in pairs:
            if isinstance(node, UnderflowTree):
                _copy_probability(node, twin)
                pairs += zip(node, twin, strict=True)
        return frozen

    def __eq__(self, other: Any) -> bool:
        return type(other) in (UnderflowTree, ProbabilisticTree) and (
            (self.label(), list(self), self.prob())
            == (other.label(), list(other), other.prob())
        )

    def __lt__(self, other: object) -> bool:
        return bool(_as_nltks(self) < _as_nltks(other))

    def __gt__(self, other: object) -> bool:
        return bool(_as_nltks(other) < _as_nltks(self))


def _copy_probability(tree: UnderflowTree, copy: Tree) -> None:
    for name in "_ProbabilisticMixIn__prob", "_ProbabilisticMixIn__logprob":
        setattr(copy, name, getattr(tree, name))


def _as_nltks(tree: Any) -> Any:
    if not isinstance(tree, UnderflowTree):
        return tree
    return ProbabilisticTree(tree.label(), tree, prob=tree.prob())
