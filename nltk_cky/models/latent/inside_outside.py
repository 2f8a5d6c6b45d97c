"""Inside and outside scores over a hypergraph, where each symbol has substates.

A node's inside scores are kept near 1, with a power of two beside them. Its outside
scores are scaled so that the two multiply to posteriors.
"""

import numpy as np
from numpy.typing import NDArray

from nltk_cky.models.latent import hypergraph
from nltk_cky.models.latent.hypergraph import Backbone, Hypergraph
from nltk_cky.native import buffers, primitives, vectors
from nltk_cky.native.buffers import IntList
from nltk_cky.native.primitives import Singles

VARIANT = vectors.widest_variant()
_MOST_SUBSTATES = 128  # that `vectors.h` has room for
_NEGLIGIBLE = 1e-12  # products of less would be slow to compute
_LEAST_POSTERIOR = 1e-5  # of an edge that passes scores on, unless it is the best


class Substates:
    """A backbone's weights. `pairs` has `rule, left, right` for each row of `weights`,
    by rule; a row is by the parent's substate."""

    def __init__(
        self, backbone: Backbone, sizes: NDArray, pairs: NDArray, weights: NDArray
    ) -> None:
        self.backbone = backbone
        self.stride = stride = weights.shape[1]
        self.weights = np.ascontiguousarray(weights, np.float32)
        fits = [
            stride % 8 == 0 and stride <= _MOST_SUBSTATES,
            len(sizes) == backbone.size and len(pairs) == len(weights),
            1 <= sizes.min() <= sizes.max() <= stride,
            pairs.min() >= 0 and pairs[:, 1:].max() < stride,
            np.diff(pairs[:, 0]).min(initial=0) >= 0,
        ]
        if not all(fits):
            raise ValueError("the tables of a latent grammar do not fit together")
        firsts = np.searchsorted(pairs[:, 0], np.arange(backbone.parent.size + 1))
        self.first_pair = IntList(firsts.tolist())
        self.pair_store = np.ascontiguousarray(pairs[:, 1:], np.intc)
        self.pairs = primitives.ints(self.pair_store)
        self.blocks = IntList(((sizes + 7) // 8).tolist())


class InsideOutside:
    """One grammar over one hypergraph, a tree or a sentence at a time."""

    def __init__(self, graph: Hypergraph, grammar: Substates, lexicon: NDArray) -> None:
        """The graph's words name rows of the `lexicon`, by their tags' substates."""
        self.graph = graph
        self.grammar = grammar
        self.stride = self.grammar.stride
        fits = self.graph.rows <= len(lexicon) and lexicon.shape[1] == self.stride
        if self.graph.backbone is not self.grammar.backbone or not fits:
            raise ValueError("The hypergraph is of another grammar.")
        self.variant = VARIANT
        self.weights = primitives.singles(self.grammar.weights)
        self.lexicon_store = np.ascontiguousarray(lexicon, np.float32)
        self.lexicon = primitives.singles(self.lexicon_store)
        self.counts = self.word_counts = primitives.singles(None)
        self.shares = self.losses = primitives.singles(None)
        self.kept: list[NDArray] = []
        self.exponents = buffers.zeros(self.graph.symbol.size)
        self.factors = buffers.repeated(0.0, self.graph.rule.size)
        self.graph.posterior.pad(self.graph.rule.size, 0.0)
        self.graph.score.pad(self.graph.rule.size, 0.0)
        self.first = self.first_edge = 0
        self.capacity = -1

    def run(self) -> float:
        """Leaves posteriors in the graph. Gives the base-2 log of its probability."""
        total, self.first = 0.0, 0
        for root in range(self.graph.symbol.size):
            if not self.graph.symbol.at[root]:
                self.make_room(root)
                for node in range(self.first, root + 1):
                    self.inward(node)
                top = self.inside[self.place(root)]
                total += primitives.logarithm(top) + self.exponents.at[root]
                self.outside[self.place(root)] = 1 / top if top else 0
                for node in range(root, self.first - 1, -1):
                    self.outward(node)
                self.first = root + 1
        return total

    def expected_counts(self) -> tuple[NDArray, NDArray]:
        """Of the rows of the weights, and of the lexicon."""
        rules = np.zeros_like(self.grammar.weights)
        words = np.zeros_like(self.lexicon_store)
        self.kept += rules, words
        self.counts = primitives.singles(rules)
        self.word_counts = primitives.singles(words)
        self.run()
        return rules * self.grammar.weights, words

    def merging_losses(self, shares: NDArray) -> NDArray:
        """By symbol, for each even substate: the bits that the trees would lose if it
        were merged with the next. `shares` are the parts that each has of its pair."""
        shares = np.ascontiguousarray(shares, np.float32)
        losses = np.zeros((self.grammar.backbone.size, self.stride), np.float32)
        self.kept += shares.reshape(losses.shape), losses
        self.shares = primitives.singles(shares)
        self.losses = primitives.singles(losses)
        self.run()
        return losses

    def add_to_scores(self) -> None:
        """Each edge's posterior is a factor of its score."""
        graph = self.graph
        for edge in range(graph.rule.size):
            posterior = graph.posterior.at[edge] + 1e-30
            graph.score.at[edge] += primitives.logarithm(posterior)

    def make_room(self, root: int) -> None:
        """The place before the first node stands for a child that is not there."""
        nodes = root + 2 - self.first
        self.first_edge = self.graph.first_edge.at[self.first]
        edges = self.graph.first_edge.at[root + 1] - self.first_edge
        if 2 * nodes + edges > self.capacity:
            self.capacity = 2 * nodes + edges
            self.scores = np.empty(self.capacity * self.stride, np.float32)
            self.inside = primitives.singles(self.scores)
        self.outside = primitives.singles_from(self.inside, nodes * self.stride)
        self.by_edge = primitives.singles_from(self.outside, nodes * self.stride)
        inside, outside = self.inside, self.outside
        for at in range(nodes * self.stride):
            inside[at] = outside[at] = 0
        inside[0] = 1

    def place(self, node: int) -> int:
        return (node + 1 - self.first) * self.stride if node >= self.first else 0

    def inside_of(self, node: int) -> Singles:
        return primitives.singles_from(self.inside, self.place(node))

    def outside_of(self, node: int) -> Singles:
        return primitives.singles_from(self.outside, self.place(node))

    def inside_of_edge(self, edge: int) -> Singles:
        place = (edge - self.first_edge) * self.stride
        return primitives.singles_from(self.by_edge, place)

    def exponent(self, edge: int) -> int:
        graph, exponents = self.graph, self.exponents.at
        if graph.rule.at[edge] == hypergraph.WORD:
            return 0
        right = graph.right.at[edge]
        return exponents[graph.left.at[edge]] + (exponents[right] if right >= 0 else 0)

    def inward(self, node: int) -> None:
        graph, factors = self.graph, self.factors.at
        first, end = graph.first_edge.at[node], graph.first_edge.at[node + 1]
        blocks = self.grammar.blocks.at[graph.symbol.at[node]]
        scores = self.inside_of(node)
        exponent = -(1 << 30)
        for edge in range(first, end):
            exponent = max(exponent, self.exponent(edge))
        for edge in range(first, end):
            halvings = min(exponent - self.exponent(edge), 60)
            factors[edge] = primitives.doubled(-halvings)
            own = self.edge_inside(edge, blocks)
            factor = factors[edge]
            for x in range(8 * blocks):
                scores[x] += factor * own[x]
        largest = 0.0
        for x in range(8 * blocks):
            largest = max(largest, scores[x])
        shift = max(primitives.exponent_of(largest), -100) if largest else -100
        scale = primitives.doubled(-shift)
        for x in range(8 * blocks):
            scores[x] = scores[x] * scale if scores[x] * scale > _NEGLIGIBLE else 0
        for edge in range(first, end):
            factors[edge] *= scale
        self.exponents.at[node] = exponent + shift

    def edge_inside(self, edge: int, blocks: int) -> Singles:
        """Fills in the edge's own inside scores, which its factor is yet to scale.

        A word's probability under its tag goes into that factor.
        """
        graph, grammar, scores = self.graph, self.grammar, self.inside_of_edge(edge)
        rule = graph.rule.at[edge]
        left, right = graph.left.at[edge], graph.right.at[edge]
        if rule == hypergraph.WORD:
            for x in range(8 * blocks):
                scores[x] = self.lexicon[left * self.stride + x]
            self.factors.at[edge] *= graph.chances.at[right]
        elif rule == hypergraph.NO_RULE:
            below = self.inside_of(left)
            for x in range(8 * blocks):
                scores[x] = below[x]
        else:
            first = grammar.first_pair.at[rule]
            vectors.latent_inside(
                self.variant,
                primitives.singles_from(self.weights, first * self.stride),
                primitives.ints_from(grammar.pairs, 2 * first),
                grammar.first_pair.at[rule + 1] - first,
                self.stride,
                blocks,
                self.inside_of(left),
                self.inside_of(right),
                scores,
            )
        return scores

    def outward(self, node: int) -> None:
        graph, symbol = self.graph, self.graph.symbol.at[node]
        first, end = graph.first_edge.at[node], graph.first_edge.at[node + 1]
        inside, above = self.inside_of(node), self.outside_of(node)
        blocks = self.grammar.blocks.at[symbol]
        for x in range(8 * blocks):  # `&` needs no branch, where `and` would
            above[x] = above[x] if (inside[x] > 0) & (above[x] > _NEGLIGIBLE) else 0
        posteriors, best = graph.posterior.at, 0.0
        for edge in range(first, end):
            own = vectors.dot(above, self.inside_of_edge(edge), blocks)
            posteriors[edge] = self.factors.at[edge] * own
            best = max(best, posteriors[edge])
        for edge in range(first, end):
            if best and posteriors[edge] >= min(best, _LEAST_POSTERIOR):
                self.pass_on(edge, blocks, inside, above)
        if self.losses is not primitives.singles(None):
            self.add_losses(symbol * self.stride, blocks, inside, above)

    def pass_on(self, edge: int, blocks: int, inside: Singles, above: Singles) -> None:
        """From the scores of the edge's node to its children, and to the counts."""
        graph, grammar = self.graph, self.grammar
        rule, factor = graph.rule.at[edge], self.factors.at[edge]
        left, right = graph.left.at[edge], graph.right.at[edge]
        if rule == hypergraph.WORD:
            self.count_word(left, blocks, inside, above)
        elif rule == hypergraph.NO_RULE:
            below = self.outside_of(left)
            for x in range(8 * blocks):
                below[x] += factor * above[x]
        else:
            first = grammar.first_pair.at[rule]
            vectors.latent_outside(
                self.variant,
                primitives.singles_from(self.weights, first * self.stride),
                primitives.ints_from(grammar.pairs, 2 * first),
                grammar.first_pair.at[rule + 1] - first,
                self.stride,
                blocks,
                self.inside_of(left),
                self.inside_of(right),
                factor,
                above,
                self.outside_of(left),
                self.outside_of(right),
                primitives.singles_from(self.counts, first * self.stride),
            )

    def count_word(
        self, row: int, blocks: int, inside: Singles, above: Singles
    ) -> None:
        if self.word_counts is not primitives.singles(None):
            for x in range(8 * blocks):
                self.word_counts[row * self.stride + x] += inside[x] * above[x]

    def add_losses(
        self, first: int, blocks: int, inside: Singles, above: Singles
    ) -> None:
        shares = primitives.singles_from(self.shares, first)
        for x in range(0, 8 * blocks, 2):
            merged = shares[x] * inside[x] + shares[x + 1] * inside[x + 1]
            apart = inside[x] * above[x] + inside[x + 1] * above[x + 1]
            left = 1 - apart + merged * (above[x] + above[x + 1])
            self.losses[first + x] -= primitives.logarithm(max(left, 1e-6))
