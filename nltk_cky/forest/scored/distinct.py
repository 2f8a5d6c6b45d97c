"""From a model's derivations to distinct trees, each with its best derivation's score.

Binarisation and annotation let a model derive one tree in several ways. The first step
spells out the children of each labelled node. The second merges nodes that compete for
the same subtrees, by the weighted subset construction of May and Knight (2006).
"""

import math
from collections import defaultdict
from heapq import nsmallest
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from nltk_cky.forest.scored.graph import Constituent, Edge, ScoredGraph, with_children
from nltk_cky.native.budget import Budget
from nltk_cky.native.limits import FIXED_LIMITS

# Of children, for one node. Only very long, flat phrases have more. In a large graph
# each node gets its share of all rows instead, but never fewer than the least.
_MOST_ROWS, _LEAST_ROWS, _ALL_ROWS = 200, 8, 30_000
_DIGITS = 11  # in which two losses must agree to be the same

# By a row of children, none of them hidden: the bits that it loses to the best row.
Rows = dict[tuple[int, ...], float]
Rivals = tuple[int, ...]  # nodes of one constituent that stand in the same place
Losses = dict[int, float]  # by rival: what some subtree loses there


class Variant(NamedTuple):
    """One of the rows that look the same in a tree."""

    parent: int
    children: tuple[int, ...]
    loss: float


def distinct_trees(graph: ScoredGraph, margin: float) -> ScoredGraph:
    """A graph with one derivation a tree, and no hidden node but its root.

    It leaves out each choice whose best tree loses more than `margin` bits.
    """
    edges, slack = _near_the_best(graph, margin)
    return _Merger(graph, _rows(graph, edges, slack), slack).merged()


def _near_the_best(
    graph: ScoredGraph, margin: float
) -> tuple[list[list[Edge]], list[float]]:
    """By node: those edges, scored by their losses, and the most that it may lose."""
    best = graph.inside_scores()
    edges: list[list[Edge]] = [[] for _ in best]
    slack = [-math.inf] * graph.root + [margin]
    for node in reversed(range(len(best))):
        for edge in graph.edges[node]:
            loss = best[node] - with_children(edge, best)
            if loss <= slack[node]:
                edges[node].append(Edge(loss, edge.children))
                for child in edge.children:
                    slack[child] = max(slack[child], slack[node] - loss)
    return edges, slack


def _rows(
    graph: ScoredGraph, edges: list[list[Edge]], slack: list[float]
) -> list[Rows]:
    rows: list[Rows] = []
    shown: list[Rows] = []  # by node: what it adds to its parent's row
    share = _ALL_ROWS // max(sum(map(bool, edges)), 1)
    most = min(max(share, _LEAST_ROWS), _MOST_ROWS)
    for node, own in enumerate(edges):
        found: Rows = {}
        for edge_loss, children in own:
            begun: Rows = {(): edge_loss}
            for child in children:
                begun = _extended(begun, shown[child], slack[node], most)
            for row, loss in begun.items():
                found[row] = min(loss, found.get(row, loss))
        rows.append(dict(nsmallest(most, found.items(), key=itemgetter(1))))
        shown.append(rows[node] if graph.is_hidden(node) else {(node,): 0.0})
    return rows


def _extended(begun: Rows, following: Rows, slack: float, most: int) -> Rows:
    """At least the `most` best pairs of rows. All are in the order of their losses."""
    longer = {}
    for rank, (row, loss) in enumerate(begun.items(), 1):
        # The m-th row with the n-th is no better than m * n pairs.
        for rest, further_loss in islice(following.items(), most // rank):
            if loss + further_loss > slack:
                break
            longer[row + rest] = loss + further_loss
    return dict(sorted(longer.items(), key=itemgetter(1)))


class _Merger:
    """A new node stands for those subtrees of some rivals on which their losses differ
    by the same amounts. Most nodes have no rival, and become one new node."""

    def __init__(
        self, graph: ScoredGraph, rows: list[Rows], slack: list[float]
    ) -> None:
        self.graph, self.rows, self.slack = graph, rows, slack
        self.result = ScoredGraph(graph.words)
        self.budget = Budget(FIXED_LIMITS)
        self.edge_count = 0
        # By rivals, and then by new node: what each loses beyond the best of them.
        self.merged_into: dict[Rivals, dict[int, Losses]] = {
            (word,): {word: {word: 0.0}} for word in range(len(graph.words))
        }

    def merged(self) -> ScoredGraph:
        alike: dict[Rivals, list[list[Variant]]] = {}
        pending: list[Rivals] = [(self.graph.root,)]
        while pending:
            rivals = pending.pop()
            if rivals not in alike and rivals not in self.merged_into:
                alike[rivals] = self.alike_rows(rivals)
                for variants in alike[rivals]:
                    pending += _rivals_below(variants)
        for rivals in sorted(alike, key=max):  # children first
            self.merge(rivals, alike[rivals])
        return self.result

    def alike_rows(self, rivals: Rivals) -> list[list[Variant]]:
        by_looks: dict[tuple[Constituent, ...], list[Variant]] = defaultdict(list)
        for node in rivals:
            for row, loss in self.rows[node].items():
                looks = tuple(self.graph.constituents[child] for child in row)
                by_looks[looks].append(Variant(node, row, loss))
        return list(by_looks.values())

    def merge(self, rivals: Rivals, alike: list[list[Variant]]) -> None:
        edges: dict[tuple[tuple[int, float], ...], list[Edge]] = defaultdict(list)
        for variants in alike:
            for row, fitting in self.new_rows(variants):
                losses: Losses = {}
                for parent, _, loss in fitting:
                    losses[parent] = min(loss, losses.get(parent, loss))
                least = min(losses.values())
                beyond = [
                    (n, round(losses[n] - least, _DIGITS)) for n in sorted(losses)
                ]
                edges[tuple(beyond)].append(Edge(-least, row))
                self.edge_count += 1
        self.budget.check(1000.0 * self.edge_count)
        constituent = self.graph.constituents[rivals[0]]
        self.merged_into[rivals] = {
            self.result.add(*constituent, own): dict(beyond)
            for beyond, own in edges.items()
        }

    def new_rows(
        self, variants: list[Variant]
    ) -> list[tuple[tuple[int, ...], list[Variant]]]:
        """Each row of new nodes, with the variants that fit it and their losses."""
        begun: list[tuple[tuple[int, ...], list[Variant]]] = [((), variants)]
        for place, rivals in enumerate(_rivals_below(variants)):
            begun = [
                ((*row, child), still_fitting)
                for row, fitting in begun
                for child, losses in self.merged_into[rivals].items()
                if (still_fitting := self.with_child(fitting, place, losses))
            ]
        return begun

    def with_child(
        self, variants: list[Variant], place: int, losses: Losses
    ) -> list[Variant]:
        fitting = []
        for parent, children, loss in variants:
            if children[place] in losses:
                loss += losses[children[place]]
                if loss <= self.slack[parent]:
                    fitting.append(Variant(parent, children, loss))
        return fitting


def _rivals_below(variants: list[Variant]) -> list[Rivals]:
    """For each place in their rows."""
    places = zip(*(variant.children for variant in variants), strict=True)
    return [tuple(sorted(set(nodes))) for nodes in places]
