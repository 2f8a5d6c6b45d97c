"""A grammar's weights in one semiring."""

import math

from nltk_cky.engine import semirings
from nltk_cky.engine.semirings import Semiring
from nltk_cky.engine.tables import Index, Tables
from nltk_cky.grammar import equations
from nltk_cky.native import primitives
from nltk_cky.native.buffers import FloatList, IntList
from nltk_cky.native.limits import Budget


class Weights:
    """Of rules, links, empty spans, and the steps that close each cycle of links."""

    def __init__(self, tables: Tables, semiring: Semiring, budget: Budget) -> None:
        self.tables, self.semiring, self.zero = tables, semiring, semiring.zero
        self.rule, self.link = FloatList(), FloatList()
        self.empty, self.step = FloatList(), FloatList()
        self.in_range = True
        self.weigh_rules(budget)
        self.unroll_cycles(budget)
        for weights in self.rule, self.link, self.empty, self.step:
            self.leave_log_space(weights)
        self.arrange_by_left()

    def weigh_rules(self, budget: Budget) -> None:
        tables = self.tables
        for number in range(tables.probability.size):
            self.rule.append(self.semiring.log_weight(tables.probability.at[number]))
        self.weigh_empty_spans(budget)
        for link in range(tables.links_by_child.size):
            sibling = tables.link_sibling[link]
            extra = self.empty.at[sibling] if sibling >= 0 else 0.0
            self.link.append(self.rule.at[tables.link_rule[link]] + extra)

    def arrange_by_left(self) -> None:
        self.rule_by_left, rules = FloatList(), self.tables.by_left
        self.rule_by_left.pad(rules.size, 0.0)
        for position in range(rules.size):
            self.rule_by_left.at[position] = self.rule.at[rules.members[position]]

    def weigh_empty_spans(self, budget: Budget) -> None:
        grammar = self.tables.grammar
        self.empty_logs = dict.fromkeys(grammar.nullable, 0.0)
        if grammar.nullable and self.semiring is not semirings.RECOGNITION:
            logs = self.rule.tolist()
            rules = [(*rule[:2], logs[n]) for n, rule in enumerate(grammar.rules)]
            self.empty_logs = equations.empty_weights(
                rules, self.semiring.plus_on_logs, budget.check
            )
        self.empty.pad(self.tables.size, -math.inf)
        for state, weight in self.empty_logs.items():
            self.empty.at[state] = weight

    def unroll_cycles(self, budget: Budget) -> None:
        steps, plus = [], self.semiring.plus_on_logs
        for cycle in self.tables.grammar.cycles:
            if self.semiring.weighted:
                links = self.links_within(cycle)
                steps += equations.closure_steps(cycle, links, plus, budget.check)
            else:
                steps += equations.unweighted_closure_steps(cycle, plus)
        self.step_source = IntList([step[0] for step in steps])
        self.step_target = IntList([step[1] for step in steps])
        self.step = FloatList([step[2] for step in steps])
        self.steps_by_cycle = Index(
            [self.tables.cycle_start[step[0]] for step in steps], self.tables.size
        )

    def links_within(self, cycle: range) -> list[tuple[int, int, float]]:
        tables, links, found = self.tables, self.tables.links_by_child, []
        for child in cycle:
            for position in range(links.first[child], links.first[child + 1]):
                link = links.members[position]
                if tables.link_parent[link] in cycle:
                    found.append((child, tables.link_parent[link], self.link.at[link]))
        return found

    def leave_log_space(self, weights: FloatList) -> None:
        nothing = primitives.logarithm(0)
        for index in range(weights.size if self.semiring.needs_scaling else 0):
            if weights.at[index] > 200 or nothing < weights.at[index] < -200:
                self.in_range = False
            weights.at[index] = self.semiring.from_log(weights.at[index])
