"""The likely part of a chart, with its derivations listed, for costly grammars.

Nodes come after their children, and a node of symbol 0 is the root of all those since
the last one. An edge has a rule and up to two children, or -1.
"""

from collections.abc import Sequence

from nltk_cky.native import buffers
from nltk_cky.native.buffers import FloatList, IntList

# In place of a rule. An edge for a word has a row of the lexicon on its left, and its
# own probability in `chances` on its right.
WORD = -2
NO_RULE = -1  # the child is of the same symbol


def is_word(rule: int) -> bool:
    return rule == WORD


class Backbone:
    """Rules of one or two children. A span takes at most one unary rule, and then one
    for the root, so a chain of them must be a rule of its own."""

    def __init__(self, size: int, rules: Sequence[Sequence[int]]) -> None:
        """A rule is `parent, left, right`, with -1 for no right child."""
        for parent, left, right in rules:
            if not (0 <= parent < size and 0 < left < size and -1 <= right < size):
                raise IndexError(f"A rule has a symbol past the {size} that there are.")
        self.size, self.parent = size, IntList([rule[0] for rule in rules])
        self.left = IntList([rule[1] for rule in rules])
        self.right = IntList([rule[2] for rule in rules])


class Hypergraph:
    def __init__(self, backbone: Backbone) -> None:
        self.backbone = backbone
        self.rows = 0
        self.symbol = IntList()
        self.first_edge = buffers.zeros(1)
        self.rule = IntList()
        self.left = IntList()
        self.right = IntList()
        self.chances = FloatList()
        self.posterior = FloatList()
        self.score = FloatList()

    def add_edge(self, rule: int, left: int, right: int) -> None:
        edge = self.rule.size
        if edge == self.right.capacity:  # the three grow together
            self.rule.reserve(edge + 1)
            self.left.reserve(edge + 1)
            self.right.reserve(edge + 1)
        self.rule.at[edge], self.left.at[edge], self.right.at[edge] = rule, left, right
        self.rule.size = self.left.size = self.right.size = edge + 1

    def end_node(self, symbol: int) -> int:
        """It has the edges that were added since the last one."""
        self.symbol.append(symbol)
        self.first_edge.append(self.rule.size)
        return self.symbol.size - 1

    def add_word(self, symbol: int, row: int, chance: float) -> int:
        if not (0 < symbol < self.backbone.size and row >= 0):
            raise IndexError(f"There is no tag {symbol} or no row {row}.")
        self.rows = max(self.rows, row + 1)
        self.add_edge(WORD, row, self.chances.size)
        self.chances.append(chance)
        return self.end_node(symbol)

    def add_tree(self, steps: list[int]) -> None:
        """In postorder: a rule, or `~tag` and then a row of the lexicon."""
        stack, remaining = [], iter(steps)
        for step in remaining:
            if step < 0:
                stack.append(self.add_word(~step, next(remaining), 1.0))
            elif step < self.backbone.parent.size:
                right = stack.pop() if self.backbone.right.at[step] >= 0 else -1
                self.add_edge(step, stack.pop(), right)
                stack.append(self.end_node(self.backbone.parent.at[step]))
            if step >= 0 and not self.symbol.at[self.symbol.size - 1]:
                stack.clear()

    def pruned(self, threshold: float) -> "Hypergraph":
        """Without the edges of a lower posterior. A node that stays keeps its best."""
        self.posterior.pad(self.rule.size, 1.0)
        self.score.pad(self.rule.size, 0.0)
        posterior, first_edge = self.posterior.at, self.first_edge.at
        # By node, the least posterior of an edge that stays; -1 until one leads there.
        least = buffers.repeated(-1.0, self.symbol.size)
        for node in range(self.symbol.size - 1, -1, -1):
            if least.at[node] < 0 and node < self.symbol.size - 1:
                continue
            best = 0.0
            for edge in range(first_edge[node], first_edge[node + 1]):
                best = max(best, posterior[edge])
            least.at[node] = min(best, threshold)
            for edge in range(first_edge[node], first_edge[node + 1]):
                if posterior[edge] >= least.at[node] and self.rule.at[edge] != WORD:
                    least.at[self.left.at[edge]] = 0.0
                    if self.right.at[edge] >= 0:
                        least.at[self.right.at[edge]] = 0.0
        return self.copy_above(least)

    def copy_above(self, least: FloatList) -> "Hypergraph":
        copy, numbers = Hypergraph(self.backbone), buffers.zeros(self.symbol.size)
        copy.chances, copy.rows = self.chances, self.rows
        for node in range(self.symbol.size):
            if least.at[node] < 0:
                continue
            for edge in range(self.first_edge.at[node], self.first_edge.at[node + 1]):
                if self.posterior.at[edge] >= least.at[node]:
                    left, right = self.left.at[edge], self.right.at[edge]
                    if self.rule.at[edge] != WORD:
                        left = numbers.at[left]
                        right = numbers.at[right] if right >= 0 else -1
                    copy.add_edge(self.rule.at[edge], left, right)
                    copy.score.append(self.score.at[edge])
            numbers.at[node] = copy.end_node(self.symbol.at[node])
        return copy

    def edges_of(self, node: int) -> list[tuple[int, float, list[int]]]:
        """Each with its rule, its score, and its children or a word's row."""
        if not 0 <= node < self.symbol.size:
            raise IndexError(f"The hypergraph has no node {node}.")
        self.score.pad(self.rule.size, 0.0)
        edges = []
        for edge in range(self.first_edge.at[node], self.first_edge.at[node + 1]):
            children = [self.left.at[edge]]
            if self.rule.at[edge] != WORD and self.right.at[edge] >= 0:
                children.append(self.right.at[edge])
            edges.append((self.rule.at[edge], self.score.at[edge], children))
        return edges

    def best_tree(self) -> list[int]:
        """The one whose rules and words score most, in preorder: a rule, or `~tag`.

        In `forest/`, scores belong to rules or items. Here each edge has its own.
        """
        self.score.pad(self.rule.size, 0.0)
        totals = buffers.repeated(0.0, self.symbol.size)
        choices = buffers.zeros(self.symbol.size)
        for node in range(self.symbol.size):
            first = self.first_edge.at[node]
            for edge in range(first, self.first_edge.at[node + 1]):
                total = 0.0 if self.rule.at[edge] == NO_RULE else self.score.at[edge]
                if self.rule.at[edge] != WORD:
                    total += totals.at[self.left.at[edge]]
                    if self.right.at[edge] >= 0:
                        total += totals.at[self.right.at[edge]]
                if edge == first or total > totals.at[node]:
                    totals.at[node], choices.at[node] = total, edge
        steps = []
        pending = [self.symbol.size - 1] if self.symbol.size else []
        while pending:
            node = pending.pop()
            edge = choices.at[node]
            if self.rule.at[edge] == WORD:
                steps.append(~self.symbol.at[node])
                continue
            if self.rule.at[edge] != NO_RULE:
                steps.append(self.rule.at[edge])
            if self.right.at[edge] >= 0:
                pending.append(self.right.at[edge])
            pending.append(self.left.at[edge])
        return steps
