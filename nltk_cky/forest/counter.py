"""Exact tree counts, and the derivation that has a given number."""

from nltk_cky.forest.packed import PackedForest
from nltk_cky.forest.walk import Walker
from nltk_cky.native.buffers import IntList


class TreeCounter(Walker):
    """A count of -1 means infinitely many, which needs a graph with uncut cycles."""

    def __init__(self, graph: PackedForest, state: int, i: int, j: int) -> None:
        Walker.__init__(self, graph, state, i, j)
        self.counts: list[int | None] = []
        self.indexes: list[int] = []

    def count_item(self, state: int, i: int, j: int) -> int:
        self.graph.renew_budget()
        node = self.graph.root(state, i, j)
        return self.count(node) if self.graph.chart.has(state, i, j) else 0

    def known(self, node: int) -> int | None:
        if node < 0:
            return 1
        if not self.graph.cut_cycles and self.graph.on_cycle(node):
            return -1
        while len(self.counts) <= node:
            self.counts.append(None)
        return self.counts[node]

    def count(self, root: int) -> int:
        """Depth first. Only the edges on the current path are kept in memory."""
        graph = self.graph
        path, next_edges = IntList(), IntList()
        totals: list[int] = []
        unknown = root if self.known(root) is None else -1
        while unknown >= 0 or path.size:
            if unknown >= 0:
                graph.first_edge.at[
                    unknown
                ] = -1  # an interrupted count may have left some
                path.append(unknown)
                next_edges.append(graph.expand(unknown))
                totals.append(0)
                unknown = -1
            node, edge, total = path.at[path.size - 1], next_edges.pop(), totals.pop()
            while edge < graph.end_edge.at[node] and total != -1:
                left, right = graph.child(node, edge, 0), graph.child(node, edge, 1)
                on_left, on_right = self.known(left), self.known(right)
                if on_left is None or on_right is None:
                    unknown = left if on_left is None else right
                    break
                total = (
                    -1
                    if on_left == -1 or on_right == -1
                    else total + on_left * on_right
                )
                edge += 1
            if unknown >= 0:
                next_edges.append(edge)
                totals.append(total)
            else:
                self.counts[path.pop()] = total
                graph.forget(node)
        return self.known(root) or 0

    def numbered(self, index: int) -> IntList:
        """The derivation at a valid index in the `Enumerator`'s order."""
        self.graph.renew_budget()
        self.count(self.root)
        self.indexes = [index]
        return self.walk_from_root()

    def choose(self, node: int) -> int:
        graph, index = self.graph, self.indexes.pop()
        first = graph.expand(node)
        for edge in range(first, graph.end_edge.at[node]):
            left, right = graph.child(node, edge, 0), graph.child(node, edge, 1)
            on_right = self.known(right) or 0
            size = (self.known(left) or 0) * on_right
            if index < size:
                if right >= 0:
                    self.indexes.append(index % on_right)
                if left >= 0:
                    self.indexes.append(index // on_right)
                return edge
            index -= size
        return -1
