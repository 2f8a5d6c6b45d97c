"""Earley's algorithm where the input can be cut into words in more than one way.

A column stands for a place where some word ends, and a word may span several columns.
"""

from nltk_cky.engine.earley import EarleyChart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.native.budget import Budget
from nltk_cky.native.limits import Limits

_NO_WORDS = Sentence((), [])


class LatticeChart(EarleyChart):
    """It only recognises. Charts may share their `predictions`."""

    def __init__(
        self,
        prepared: PreparedGrammar,
        limits: Limits,
        predictions: dict[frozenset[int], bytes],
    ) -> None:
        EarleyChart.__init__(self, prepared, _NO_WORDS, limits, predictions)
        self.expected = [frozenset([self.tables.start])]
        self.earliest = [0]
        self.least_start = 0

    def add_column(
        self, words: list[tuple[int, frozenset[int]]], budget: Budget
    ) -> None:
        """For the words that end here, each with the column where it starts."""
        self.least_start = self.length
        for i, seeds in words:
            self.scan(seeds, i)
        self.expected.append(self.finish_column(budget))
        self.earliest.append(self.least_start)

    def add(self, state: int, i: int, j: int) -> None:
        self.least_start = min(self.least_start, i)
        EarleyChart.add(self, state, i, j)

    def is_complete(self) -> bool:
        """`has_parse`, at once: no chain skips the start symbol at the first column."""
        return self.item_key(self.tables.start, 0, self.length) in self.numbers

    def waits(self, j: int) -> list[tuple[int, int, int]]:
        """Each state expected at j, with the state and start of an item that it would
        complete. Of a chain of successors, that is the top."""
        found, size = [], self.tables.size
        for right in self.expected[j]:
            entry = self.waiting.head(self.key(right, j))
            while entry:
                parent, i = self.waiting.first.at[entry], self.waiting.second.at[entry]
                top = self.top_of(self.key(parent, i))
                found.append((right, top % size, top // size))
                entry = self.waiting.next.at[entry]
        return found
