"""An Earley chart spelled out as the textbook's dotted rules."""

from collections import defaultdict
from collections.abc import Container, Hashable
from typing import NamedTuple

from nltk.grammar import Nonterminal, Production

from nltk_cky.engine.earley import EarleyChart
from nltk_cky.grammar.patterns import quoted
from nltk_cky.native.budget import Budget
from nltk_cky.showable import Showable


class DottedRule(NamedTuple):
    """`operation` is "predicted", "scanned" or "completed"."""

    rule: Production
    dot: int
    start: int
    end: int
    operation: str

    def __str__(self) -> str:
        parts = list(map(quoted, self.rule.rhs()))
        parts.insert(self.dot, "•")
        return f"{self.rule.lhs()} -> {' '.join(parts)}"


class EarleyStates(Showable, list[list[DottedRule]]):
    """A list of columns, one for each fencepost.

    A rule for one word alone appears when it is scanned, and is never predicted.
    """

    _picture = "earley"
    tokens: tuple[Hashable, ...]


def spell_out(columns: EarleyChart, tokens: tuple[Hashable, ...]) -> EarleyStates:
    budget = Budget(columns.limits)
    grammar, table = columns.tables.grammar, EarleyStates()
    table.tokens = tokens
    rules = [rule for rule in grammar.rules if rule.production is not None]
    waiting: defaultdict[tuple[int, int], list[DottedRule]] = defaultdict(list)
    size = 0
    for j in range(columns.length + 1):
        starts = columns.column(j)
        found = _scanned(columns, tokens[j - 1], j, starts) if j else []
        ended = sorted((-k, state) for state in starts for k in starts[state])
        for k, state in ended:
            found += [_advance(rule, j) for rule in waiting.get((state, -k), ())]
        found.sort(key=lambda rule: rule.operation != "scanned")
        for parent, _, _, production in rules:
            if columns.predicted[j][parent]:
                found.append(DottedRule(production, 0, j, j, "predicted"))
        column: dict[DottedRule, None] = {}
        for rule in found:
            while rule not in column:
                column[rule] = None
                for symbol in rule.rule.rhs()[rule.dot :][:1]:
                    waiting[grammar.states[symbol], j].append(rule)
                    if grammar.states[symbol] in grammar.nullable:
                        rule = _advance(rule, j)
        table.append(list(column))
        size += len(column)
        budget.check(150 * size)
    return table


def _scanned(
    columns: EarleyChart, word: Hashable, j: int, ending: Container[int]
) -> list[DottedRule]:
    """The rules for the word before fencepost j alone."""
    grammar, predicted = columns.tables.grammar, columns.predicted[j - 1]
    return [
        DottedRule(Production(grammar.symbols[state], [word]), 1, j - 1, j, "scanned")
        for state in columns.seeds[j - 1]
        if state in ending and state in grammar.nonterminal_states and predicted[state]
    ]


def _advance(rule: DottedRule, j: int) -> DottedRule:
    over_word = not isinstance(rule.rule.rhs()[rule.dot], Nonterminal)
    operation = "scanned" if over_word else "completed"
    return rule._replace(dot=rule.dot + 1, end=j, operation=operation)
