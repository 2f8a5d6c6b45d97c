"""A grammar's weights in one semiring."""

import math

from nltk_cky.engine import semirings
from nltk_cky.engine.semirings import Semiring
from nltk_cky.engine.sentence import Seeds
from nltk_cky.engine.tables import Index, Tables
from nltk_cky.grammar import equations
from nltk_cky.native import buffers, primitives
from nltk_cky.native.budget import Budget
from nltk_cky.native.buffers import FloatList, IntList


class Weights:
    """Of rules, links, empty spans, and the steps that close each cycle of links."""

    def __init__(self, tables: Tables, semiring: Semiring, budget: Budget) -> None:
        self.tables = tables
        self.semiring = semiring
        self.zero = semiring.zero
        self.rule = FloatList()
        self.link = FloatList()
        self.in_range = True
        self.weigh_rules(budget)
        self.unroll_cycles(budget)
        if self.semiring.needs_scaling:
            for weights in self.rule, self.link, self.empty, self.step:
                self.leave_log_space(weights)
        self.arrange_by_left()

    def weigh_rules(self, budget: Budget) -> None:
        tables = self.tables
        for number in range(tables.probability.size):
            self.rule.append(self.semiring.log_weight(tables.probability.at[number]))
        self.weigh_empty_spans(budget)
        for link in range(len(tables.links)):
            sibling = tables.link_sibling[link]
            extra = self.empty.at[sibling] if sibling >= 0 else 0.0
            self.link.append(self.rule.at[tables.link_rule[link]] + extra)

    def arrange_by_left(self) -> None:
        rules = self.tables.by_left
        self.rule_by_left = buffers.repeated(0.0, rules.size)
        for position in range(rules.size):
            self.rule_by_left.at[position] = self.rule.at[rules.members[position]]

    def weigh_empty_spans(self, budget: Budget) -> None:
        grammar = self.tables.grammar
        self.empty_logs = dict.fromkeys(grammar.nullable, 0.0)
        if grammar.nullable and self.semiring is not semirings.RECOGNITION:
            logs = self.rule.tolist()
            rules = [(*rule[:2], logs[n]) for n, rule in enumerate(grammar.rules)]
            plus = self.semiring.plus_on_logs
            self.empty_logs = equations.total_weights(rules, plus, budget.spend)
        self.empty = buffers.repeated(-math.inf, self.tables.size)
        for state, weight in self.empty_logs.items():
            self.empty.at[state] = weight

    def unroll_cycles(self, budget: Budget) -> None:
        steps, plus = [], self.semiring.plus_on_logs
        for cycle in self.tables.grammar.cycles:
            if self.semiring.weighted:
                links = self.links_within(cycle)
                steps += equations.closure_steps(cycle, links, plus, budget.spend)
            else:
                steps += equations.unweighted_closure_steps(cycle, plus)
        self.step_source = IntList([step[0] for step in steps])
        self.step_target = IntList([step[1] for step in steps])
        self.step = FloatList([step[2] for step in steps])
        cycles = [self.tables.cycle_start[step[0]] for step in steps]
        self.steps_by_cycle = Index(cycles, self.tables.size)

    def links_within(self, cycle: range) -> list[tuple[int, int, float]]:
        tables = self.tables
        found = []
        for child in cycle:
            for link in range(tables.first_link[child], tables.first_link[child + 1]):
                if tables.link_parent[link] in cycle:
                    found.append((child, tables.link_parent[link], self.link.at[link]))
        return found

    def leave_log_space(self, weights: FloatList) -> None:
        for index in range(weights.size):
            if not semirings.is_moderate(weights.at[index]):
                self.in_range = False
            weights.at[index] = self.semiring.from_log(weights.at[index])


class SeedWeights:
    """A sentence's seeds, in the semiring of a grammar's `weights`."""

    def __init__(self, seeds: list[Seeds], weights: Weights) -> None:
        count = sum(map(len, seeds))
        self.first = buffers.zeros(len(seeds) + 1)
        self.state = buffers.room_for(count)
        self.score = FloatList()
        self.score.grow(count)
        self.lay_out(seeds, weights)

    def lay_out(self, seeds: list[Seeds], weights: Weights) -> None:
        for i, word in enumerate(seeds):
            for state, probability in word.items():
                if not 0 <= state < weights.tables.size:
                    raise IndexError(f"The grammar has no state {state}.")
                self.state.append(state)
                self.score.append(weights.semiring.weight(probability))
            self.first.at[i + 1] = self.state.size

    def best_of(self, i: int, zero: float) -> float:
        best = zero
        for seed in range(self.first.at[i], self.first.at[i + 1]):
            best = max(best, self.score.at[seed])
        return best

    def score_of(self, state: int, i: int, otherwise: float) -> float:
        for seed in range(self.first.at[i], self.first.at[i + 1]):
            if self.state.at[seed] == state:
                return self.score.at[seed]
        return otherwise


def log_priors(tables: Tables) -> FloatList:
    """By state: roughly how often a random tree of 40 levels holds it."""
    counts = buffers.repeated(0.0, tables.size)
    for _ in range(40):
        deeper = buffers.repeated(0.0, tables.size)
        deeper.at[tables.start] = 1.0
        for rule in range(tables.probability.size):
            uses = counts.at[tables.parent[rule]] * tables.probability.at[rule]
            if tables.left[rule] >= 0:
                deeper.at[tables.left[rule]] += uses
            if tables.right[rule] >= 0:
                deeper.at[tables.right[rule]] += uses
        counts = deeper
    for state in range(tables.size):
        counts.at[state] = primitives.logarithm(counts.at[state])
    return counts
