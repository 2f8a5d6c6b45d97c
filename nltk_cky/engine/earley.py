"""Earley's (1970) algorithm over the same tables as CKY, one word at a time.

A prefix state does the work of every dotted rule that starts with its symbols, and
a column's predictions are one flag for each state.

Right recursion is linear by the method of Leo (1991). An item that does nothing but
complete one other has that one as its *successor*. A chain of successors is skipped to
its top, and its items are entered only if a question needs them.
"""

from collections.abc import Hashable, Iterable

from nltk_cky.engine import corners
from nltk_cky.engine.chart import FilledChart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.semirings import RECOGNITION
from nltk_cky.engine.sentence import Seeds, Sentence
from nltk_cky.native.budget import Budget
from nltk_cky.native.buffers import IntList
from nltk_cky.native.limits import Limits
from nltk_cky.native.linked_lists import LinkedLists


def earley_chart(
    prepared: PreparedGrammar, sentence: Sentence, limits: Limits
) -> "EarleyChart":
    chart, budget = EarleyChart(prepared, sentence, limits), Budget(limits)
    for seeds in sentence.seeds:
        chart.feed(seeds, budget)
    budget.check(0)
    return chart


class EarleyChart(FilledChart):
    """It begins empty, and is fed the words of the `sentence`, or any others.

    A `feed` that raises leaves it unfit for another.
    """

    def __init__(
        self,
        prepared: PreparedGrammar,
        sentence: Sentence,
        limits: Limits,
        predictions: dict[frozenset[int], bytes] | None = None,
    ) -> None:
        FilledChart.__init__(self, prepared, sentence, limits, RECOGNITION)
        self.seeds, self.length = [], 0
        # Only what can be completed is predicted. But a tag can stand for a symbol that
        # derives no word of the grammar's own.
        self.left_corners, self.usable = prepared.productive
        if not all(map(self.usable.__getitem__, set().union(*sentence.seeds))):
            self.left_corners = self.tables.left_corners
            self.usable = prepared.every_state
        self.numbers: dict[int, int] = {}
        self.starts = LinkedLists()
        self.ends = LinkedLists()
        self.waiting = LinkedLists()
        self.skipped = LinkedLists()
        self.tops: dict[int, int] = {}
        self.predictions = {} if predictions is None else predictions
        self.predicted = [self.predict(frozenset([self.tables.start]))]
        self.agenda = IntList()

    def key(self, state: int, post: int) -> int:
        return post * self.tables.size + state

    def item_key(self, state: int, i: int, j: int) -> int:
        return self.key(state, j * (j + 1) // 2 + i)

    def predict(self, expected: frozenset[int]) -> bytes:
        if expected not in self.predictions:
            usable = [state for state in expected if self.usable[state]]
            flags = corners.closure(self.tables, usable, self.left_corners)
            self.predictions[expected] = flags
        return self.predictions[expected]

    def accepts(self, seeds: Iterable[int]) -> bool:
        """Whether some sentence goes on with this word."""
        return any(map(self.predicted[self.length].__getitem__, seeds))

    def next_words(self) -> list[Hashable]:
        lexicon = self.tables.grammar.lexicon
        return [word for word, seeds in lexicon.items() if self.accepts(seeds)]

    def feed(self, seeds: Seeds, budget: Budget) -> None:
        self.scan(seeds, self.length)
        self.finish_column(budget)
        self.seeds.append(seeds)

    def scan(self, seeds: Iterable[int], i: int) -> None:
        """A word from fencepost i to the column that is being filled."""
        self.require_item(0, i, i)
        for state in seeds:
            self.require_item(state, 0, 0)
            if self.predicted[i][state]:
                self.add(state, i, self.length + 1)

    def finish_column(self, budget: Budget) -> frozenset[int]:
        """Gives the states that its items wait for."""
        j = self.length + 1
        expected: set[int] = set()
        while self.agenda.size:
            i, state = self.agenda.pop(), self.agenda.pop()
            key = self.key(state, i)
            completed = self.waiting.length.at[self.waiting.head(key)]
            if completed != 1 or not self.skip_chain(key, j):
                self.complete(state, i, j)
            self.start_waiting(state, i, j, expected)
            stored = len(self.numbers) + len(self.tops) + self.waiting.next.size // 4
            memory = 150 * stored + self.tables.size * len(self.predictions)
            budget.spend(300 * (1 + completed), memory)
        waited_for = frozenset(expected)
        self.predicted.append(self.predict(waited_for))
        self.length = j
        return waited_for

    def enter(self, state: int, i: int, j: int) -> bool:
        """False if the item is there already."""
        key = self.item_key(state, i, j)
        if key in self.numbers:
            return False
        self.starts.add(self.key(state, j), i, 0)
        self.numbers[key] = len(self.numbers)
        return True

    def add(self, state: int, i: int, j: int) -> None:
        if self.enter(state, i, j):
            self.agenda.append(state)
            self.agenda.append(i)

    def complete(self, state: int, i: int, j: int) -> None:
        """Finish the items that waited at i for this state, and its unit parents."""
        waiting = self.waiting
        entry = waiting.head(self.key(state, i))
        while entry:
            self.add(waiting.first.at[entry], waiting.second.at[entry], j)
            entry = waiting.next.at[entry]
        first_link, predicted = self.tables.first_link, self.predicted[i]
        for link in range(first_link[state], first_link[state + 1]):
            parent = self.tables.link_parent[link]
            if predicted[parent]:
                self.add(parent, i, j)

    def start_waiting(self, left: int, i: int, j: int, expected: set[int]) -> None:
        tables, rules = self.tables, self.tables.by_left
        predicted, waits = self.predicted[i], False
        for position in range(rules.first[left], rules.first[left + 1]):
            parent = tables.parent_by_left[position]
            right = tables.right_by_left[position]
            if predicted[parent]:
                self.waiting.add(self.key(right, j), parent, i)
                expected.add(right)
                waits = True
        if waits:
            self.ends.add(self.key(left, i), j, 0)

    def successor(self, key: int) -> int:
        """For a state and its start: the only item that it completes, or -1."""
        tables, rules = self.tables, self.tables.by_left
        i, state = key // tables.size, key % tables.size
        entry, predicted = self.waiting.head(key), self.predicted[i]
        count = self.waiting.length.at[entry]
        if count > 1 or tables.cycle_start[state] >= 0 or key == tables.start:
            return -1
        found = self.key(self.waiting.first.at[entry], self.waiting.second.at[entry])
        for position in range(rules.first[state], rules.first[state + 1]):
            if predicted[tables.parent_by_left[position]]:
                return -1
        for link in range(tables.first_link[state], tables.first_link[state + 1]):
            parent = tables.link_parent[link]
            if predicted[parent]:
                found, count = self.key(parent, i), count + 1
        return found if count == 1 else -1

    def top_of(self, key: int) -> int:
        chain = []
        while key not in self.tops:
            chain.append(key)
            following = self.successor(key)
            if following < 0:
                self.tops[key] = key
            else:
                key = following
        key = self.tops[key]
        for lower in chain:
            self.tops[lower] = key
        return key

    def skip_chain(self, key: int, j: int) -> bool:
        top, size = self.top_of(key), self.tables.size
        if top == key:
            return False
        second = self.successor(key)
        if second != top:
            self.skipped.add(j, second % size, second // size)
        self.add(top % size, top // size, j)
        return True

    def enter_skipped(self, i: int, j: int) -> None:
        """Those that end at j and start at i or later."""
        skipped, size = self.skipped, self.tables.size
        entry = skipped.head(j)
        while entry:
            while skipped.second.at[entry] >= i:
                state, start = skipped.first.at[entry], skipped.second.at[entry]
                self.enter(state, start, j)
                key = self.successor(self.key(state, start))
                if self.item_key(key % size, key // size, j) in self.numbers:
                    skipped.second.at[entry] = -1
                else:
                    skipped.first.at[entry] = key % size
                    skipped.second.at[entry] = key // size
            entry = skipped.next.at[entry]

    def column(self, j: int) -> dict[int, list[int]]:
        """For each state that ends at j, its starts."""
        self.require_item(0, 0, j)
        self.enter_skipped(0, j)
        found: dict[int, list[int]] = {}
        for state in range(self.tables.size):
            entry = self.starts.head(self.key(state, j))
            while entry:
                found.setdefault(state, []).append(self.starts.first.at[entry])
                entry = self.starts.next.at[entry]
        return found

    def stored_score(self, state: int, i: int, j: int) -> float:
        if self.item_key(state, i, j) not in self.numbers:
            self.enter_skipped(i, j)
        return 0.0 if self.item_key(state, i, j) in self.numbers else self.weights.zero

    def number_of(self, state: int, i: int, j: int) -> int:
        return self.numbers.setdefault(self.item_key(state, i, j), len(self.numbers))

    def add_splits(self, rule: int, i: int, j: int, found: IntList) -> None:
        """From the shorter list: the left child's ends, or the right child's starts."""
        left, right = self.tables.left[rule], self.tables.right[rule]
        side, entry = self.ends, self.ends.head(self.key(left, i))
        if side.length.at[entry] > 1:
            self.enter_skipped(i + 1, j)
            other = self.starts.head(self.key(right, j))
            if self.starts.length.at[other] < side.length.at[entry]:
                side, entry = self.starts, other
        splits = []
        while entry:
            k, entry = side.first.at[entry], side.next.at[entry]
            has_left = i < k < j and self.item_key(left, i, k) in self.numbers
            if has_left and self.has(right, k, j):
                splits.append(k)
        splits.sort()
        for k in splits:
            found.append(rule)
            found.append(k)
