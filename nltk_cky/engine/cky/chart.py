"""The CKY chart, stored by rows.

Row i holds one run for each state that starts at i: its scores for a range of
consecutive ends j. Runs make the fill a loop over neighbouring numbers.
"""

from typing import Any

from nltk_cky.engine.chart import FilledChart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.semirings import Semiring
from nltk_cky.engine.sentence import Sentence
from nltk_cky.engine.weights import SeedWeights
from nltk_cky.native import buffers, primitives
from nltk_cky.native.buffers import BitWords, FloatList, IntList
from nltk_cky.native.limits import Limits

_MOST_FOR_SEEDS = 600  # bits of scale; with those of the row, a float still holds it


class CKYChart(FilledChart):
    """The run of a state in row i has the number `runs[slot[state] + i]`.

    Its score for the end j is `scores[offset[run] + j]`.
    """

    def __init__(
        self,
        prepared: PreparedGrammar,
        sentence: Sentence,
        limits: Limits,
        semiring: Semiring,
    ) -> None:
        FilledChart.__init__(self, prepared, sentence, limits, semiring)
        # Slot 0 stands for every state that the chart lacks, and run 0, which is
        # empty, for every state that a row lacks.
        self.slot = buffers.zeros(self.tables.size)
        self.runs = buffers.zeros(self.length + 1)
        self.run_count = self.room = 1
        self.state = buffers.zeros(1)
        self.offset = buffers.zeros(1)
        self.first_end = IntList([1])
        self.last_end = buffers.zeros(1)
        self.extents = buffers.zeros(4)
        self.scores = FloatList()
        self.row_end = IntList([1] * (self.length + 1))
        self.scale = buffers.zeros(self.length)
        self.posts: Any = None
        self.is_whole = self.met_the_floor = False
        self.empty_numbers: dict[tuple[int, int], int] = {}
        self.seed_weights = SeedWeights(self.seeds, self.weights)
        if semiring.is_rescaled:
            for i in range(self.length):
                self.rescale_seeds(i)

    def rescale_seeds(self, i: int) -> None:
        """Brings the best of a word's seeds near one, however rare the word is."""
        first, scores = self.seed_weights.first.at, self.seed_weights.score.at
        best = self.seed_weights.best_of(i, self.weights.zero)
        self.scale.at[i] = min(-primitives.exponent_of(best), _MOST_FOR_SEEDS)
        factor = primitives.power_of_two(self.scale.at[i])
        for seed in range(first[i], first[i + 1]):
            scores[seed] *= factor

    def expect(self, runs: int, scores: int) -> None:
        """Room set aside now saves copying as the arrays grow."""
        self.reserve(runs)
        self.runs.reserve(6 * runs)
        self.scores.reserve(scores)

    def reserve(self, runs: int) -> None:
        if self.run_count + runs > self.room:
            room = 2 * self.room + runs
            self.first_end.reserve(room)
            self.last_end.reserve(room)
            self.offset.reserve(room)
            self.extents.reserve(4 * room)
            self.state.reserve(room)
            self.room = room

    def add_run(
        self, state: int, i: int, first: int, last: int, begin: int, end: int
    ) -> int:
        """Makes room for scores from `begin` to `end`, and gives their offset."""
        if not self.slot.at[state]:
            self.runs.pad(self.runs.size + self.length + 1, 0)
            self.slot.at[state] = self.runs.size - self.length - 1
        offset, run = self.scores.size - begin, self.run_count
        if offset + end > self.scores.capacity:
            self.scores.reserve(offset + end)
        self.scores.size, self.run_count = offset + end, run + 1
        self.runs.at[self.slot.at[state] + i] = run
        self.state.at[run], self.offset.at[run] = state, offset
        self.first_end.at[run], self.last_end.at[run] = first, last
        self.extents.at[4 * run], self.extents.at[4 * run + 1] = offset, begin
        self.extents.at[4 * run + 2], self.extents.at[4 * run + 3] = end, last
        return offset

    def rescale_row(self, i: int, reach: int, first_score: int) -> bool:
        """Bring the longest span of a row near one, and check the others' range.

        Within the range, no product of two scores and a weight can underflow.
        """
        exponent = 0
        if self.weights.semiring.is_rescaled:
            exponent = self.exponent_for(i, reach)
        self.scale.at[i] = self.scale.at[i] + exponent
        factor = primitives.power_of_two(exponent)
        least, most = 1e-120 * max(1.0, 1 / factor), 1e120 * min(1.0, 1 / factor)
        scores = self.scores.at
        outlier = 0.0  # a float, so that the compiler can make vectors of the loop
        for index in range(first_score, self.scores.size):
            score = scores[index]
            # An overflow times zero is NaN, which fails each of these comparisons.
            is_in_range = ((least <= score) & (score <= most)) | (score == 0)
            outlier = outlier if is_in_range else 1.0
            scores[index] = score * factor
        return outlier == 0

    def exponent_for(self, i: int, reach: int) -> int:
        """Of the power of two that brings the best score over [i, reach] near one."""
        longest = 0.0
        for run in range(self.row_end.at[i + 1], self.row_end.at[i]):
            if self.last_end.at[run] == reach:
                longest = max(longest, self.scores.at[self.offset.at[run] + reach])
        if 1e-120 < longest < 1e120:
            return -primitives.rounded(primitives.logarithm(longest))
        return 0

    def run_of(self, state: int, i: int) -> int:
        return self.runs.at[self.slot.at[state] + i]

    def number_of(self, state: int, i: int, j: int) -> int:
        if i == j:
            numbers = self.empty_numbers
            return self.scores.size + numbers.setdefault((state, i), len(numbers))
        return self.offset.at[self.run_of(state, i)] + j

    def stored_score(self, state: int, i: int, j: int) -> float:
        return self.score_in_run(self.run_of(state, i), j)

    def score_in_run(self, run: int, j: int) -> float:
        if self.first_end.at[run] <= j <= self.last_end.at[run]:
            return self.scores.at[self.offset.at[run] + j]
        return self.weights.zero

    def ends_in_window(self, run: int, first: int) -> int:
        """Bit n, below 64, is set if the run has a score at the end `first + n`."""
        scores, zero, offset = self.scores.at, self.weights.zero, self.offset.at[run]
        last, ends = min(self.last_end.at[run], first + 63), 0
        for j in range(max(self.first_end.at[run], first), last + 1):
            ends |= primitives.bit(j - first) * (scores[offset + j] > zero)
        return ends

    def seed_score(self, state: int, i: int) -> float:
        score = self.weights.semiring.weight(self.seeds[i][state])
        return score * primitives.power_of_two(self.scale.at[i])

    def add_by_rules(self, state: int, i: int, j: int, found: IntList) -> None:
        """As in `FilledChart`, but quicker: most questions spend their time here."""
        tables, slot, nullable = self.tables, self.slot.at, self.tables.is_nullable
        for index in range(self.select_rules(state, i, j)):
            rule = tables.by_parent.members[self.selected.at[index]]
            left, right = tables.left[rule], tables.right[rule]
            if right < 0 or nullable[left] | nullable[right]:
                self.add_ways(rule, i, j, found)
            else:
                self.add_meetings(rule, self.run_of(left, i), slot[right], j, found)

    def select_rules(self, state: int, i: int, j: int) -> int:
        """Those whose children may start at i and end at j. Its loop has no branch."""
        if self.posts is None:
            self.mark_posts()
        first = self.tables.by_parent.first
        if first[state + 1] - first[state] > self.selected.capacity:
            self.selected.reserve(first[state + 1] - first[state])
        lefts, rights = self.tables.left_by_parent, self.tables.right_by_parent
        posts, selected, count = self.posts.at, self.selected.at, 0
        start, end = primitives.bit(i & 31), primitives.bit(32 + (j & 31))
        for position in range(first[state], first[state + 1]):
            selected[count] = position
            on_left, on_right = posts[lefts[position] + 1], posts[rights[position] + 1]
            count += (on_left & start != 0) & (on_right & end != 0)
        return count

    def mark_posts(self) -> None:
        posts, self.selected = BitWords(self.tables.size + 1), IntList()
        for i in range(self.length):
            for run in range(self.row_end.at[i + 1], self.row_end.at[i]):
                first, last = self.first_end.at[run], self.last_end.at[run]
                ends = primitives.bits_between(0, min(last - first, 31)) << (first & 31)
                mask = (ends << 32 | ends) & primitives.bits_between(32, 63)
                posts.at[self.state.at[run] + 1] |= mask | primitives.bit(i & 31)
        for state in [-1, *self.tables.grammar.nullable]:
            posts.at[state + 1] = primitives.bits_between(0, 63)
        self.posts = posts

    def add_splits(self, rule: int, i: int, j: int, found: IntList) -> None:
        run = self.run_of(self.tables.left[rule], i)
        self.add_meetings(rule, run, self.slot.at[self.tables.right[rule]], j, found)

    def add_meetings(
        self, rule: int, left: int, right_slot: int, j: int, found: IntList
    ) -> None:
        """`add_splits`, given the left child's run. Its loop has no branch."""
        first, end = self.first_end.at[left], min(self.last_end.at[left] + 1, j)
        right, rules = self.tables.right[rule], self.tables.by_parent.first
        if rules[right] == rules[right + 1]:
            first = max(first, j - 1)  # a state without rules covers one word
        if found.size + 2 * (end - first + 1) > found.capacity:
            found.reserve(found.size + 2 * (end - first + 1))
        scores, zero = self.scores.at, self.weights.zero
        runs, extents = self.runs.at, self.extents.at
        offset = self.offset.at[left]
        out, size = found.at, found.size
        for k in range(first, end):
            run = 4 * runs[right_slot + k]
            is_stored = (extents[run + 1] <= j) & (j <= extents[run + 3])
            on_right = scores[(extents[run] + j) * is_stored]
            out[size], out[size + 1] = rule, k
            size += 2 * (is_stored & (on_right > zero) & (scores[offset + k] > zero))
        found.size = size

    def holds_every_parse(self) -> bool:
        """A chart of sums lacks those of probability zero, and any below a `Floor`."""
        has_zero_seed = any(0 in word.values() for word in self.seeds)
        has_zero = has_zero_seed or self.prepared.has_rule_of_probability_zero
        return not has_zero and not self.met_the_floor

    def total(self) -> float:
        """The score of the root, as stored."""
        return self.score(self.tables.start, 0, self.length)

    def total_scale(self) -> int:
        """That score is the true one, times two to this power."""
        return sum(self.scale.tolist())

    def log_total(self, j: int) -> float:
        """The base-2 log of the start symbol's score over the first `j` words."""
        return self.log_score(self.tables.start, 0, j)

    def log_score(self, state: int, i: int, j: int) -> float:
        self.require_item(state, i, j)
        log = self.weights.semiring.to_log(self.score(state, i, j))
        is_rescaled = self.weights.semiring.is_rescaled
        return log - sum(self.scale.tolist()[i:j]) if is_rescaled else log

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

    def shown(self, i: int, j: int) -> list[int]:
        """Those of them that can label a tree."""
        return [state for state in self.cell(i, j) if self.tables.is_shown[state]]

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
        return 8 * self.scores.size + 32 * self.run_count + 4 * self.runs.size
