# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
"""The CKY chart, stored by rows.

Row i holds one run for each state that starts at i: its scores for a range of
consecutive ends j. Runs make the fill a loop over neighbouring numbers.
"""

from nltk_cky.engine import buffers, items, native
from nltk_cky.engine import tables as layout
from nltk_cky.engine import weights as semirings
from nltk_cky.engine.binarize import Seeds


class Runs(items.Items):
    def __init__(
        self, tables: layout.Tables, weights: semirings.Weights, seeds: list[Seeds]
    ) -> None:
        items.Items.__init__(self, tables, weights, seeds)
        self.run_numbers = buffers.zeros((len(seeds) + 1) * tables.size)
        # Run 0 is empty, and stands for every state that a row lacks.
        self.run_count = 1
        self.state = buffers.IntList([-1])
        self.first_end = buffers.IntList([1])
        self.last_end = buffers.IntList([0])
        self.offset = buffers.IntList([0])  # the score for j is scores[offset + j]
        self.scores = buffers.FloatList()
        # Rows are filled last to first: row i has runs row_end[i + 1] to row_end[i].
        self.row_end = buffers.IntList([1] * (self.length + 1))
        # With linear weights, word i is scaled by 2 ** scale[i] against underflow.
        self.scale = buffers.zeros(self.length)

    def reserve(self, run_count: int, run_length: int) -> int:
        self.scores.reserve(self.scores.size + run_count * run_length)
        self.state.reserve(self.run_count + run_count)
        self.first_end.reserve(self.run_count + run_count)
        self.last_end.reserve(self.run_count + run_count)
        return self.offset.reserve(self.run_count + run_count)

    def run_of(self, state: int, i: int) -> int:
        size = self.tables.size
        return self.run_numbers.at[i * size + state]

    def stored_score(self, state: int, i: int, j: int) -> float:
        return self.score_in_run(self.run_of(state, i), j)

    def score_in_run(self, run: int, j: int) -> float:
        if self.first_end.at[run] <= j <= self.last_end.at[run]:
            return self.scores.at[self.offset.at[run] + j]
        return self.weights.zero

    def seed_score(self, state: int, i: int) -> float:
        score = self.weights.weigh(self.seeds[i][state])
        return score * native.power_of_two(self.scale.at[i])

    def add_splits(self, rule: int, i: int, j: int, found: buffers.IntList) -> int:
        run = self.run_of(self.tables.left[rule], i)
        if not run:
            return 0
        right, zero = self.tables.right[rule], self.weights.zero
        first, rules = self.first_end.at[run], self.tables.by_parent.first
        if rules[right] == rules[right + 1]:
            first = max(first, j - 1)  # a state without rules covers one word
        for k in range(first, min(self.last_end.at[run] + 1, j)):
            if (
                self.scores.at[self.offset.at[run] + k] != zero
                and self.score_in_run(self.run_of(right, k), j) != zero
            ):
                found.append(rule)
                found.append(k)
        return 0

    def total(self, state: int) -> float:
        """The score of a state over the whole input, as stored."""
        self.require_item(state, 0, self.length)
        return self.score(state, 0, self.length)

    def log_total(self, state: int) -> float:
        if not self.weights.linear:
            return self.total(state)
        return native.logarithm(self.total(state)) - sum(self.scale.tolist())

    def cell(self, i: int, j: int) -> list[int]:
        """The states that cover a span."""
        self.require_item(0, i, j)
        if i == j:
            return sorted(self.tables.grammar.nullable)
        states = []
        for run in range(self.row_end.at[i + 1], self.row_end.at[i]):
            if self.has(self.state.at[run], i, j):
                states.append(self.state.at[run])
        return states

    def best_nonterminals(self, i: int) -> dict[int, tuple[float, int]]:
        """By end, the best score in a row and its state: of equals, the topmost."""
        self.require_item(0, i, i + 1)
        best: dict[int, tuple[float, int]] = {}
        for run in range(self.row_end.at[i + 1], self.row_end.at[i]):
            state = self.state.at[run]
            if self.tables.is_shown[state]:
                for j in range(self.first_end.at[run], self.last_end.at[run] + 1):
                    entry = self.scores.at[self.offset.at[run] + j], state
                    if self.has(state, i, j) and (j not in best or entry > best[j]):
                        best[j] = entry
        return best

    def memory(self) -> int:
        return 8 * self.scores.size + 16 * self.run_count + 4 * self.run_numbers.size
