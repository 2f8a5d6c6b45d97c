"""Derivations in order of probability, and drawn by probability.

`Ranker` orders derivations by their detours from the best one, as Eppstein (1998)
orders paths.
"""

import random

from nltk_cky.forest.packed import PackedForest
from nltk_cky.forest.walk import Walker
from nltk_cky.native import primitives
from nltk_cky.native.buffers import FloatList, IntList


class Ranker(Walker):
    """Best first, over a chart of best scores.

    An edge's loss is what it costs against the best edge of its node. Every later
    derivation follows an earlier one up to some frame, takes the next edge there,
    and goes on without loss; a heap holds the frames by what that would lose.
    """

    def __init__(self, forest: PackedForest, state: int, i: int, j: int) -> None:
        Walker.__init__(self, forest, state, i, j)
        self.edge_loss = FloatList()
        self.settled = IntList()
        self.loss_before = FloatList()
        self.loss_if_changed = FloatList()
        self.heap = IntList()
        self.started = False
        self.loss = self.loss_of_first_frame = 0.0

    def __iter__(self) -> "Ranker":
        return self

    def __next__(self) -> IntList:
        self.forest.budget.restart()
        return self.next_derivation()

    def next_derivation(self) -> IntList:
        derivation = IntList() if self.started else self.walk_from_root()
        self.started = True
        while not derivation.size:
            self.offer_new_frames()
            if not self.heap.size:
                raise StopIteration
            frame = self.take_least()
            self.rewind(frame)
            self.loss = self.loss_if_changed.at[frame]
            self.loss_of_first_frame = self.loss_before.at[frame]
            derivation = self.walk(self.node.at[frame], self.edge.at[frame] + 1)
        return derivation

    def choose(self, node: int) -> int:
        forest = self.forest
        first = forest.expand(node)
        if first == forest.end_edge.at[node]:
            return -1
        if first == self.edge_loss.size:
            self.measure(node)
        if self.edge_loss.at[first] > 0:
            # A cycle has ruled out the best edge. The walk waits its turn in the heap.
            self.push(node, first - 1)
            return -1
        return first

    def measure(self, node: int) -> None:
        best = self.forest.node_score(node)
        rounding = 1e-13 * (1 + abs(best))
        first = self.forest.first_edge.at[node]
        for edge in range(first, self.forest.end_edge.at[node]):
            loss = best - self.forest.edge_score(node, edge)
            self.edge_loss.append(loss if loss > rounding else 0.0)
            self.settled.append(False)
        self.settle(node, first)

    def settle(self, node: int, edge: int) -> None:
        """One step of a selection sort: few nodes are asked for a third edge."""
        if not self.settled.at[edge]:
            self.settled.at[edge] = True
            losses, least = self.edge_loss.at, edge
            for other in range(edge + 1, self.forest.end_edge.at[node]):
                if losses[other] < losses[least]:
                    least = other
            losses[edge], losses[least] = losses[least], losses[edge]
            self.forest.swap_edges(edge, least)

    def offer_new_frames(self) -> None:
        first_new = self.loss_before.size
        for frame in range(first_new, self.node.size):
            before = self.loss_of_first_frame if frame == first_new else self.loss
            self.loss_before.append(before)
            self.loss_if_changed.append(before)
            node, edge = self.node.at[frame], self.edge.at[frame] + 1
            if edge < self.forest.end_edge.at[node]:
                self.settle(node, edge)
                self.loss_if_changed.at[frame] += self.edge_loss.at[edge]
                self.offer(frame)
        self.forest.spend(10)

    def precedes(self, frame: int, other: int) -> bool:
        """Among equals the newest goes first, so ties finish one tree at a time."""
        losses = self.loss_if_changed.at
        return losses[frame] < losses[other] or (
            losses[frame] == losses[other] and frame > other
        )

    def offer(self, frame: int) -> None:
        """With `heapq` and its tuples, the k best trees take up to a tenth longer."""
        place = self.heap.size
        self.heap.append(frame)
        heap = self.heap.at
        while place and self.precedes(frame, heap[(place - 1) // 2]):
            heap[place] = heap[(place - 1) // 2]
            place = (place - 1) // 2
        heap[place] = frame

    def take_least(self) -> int:
        heap = self.heap.at
        least, last = heap[0], self.heap.pop()
        place = 0
        while 2 * place + 1 < self.heap.size:
            child = 2 * place + 1
            has_sibling = child + 1 < self.heap.size
            if has_sibling and self.precedes(heap[child + 1], heap[child]):
                child += 1
            if self.precedes(last, heap[child]):
                break
            heap[place] = heap[child]
            place = child
        heap[place] = last
        return least


class Sampler(Walker):
    """Draws from the posterior, over a chart of sums and a forest with uncut cycles."""

    def draw(self, generator: random.Random) -> IntList:
        self.forest.budget.restart()
        self.uniform = generator.random
        return self.walk_from_root()

    def choose(self, node: int) -> int:
        forest, semiring = self.forest, self.forest.chart.weights.semiring
        total = semiring.to_log(forest.node_score(node))
        remaining = self.uniform()
        chosen = -1
        first = forest.expand(node)
        for edge in range(first, forest.end_edge.at[node]):
            log = semiring.to_log(forest.edge_score(node, edge))
            share = primitives.power_of_two(log - total)
            if share > 0:
                chosen = edge
            remaining -= share
            if remaining < 0:
                break
        forest.spend(10)
        if self.node.size % 10_000 == 9_999:  # a cycle can make a draw of any size
            forest.budget.check(500 * self.node.size)
        return chosen
