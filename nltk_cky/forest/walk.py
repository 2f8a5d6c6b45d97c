"""Walks from the root of a forest down to one derivation at a time."""

from nltk_cky.forest.packed import PackedForest
from nltk_cky.native.buffers import IntList


class Walker:
    """Visits nodes in preorder; a subclass chooses each node's edge.

    Each choice is a frame. A frame points to the frame before it, and to the frame
    whose right child waits for its turn, so a walk can resume from any frame.
    """

    def __init__(self, forest: PackedForest, state: int, i: int, j: int) -> None:
        self.forest = forest
        self.root = forest.root(state, i, j)
        self.node = IntList()
        self.edge = IntList()
        self.previous = IntList()
        self.waiting = IntList()
        self.last_frame = self.now_waiting = -1

    def choose(self, node: int) -> int:
        """An edge of the node, or -1 to give the walk up."""
        raise NotImplementedError

    def push(self, node: int, edge: int) -> None:
        frame = self.node.size
        if frame == self.waiting.capacity:
            for column in self.node, self.edge, self.previous, self.waiting:
                column.reserve(frame + 1)
        self.node.at[frame] = node
        self.edge.at[frame] = edge
        self.previous.at[frame] = self.last_frame
        self.waiting.at[frame] = self.now_waiting
        self.last_frame = frame
        self.keep_frames(frame + 1)

    def rewind(self, frame: int) -> None:
        """Stand where the walk stood before it made this frame."""
        self.last_frame = self.previous.at[frame]
        self.now_waiting = self.waiting.at[frame]

    def keep_frames(self, count: int) -> None:
        self.node.size = self.edge.size = self.previous.size = self.waiting.size = count

    def walk_from_root(self) -> IntList:
        self.keep_frames(0)
        self.last_frame = self.now_waiting = -1
        return self.walk(self.root, self.choose(self.root))

    def walk(self, node: int, edge: int) -> IntList:
        """Take this edge, then choose for the rest. Empty if the walk is given up."""
        forest = self.forest
        while edge >= 0:
            self.push(node, edge)
            if forest.child_state(forest.rule.at[edge], 1) >= 0:
                self.now_waiting = self.last_frame
            node = forest.child(node, edge, 0)
            if node < 0:
                frame = self.now_waiting
                if frame < 0:
                    return self.derivation()
                node = forest.child(self.node.at[frame], self.edge.at[frame], 1)
                self.now_waiting = self.waiting.at[frame]
            edge = self.choose(node)
        return IntList()

    def derivation(self) -> IntList:
        """The rules chosen, last first: the order in which trees are built."""
        rules = IntList()
        rules.grow(min(self.node.size, 100))
        frame = self.last_frame
        while frame >= 0:
            if rules.size == rules.capacity:
                rules.reserve(rules.size + 1)
            rules.at[rules.size] = self.forest.rule.at[self.edge.at[frame]]
            rules.size += 1
            frame = self.previous.at[frame]
        self.forest.spend(rules.size)
        return rules


class Enumerator(Walker):
    """Every derivation, like an odometer: the last choice changes fastest."""

    def __init__(self, forest: PackedForest, state: int, i: int, j: int) -> None:
        Walker.__init__(self, forest, state, i, j)
        self.started = False

    def choose(self, node: int) -> int:
        first = self.forest.expand(node)
        if node != self.root and first + 1 == self.forest.end_edge.at[node]:
            return first  # the walk came here only because a tree follows
        return self.usable_edge(node, first)

    def usable_edge(self, node: int, first: int) -> int:
        for edge in range(first, self.forest.end_edge.at[node]):
            if self.forest.leads_to_tree(node, edge):
                return edge
        return -1

    def __iter__(self) -> "Enumerator":
        return self

    def __next__(self) -> IntList:
        # Each derivation gets the full time: the caller's own pauses do not count.
        self.forest.budget.restart()
        if not self.started:
            self.started = True
            if self.choose(self.root) >= 0:
                return self.walk_from_root()
        for frame in range(self.node.size - 1, -1, -1):
            node = self.node.at[frame]
            edge = self.usable_edge(node, self.edge.at[frame] + 1)
            self.rewind(frame)
            self.keep_frames(frame)
            if edge >= 0:
                return self.walk(node, edge)
        raise StopIteration
