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

_LEAD = 1e-9  # bits: more than any rounding, and less than any real difference

Row = tuple[int, ...]  # words and subtrees of the chosen tree, side by side


class _Derivation(NamedTuple):
    score: float
    node: int
    place: int  # of its top edge among the node's
    below: tuple["_Derivation", ...]


def make_best(graph: ScoredGraph, chosen: Tree) -> None:
    """Each edge of its best derivation gains just what it lacks to win at its node.

    So a doubt elsewhere in the sentence stays as large as it was.
    """
    best = graph.inside_scores()
    pending = [_Matcher(graph, chosen).best_derivation()]
    while pending:
        _, node, place, below = pending.pop()
        edge = graph.edges[node][place]
        gain = best[node] - with_children(edge, best) + _LEAD
        graph.edges[node][place] = Edge(edge.score + gain, edge.children)
        pending += below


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
