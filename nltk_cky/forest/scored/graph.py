"""A hypergraph over constituents, in which a tree scores the sum of its edges."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from nltk.tree import Tree

from nltk_cky.grammar.traverse import spans


class Constituent(NamedTuple):
    label: Any  # None for one that a tree does not show: its children join its parent's
    start: int
    end: int


class Edge(NamedTuple):
    score: float  # in bits
    children: tuple[int, ...]


class ScoredGraph:
    """Node i is word i. Nodes come after their children, and the last is the root.

    Several nodes may be of the same constituent, as where a grammar annotates labels.
    """

    def __init__(self, words: Sequence[Hashable]) -> None:
        self.words = tuple(words)
        self.constituents = [Constituent(None, i, i + 1) for i in range(len(words))]
        self.edges: list[list[Edge]] = [[Edge(0.0, ())] for _ in words]

    def add(self, label: Any, start: int, end: int, edges: list[Edge]) -> int:
        self.constituents.append(Constituent(label, start, end))
        self.edges.append(edges)
        return self.root

    @property
    def root(self) -> int:
        return len(self.edges) - 1

    def is_hidden(self, node: int) -> bool:
        return self.constituents[node].label is None and node >= len(self.words)

    def softened(self, temperature: float) -> "ScoredGraph":
        """Its scores are divided by the temperature, in place."""
        self.edges = [
            [Edge(score / temperature, children) for score, children in edges]
            for edges in self.edges
        ]
        return self

    def inside_scores(self, total: Callable[[list[float]], float] = max) -> list[float]:
        """By node, the `total` of its subtrees' scores."""
        inside: list[float] = []
        for edges in self.edges:
            scores = [with_children(edge, inside) for edge in edges]
            inside.append(total(scores) if scores else -math.inf)
        return inside

    def best_tree(self) -> Tree:
        best = self.inside_scores()
        top: list[Any] = []
        pending = [(self.root, top)]
        while pending:
            node, siblings = pending.pop()
            label = self.constituents[node].label
            if node < len(self.words):
                siblings.append(self.words[node])
            elif label is not None:
                siblings.append(Tree(label, []))
                siblings = siblings[-1]
            edge = max(self.edges[node], key=lambda edge: with_children(edge, best))
            pending += [(child, siblings) for child in reversed(edge.children)]
        return top[0]


def with_children(edge: Edge, inside: list[float]) -> float:
    score = edge.score
    for child in edge.children:
        score += inside[child]
    return score


def graph_of_trees(
    words: Sequence[Hashable], scored: Iterable[tuple[Tree, float]]
) -> ScoredGraph:
    """Just these trees, which share the nodes of equal subtrees."""
    graph, roots = ScoredGraph(words), []
    known: dict[tuple[Any, tuple[int, ...]], int] = {}
    for tree, score in scored:
        node_of: dict[int, int] = {}  # by the identity of a subtree
        for subtree, i, j in spans(tree):
            children = tuple(node_of.get(id(child), i) for child in subtree)
            key = subtree.label(), children
            if key not in known:
                known[key] = graph.add(subtree.label(), i, j, [Edge(0.0, children)])
            node_of[id(subtree)] = known[key]
        roots.append(Edge(score, (node_of[id(tree)],)))
    graph.add(None, 0, len(words), roots)
    return graph
