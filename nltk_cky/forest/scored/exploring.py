"""The best part of a large, acyclic hypergraph, found from the root down."""

from collections.abc import Callable, Hashable, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

from nltk_cky.forest.scored.graph import Constituent, Edge, ScoredGraph
from nltk_cky.grammar.graphs import components

_ROUNDING = 1e-10  # bits: a smaller loss is a tie
# The margin alone is no bound: a long list has millions of edges that tie.
_MOST_EDGES, _MORE_FOR_A_WORD = 1000, 30


class Way(NamedTuple):
    """One way to build a node."""

    loss: float  # in bits, against the node's best way
    children: Sequence[Hashable]


Expansion = tuple[Constituent, list[Way]]


def explored(
    words: Sequence[Hashable],
    root: Hashable,
    expand: Callable[[Any, float], Expansion],
    margin: float,
) -> ScoredGraph:
    """The edges whose best trees lose at most `margin` bits, or the best of those.

    Nodes have any names, but a word's is its position. `expand(name, slack)` gives at
    least the ways that lose no more than `slack`. Of ways that tie, the first is best.
    """
    explorer = _Explorer(expand, margin)
    explorer.add_best_trees([root], 0.0)
    most_edges = _MOST_EDGES + _MORE_FOR_A_WORD * len(words)
    while explorer.waiting and explorer.edge_count < most_edges:
        explorer.add_next_way()
    return _as_graph(words, root, explorer.found)


class _Explorer:
    """As in Dijkstra's algorithm, a node is first reached with the least loss above."""

    def __init__(
        self, expand: Callable[[Any, float], Expansion], margin: float
    ) -> None:
        self.expand, self.margin = expand, margin
        self.found: dict[Hashable, Expansion] = {}
        self.edge_count = 0
        # A heap of ways, by the loss of their best trees, each with its node.
        self.waiting: list[tuple[float, int, Hashable, Way]] = []
        self.order = count()  # so that names are never compared

    def add_next_way(self) -> None:
        loss, _, name, way = heappop(self.waiting)
        _, ways = self.found[name]
        ways.append(way)
        self.edge_count += 1
        self.add_best_trees(way.children, loss)

    def add_best_trees(self, names: Sequence[Hashable], loss_above: float) -> None:
        """Each new node gets its best way, and its others wait their turn."""
        pending = list(names)
        while pending:
            name = pending.pop()
            if name in self.found or isinstance(name, int):
                continue
            constituent, ways = self.near_ways(name, self.margin - loss_above)
            self.found[name] = constituent, ways[:1]
            self.edge_count += 1
            if ways:
                pending += ways[0].children
            for way in ways[1:]:
                loss = loss_above + way.loss
                heappush(self.waiting, (loss, next(self.order), name, way))

    def near_ways(self, name: Hashable, slack: float) -> Expansion:
        """The best first."""
        slack = max(slack, _ROUNDING)
        constituent, ways = self.expand(name, slack)
        ties = [Way(0.0, way.children) for way in ways if way.loss <= _ROUNDING]
        others = [way for way in ways if _ROUNDING < way.loss <= slack]
        return constituent, ties + sorted(others, key=lambda way: way.loss)


def _as_graph(
    words: Sequence[Hashable], root: Hashable, found: dict[Hashable, Expansion]
) -> ScoredGraph:
    below = {
        name: [child for way in ways for child in way.children]
        for name, (_, ways) in found.items()
    }
    graph = ScoredGraph(words)
    node_of: dict[Hashable, int] = {i: i for i in range(len(words))}
    for (name,) in components([root], below):
        if name in found:
            constituent, ways = found[name]
            edges = [
                Edge(-loss, tuple(node_of[child] for child in children))
                for loss, children in ways
            ]
            node_of[name] = graph.add(*constituent, edges)
    return graph
