"""The tree that a model chose is made the best of its graph.

A model may choose by other scores than the graph's, or break ties otherwise.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from nltk.tree import Tree

from nltk_cky.forest.scored.graph import (
    Edge,
    ScoredGraph,
    graph_of_trees,
    with_children,
)

# In bits. The first is more than any rounding, and less than any real difference.
_GAINS = [1e-9, *(0.01 * 1.5**step for step in range(40))]

Row = tuple[int, ...]  # words and subtrees of the chosen tree, side by side


class _Derivation(NamedTuple):
    score: float
    node: int
    place: int  # of its top edge among the node's
    below: tuple["_Derivation", ...]


def make_best(graph: ScoredGraph, chosen: Tree) -> None:
    """The edges of its best derivation gain, a little at a time, until it wins."""
    places = _places(_Matcher(graph, chosen).best_derivation())
    for bits in _GAINS:
        _add_gain(graph, places, bits)
        if _wins(graph, places):
            return
    raise AssertionError("The model's best tree has no finite score.")


def _places(derivation: _Derivation) -> dict[int, int]:
    """By node, that of the edge which the derivation takes."""
    places, pending = {}, [derivation]
    while pending:
        step = pending.pop()
        places[step.node] = step.place
        pending += step.below
    return places


def _add_gain(graph: ScoredGraph, places: dict[int, int], bits: float) -> None:
    for node, place in places.items():
        score, children = graph.edges[node][place]
        graph.edges[node][place] = Edge(score + bits, children)


def _wins(graph: ScoredGraph, places: dict[int, int]) -> bool:
    best = graph.inside_scores()
    return all(
        with_children(graph.edges[node][place], best) == best[node]
        for node, place in places.items()
    )


class _Matcher:
    """Finds, from the words up, which parts of a tree each node can derive."""

    def __init__(self, graph: ScoredGraph, tree: Tree) -> None:
        self.graph = graph
        self.part_with: dict[tuple[object, Row], int] = {}  # by label and children
        self.parent_of: dict[int, int] = {}
        parts = graph_of_trees(graph.words, [(tree, 0.0)])
        for part, (edge,) in enumerate(parts.edges):
            self.part_with[parts.constituents[part].label, edge.children] = part
            self.parent_of.update(dict.fromkeys(edge.children, part))
        self.whole = parts.edges[parts.root][0].children
        # By node, and then by what it adds to its parent's children.
        self.found: list[dict[Row, _Derivation]] = [
            {(word,): _Derivation(0.0, word, 0, ())} for word in range(len(graph.words))
        ]

    def best_derivation(self) -> _Derivation:
        for node in range(len(self.graph.words), len(self.graph.edges)):
            best: dict[Row, _Derivation] = {}
            for row, derivation in self.derivations(node):
                if row not in best or derivation.score > best[row].score:
                    best[row] = derivation
            self.found.append(best)
        return self.found[self.graph.root][self.whole]

    def derivations(self, node: int) -> Iterator[tuple[Row, _Derivation]]:
        label = self.graph.constituents[node].label
        for place, edge in enumerate(self.graph.edges[node]):
            for choice in product(*(self.found[n].items() for n in edge.children)):
                children = tuple(part for row, _ in choice for part in row)
                if row := self.as_shown(label, children):
                    below = tuple(derivation for _, derivation in choice)
                    score = edge.score + sum(own.score for own in below)
                    yield row, _Derivation(score, node, place, below)

    def as_shown(self, label: object, children: Row) -> Row | None:
        """What such a node adds to its parent's children, if the tree has it."""
        if label is None:
            are_siblings = len({self.parent_of[child] for child in children}) == 1
            return children if are_siblings else None
        part = self.part_with.get((label, children))
        return None if part is None else (part,)
