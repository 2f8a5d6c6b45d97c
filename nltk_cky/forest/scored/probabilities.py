"""A scored graph as a distribution, where one bit more makes a tree twice as likely."""

import math
from collections import defaultdict
from collections.abc import Callable
from functools import reduce
from typing import Any

from nltk.tree import Tree

from nltk_cky.forest.scored.choice import make_best
from nltk_cky.forest.scored.distinct import distinct_trees
from nltk_cky.forest.scored.graph import Constituent, Edge, ScoredGraph, with_children
from nltk_cky.grammar.equations import log_add

# A choice stays if its best tree is 1/1024 as likely as the best of all.
MARGIN = 10.0  # bits


def distribution(graph: ScoredGraph, best: Tree, margin: float = MARGIN) -> ScoredGraph:
    """The distinct trees near the `best`, which is made to win and to come first.

    The score of an edge is the log of its probability, given its node.
    """
    make_best(graph, best)
    graph = distinct_trees(graph, margin)
    highest = graph.inside_scores()
    inside = graph.inside_scores(lambda logs: reduce(log_add, logs))
    for node, edges in enumerate(graph.edges):
        edges.sort(key=lambda edge: -with_children(edge, highest))
        edges[:] = [
            Edge(with_children(edge, inside) - inside[node], edge.children)
            for edge in edges
        ]
    return graph


def probability(edge: Edge) -> float:
    return float(2.0**edge.score)


def edge_uses(graph: ScoredGraph, weight: Callable[[Edge], Any]) -> list[list[Any]]:
    """By node and edge: the total of the trees that have it, where a tree counts as the
    product of its edges' weights."""
    inside: list[Any] = []
    for edges in graph.edges:
        inside.append(sum(_product(edge, weight, inside) for edge in edges))
    outside = [0] * graph.root + [1]
    for node in reversed(range(len(inside))):
        for edge in graph.edges[node]:
            for child in edge.children:
                siblings = [inside[other] for other in edge.children if other != child]
                outside[child] += outside[node] * weight(edge) * math.prod(siblings)
    return [
        [above * _product(edge, weight, inside) for edge in edges]
        for above, edges in zip(outside, graph.edges, strict=True)
    ]


def _product(edge: Edge, weight: Callable[[Edge], Any], inside: list[Any]) -> Any:
    return weight(edge) * math.prod(inside[child] for child in edge.children)


def confidences(graph: ScoredGraph) -> dict[Constituent, float]:
    """How likely a tree is to have each constituent, once or more."""
    found: dict[Constituent, float] = defaultdict(float)
    # By node and label: how likely the chain from that node down is to have it.
    in_chain: list[dict[Any, float]] = []
    for node, uses in enumerate(edge_uses(graph, probability)):
        below: dict[Any, float] = defaultdict(float)
        for edge in graph.edges[node]:
            if len(edge.children) == 1:
                for label, chance in in_chain[edge.children[0]].items():
                    below[label] += probability(edge) * chance
        constituent = graph.constituents[node]
        if constituent.label is not None and sum(uses):
            found[constituent] += sum(uses) * (1 - below[constituent.label])
        in_chain.append(below | {constituent.label: 1.0})
    return {key: min(chance, 1.0) for key, chance in found.items()}
