# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
"""Earley's algorithm over the same tables as CKY, one word at a time.

A prefix state does the work of every dotted rule that starts with its symbols, and
a column's predictions are one flag for each state.
"""

from nltk_cky.engine import buffers, corners, items
from nltk_cky.engine import tables as layout
from nltk_cky.engine import weights as semirings
from nltk_cky.engine.binarize import Seeds
from nltk_cky.engine.limits import Budget


class Columns(items.Items):
    """Only `usable` states take part, and `left_corners` must lead to no others."""

    def __init__(
        self,
        tables: layout.Tables,
        weights: semirings.Weights,
        left_corners: layout.Index,
        usable: bytes,
    ) -> None:
        items.Items.__init__(self, tables, weights, [])
        self.left_corners, self.usable = left_corners, usable
        # For each column: where each state that ends there starts; for each state
        # that may start there, the (parent, start) items that wait for it.
        self.starts: list[dict[int, set[int]]] = [{}]
        self.waiting: list[dict[int, list[int]]] = [{}]
        self.predictions: dict[frozenset[int], bytes] = {}
        self.predicted = [self.predict(frozenset([self.tables.start]))]
        self.agenda = buffers.IntList()
        self.stored = self.work = 0

    def predict(self, expected: frozenset[int]) -> bytes:
        if expected not in self.predictions:
            usable = [state for state in expected if self.usable[state]]
            self.predictions[expected] = corners.closure(
                self.tables, usable, self.left_corners
            )
        return self.predictions[expected]

    def accepts(self, seeds: Seeds) -> bool:
        """Whether some sentence goes on with this word."""
        return any(map(self.predicted[self.length].__getitem__, seeds))

    def feed(self, seeds: Seeds, budget: Budget) -> None:
        j = self.length + 1
        starts: dict[int, set[int]] = {}
        waiting: dict[int, list[int]] = {}
        self.agenda.size = 0
        for state in seeds:
            self.require_item(state, 0, 0)
            if self.predicted[j - 1][state]:
                self.add(starts, state, j - 1)
        while self.agenda.size:
            i, state = self.agenda.pop(), self.agenda.pop()
            self.complete(starts, state, i)
            self.start_waiting(waiting, state, i)
            if self.work > 50_000:
                self.work = 0
                budget.check(
                    100 * self.stored + self.tables.size * len(self.predictions)
                )
        predicted = self.predict(frozenset(waiting))
        self.seeds.append(seeds)
        self.starts.append(starts)
        self.waiting.append(waiting)
        self.predicted.append(predicted)
        self.length = j

    def add(self, starts: dict[int, set[int]], state: int, i: int) -> int:
        known = starts.get(state)
        if known is None:
            known = starts[state] = set()
        if i not in known:
            known.add(i)
            self.agenda.append(state)
            self.agenda.append(i)
            self.stored += 1
            self.work += 10
        return 0

    def complete(self, starts: dict[int, set[int]], state: int, i: int) -> int:
        """Finish the items that waited at i for this state, and its unit parents."""
        tables, links = self.tables, self.tables.links_by_child
        waiters = self.waiting[i].get(state)
        if waiters is not None:
            for index in range(0, len(waiters), 2):
                self.add(starts, waiters[index], waiters[index + 1])
            self.work += len(waiters)
        predicted = self.predicted[i]
        for position in range(links.first[state], links.first[state + 1]):
            parent = tables.link_parent[links.members[position]]
            if predicted[parent]:
                self.add(starts, parent, i)
        return 0

    def start_waiting(self, waiting: dict[int, list[int]], left: int, i: int) -> int:
        tables, rules, predicted = self.tables, self.tables.by_left, self.predicted[i]
        for position in range(rules.first[left], rules.first[left + 1]):
            parent = tables.parent[rules.members[position]]
            if predicted[parent]:
                waiting.setdefault(tables.right_by_left[position], []).extend(
                    (parent, i)
                )
                self.stored += 1
        return 0

    def stored_score(self, state: int, i: int, j: int) -> float:
        return 0.0 if i in self.starts[j].get(state, ()) else self.weights.zero

    def add_splits(self, rule: int, i: int, j: int, found: buffers.IntList) -> int:
        right_starts = self.starts[j].get(self.tables.right[rule])
        if right_starts is not None:
            for k in sorted(right_starts):
                if k > i and self.has(self.tables.left[rule], i, k):
                    found.append(rule)
                    found.append(k)
        return 0
