"""The beginnings of sentences that searches have met, as a trie.

Most matches are a few words that can be cut in only one way, and that differ from
earlier ones only in words of the same seeds. Those need no chart of their own.
"""

from collections.abc import Callable

from nltk_cky.engine.lattice import LatticeChart
from nltk_cky.native.budget import Budget

States = frozenset[int]  # a word's seeds, without their probabilities

_MOST_REMEMBERED = 20_000


class Beginning:
    """A row of words with which some sentence begins."""

    def __init__(self, words: list[States], is_complete: bool, goes_on: bool) -> None:
        self.words, self.is_complete, self.goes_on = words, is_complete, goes_on
        self.longer: dict[States, Beginning | None] = {}  # by the next word


class Beginnings:
    def __init__(self, new_chart: Callable[[], LatticeChart]) -> None:
        self.new_chart = new_chart
        self.forget()

    def forget(self) -> None:
        self.empty, self.size = Beginning([], is_complete=False, goes_on=True), 0

    def after(self, beginning: Beginning, word: States) -> Beginning | None:
        """None if no sentence goes on with this word."""
        if word not in beginning.longer:
            if self.size > _MOST_REMEMBERED:
                self.forget()
            beginning.longer[word] = self.recognize([*beginning.words, word])
            self.size += 1
        return beginning.longer[word]

    def recognize(self, words: list[States]) -> Beginning | None:
        chart = self.new_chart()
        budget = Budget(chart.limits)
        for states in words:
            if not chart.accepts(states):
                return None
            chart.add_column([(chart.length, states)], budget)
        return Beginning(words, chart.is_complete(), bool(chart.expected[-1]))
