"""The exact best derivation, found with the help of a chart of rough costs.

A rough cost is never too high. So once one way to build an item has been scored
exactly, any way whose rough cost is higher still cannot win. The few that remain are
scored in full precision, and of equals the same one is taken as in `best.py`.
"""

from nltk_cky.engine import semirings
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.rough import chart as rough
from nltk_cky.engine.rough.chart import RoughChart
from nltk_cky.engine.sentence import Sentence
from nltk_cky.engine.weights import SeedWeights
from nltk_cky.native import buffers, primitives
from nltk_cky.native.budget import Budget
from nltk_cky.native.buffers import FloatList, IntList
from nltk_cky.native.limits import Limits
from nltk_cky.native.tasks import Task

# Past these, ties are so many or so deep that the exact chart is the quicker way.
_ITEMS_A_WORD, _DEEPEST = 24, 200
_UNDECIDED = -1


class ShortlistSearch(Task):
    """An item is a state over a span. A way to build it is a rule and a split."""

    def __init__(self, chart: RoughChart, most_bytes: float) -> None:
        self.chart = chart
        self.most_bytes = most_bytes
        self.tables = self.chart.grammar.tables
        self.weights = self.chart.grammar.weights
        self.length = self.chart.length
        self.most_items = _ITEMS_A_WORD * self.length
        self.item_count = self.depth = 0
        self.newest = buffers.zeros(self.length * self.length + 1)
        self.older = buffers.room_for(self.most_items)
        self.state = buffers.room_for(self.most_items)
        self.rule = buffers.room_for(self.most_items)
        self.split = buffers.room_for(self.most_items)
        self.score = FloatList()
        self.score.grow(self.most_items + 1)
        self.fitting = buffers.room_for(self.tables.parents.size)
        self.ways = buffers.room_for(3000)
        self.derivation = buffers.room_for(6 * self.length)
        self.has_given_up = False

    def run(self) -> bool:
        """True if it has found the `derivation`. False leaves everything open."""
        start = self.tables.start
        if not self.chart.select() or not self.chart.may_cover(start, 0, self.length):
            return False
        if self.chart.bytes_for(self.chart.selection.states.size) > self.most_bytes:
            return False
        self.chart.fill()
        self.best_score(start, 0, self.length)
        if not self.has_given_up:
            self.write_derivation(start, 0, self.length)
        return not self.has_given_up

    def find(self, state: int, i: int, j: int) -> int:
        """The number of an item, or 0 if it is new."""
        item = self.newest.at[i * self.length + j]
        while item and self.state.at[item] != state:
            item = self.older.at[item]
        return item

    def add_item(self, state: int, i: int, j: int) -> int:
        item = self.item_count = self.item_count + 1
        self.older.at[item] = self.newest.at[i * self.length + j]
        self.newest.at[i * self.length + j] = item
        self.state.at[item], self.split.at[item] = state, _UNDECIDED
        self.score.at[item] = self.weights.zero
        return item

    def best_score(self, state: int, i: int, j: int) -> float:
        item = self.find(state, i, j)
        if item:
            self.has_given_up |= self.split.at[item] == _UNDECIDED  # it is on a cycle
            return self.score.at[item]
        self.has_given_up |= self.item_count == self.most_items or self.depth > _DEEPEST
        if self.has_given_up:
            return self.weights.zero
        item = self.add_item(state, i, j)
        self.depth += 1
        self.decide(item, i, j)
        self.depth -= 1
        return self.score.at[item]

    def decide(self, item: int, i: int, j: int) -> None:
        state, first_way = self.state.at[item], self.ways.size
        # Each rule's rounding loses up to a unit. That this is enough is checked below.
        limit = self.chart.cost(state, i, j) + 3 * (j - i) + 16
        if limit < rough.TOO_HIGH:
            self.add_shortlist(state, i, j, limit)
        best = self.score.at[item] = self.best_of_ways(first_way, i, j)
        self.has_given_up |= self.highest_rival(best, i, j) > limit
        self.has_given_up |= best == self.weights.zero
        if not self.has_given_up:
            way = self.first_of_the_best(item, first_way, i, j)
            self.rule.at[item] = self.ways.at[way]
            self.split.at[item] = self.ways.at[way + 1]
        self.ways.size = first_way

    def best_of_ways(self, first_way: int, i: int, j: int) -> float:
        """The cheapest goes first, since its score rules out the most."""
        cheapest, end = first_way, self.ways.size
        for way in range(first_way, end, 3):
            if self.ways.at[way + 2] < self.ways.at[cheapest + 2]:
                cheapest = way
        best = self.score_of(cheapest, i, j) if first_way < end else self.weights.zero
        for way in range(first_way, end, 3):
            if self.ways.at[way + 2] <= self.highest_rival(best, i, j):
                best = max(best, self.score_of(way, i, j))
        return best

    def first_of_the_best(self, item: int, first_way: int, i: int, j: int) -> int:
        """One that leaves the item's cycle, if any does."""
        best, on_cycle = self.score.at[item], -1
        highest = self.highest_rival(best, i, j)
        for way in range(first_way, self.ways.size, 3):
            is_rival = self.ways.at[way + 2] <= highest
            if is_rival and self.score_of(way, i, j) >= semirings.least_tying(best):
                if not self.tables.loops(self.ways.at[way]):
                    return way
                on_cycle = way if on_cycle < 0 else on_cycle
        return on_cycle

    def highest_rival(self, best: float, i: int, j: int) -> int:
        """The highest rough cost that a way might have, and still tie with `best`."""
        return self.chart.cost_of(semirings.least_tying(best), i, j) + 1

    def score_of(self, way: int, i: int, j: int) -> float:
        rule, k = self.ways.at[way], self.ways.at[way + 1]
        if rule < 0:
            return self.chart.seeds.score_of(~rule, i, self.weights.zero)
        left, right = self.tables.left[rule], self.tables.right[rule]
        score = self.weights.rule.at[rule] + self.best_score(left, i, k)
        return score if right < 0 else score + self.best_score(right, k, j)

    def add_shortlist(self, state: int, i: int, j: int, limit: int) -> None:
        """The ways whose rough costs are within a limit, in the grammar's order."""
        if j == i + 1:
            as_word = self.chart.seeds.score_of(state, i, self.weights.zero)
            self.add_way(~state, j, self.chart.cost_of(as_word, i, j), limit)
        for index in range(self.find_fitting_rules(state, i, j)):
            rule = self.fitting.at[index]
            left = self.tables.left[rule]
            own = self.chart.rounded(-self.weights.rule.at[rule])
            if self.tables.right[rule] >= 0:
                self.add_splits(rule, own, i, j, limit)
            elif self.chart.may_cover(left, i, j):
                self.add_way(rule, j, own + self.chart.cost(left, i, j), limit)

    def find_fitting_rules(self, state: int, i: int, j: int) -> int:
        """Lists and counts those that might start at i and end at j."""
        starts, ends = self.chart.selection.starts.at, self.chart.selection.ends.at
        first, rules = self.tables.by_parent.first, self.tables.by_parent.members
        fitting, count = self.fitting.at, 0
        for position in range(first[state], first[state + 1]):
            left = self.tables.left_by_parent[position]
            right = self.tables.right_by_parent[position]
            fitting[count] = rules[position]
            count += starts[left] >> i & ends[left if right < 0 else right] >> j & 1
        return count

    def add_splits(self, rule: int, own: int, i: int, j: int, limit: int) -> None:
        left, right = self.tables.left[rule], self.tables.right[rule]
        splits = self.chart.splits_within(limit - own, left, right, i, j)
        while splits:
            k = primitives.lowest_bit(splits)
            splits &= splits - 1
            children = self.chart.cost(left, i, k) + self.chart.cost(right, k, j)
            self.add_way(rule, k, own + children, limit)

    def add_way(self, rule: int, k: int, cost: int, limit: int) -> None:
        if cost <= limit:
            self.ways.append(rule)
            self.ways.append(k)
            self.ways.append(cost)

    def write_derivation(self, state: int, i: int, j: int) -> None:
        item = self.find(state, i, j)
        rule, k = self.rule.at[item], self.split.at[item]
        if rule >= 0:
            if self.tables.right[rule] >= 0:
                self.write_derivation(self.tables.right[rule], k, j)
            self.write_derivation(self.tables.left[rule], i, k)
        self.derivation.append(rule)


def search_best(
    prepared: PreparedGrammar, sentence: Sentence, limits: Limits
) -> IntList | None:
    """A PCFG's best derivation. None where it takes the exact chart to tell."""
    length = len(sentence.seeds)
    if not 0 < length <= rough.LONGEST or not all(sentence.seeds):
        return None
    grammar = prepared.rough_grammar(limits)
    if grammar is None:
        return None
    budget = Budget(limits)
    chart = RoughChart(grammar, SeedWeights(sentence.seeds, grammar.weights), budget)
    search = ShortlistSearch(chart, limits.most_bytes())
    is_found = search.perform(prepared.is_worth_releasing_the_gil(length))
    budget.check(0)
    return search.derivation if is_found else None
