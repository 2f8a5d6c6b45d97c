"""Grammars over integers, which hash far faster than NLTK's symbols."""

import re
import unicodedata
from collections.abc import Hashable

from nltk.grammar import CFG, Nonterminal, ProbabilisticProduction, Production

from nltk_cky.grammar.graphs import derivable, reachable
from nltk_cky.grammar.helpers import is_helper
from nltk_cky.grammar.kinds import is_weighted, require_cfg
from nltk_cky.grammar.patterns import is_pattern

# Nonterminals are numbered from 0 up, and terminals from -1 down.
Rhs = tuple[int, ...]
Rule = tuple[int, Rhs]
Rules = dict[Rule, float]  # in order, each with its probability


class Symbols:
    def __init__(self) -> None:
        self.by_number: dict[int, Hashable] = {}
        self.numbers: dict[Hashable, int] = {}
        self.invented: set[int] = set()
        self.helpers: set[int] = set()
        self._names: set[str] = set()
        self._last_suffix: dict[str, int] = {}

    def number(self, symbol: Hashable) -> int:
        number = self.numbers.get(symbol)
        if number is None:
            number = len(self.numbers)
            if isinstance(symbol, Nonterminal):
                self._names.add(str(symbol))
            else:
                number = ~number
            self.numbers[symbol], self.by_number[number] = number, symbol
        return number

    def show_helpers(self) -> None:
        """Make them ordinary symbols, and keep their numbers in `helpers`."""
        self.helpers = {n for n, symbol in self.by_number.items() if is_helper(symbol)}
        for number in self.helpers:
            self.by_number[number] = Nonterminal("".join(str(self.by_number[number])))

    def invent(self, stem: str, numbered: bool = False) -> int:
        """A new nonterminal: the stem, with a number if asked for or needed."""
        name = None if numbered else stem
        while name is None or name in self._names:
            suffix = self._last_suffix[stem] = self._last_suffix.get(stem, 0) + 1
            name = f"{stem}{suffix}" if numbered else f"{stem}_{suffix + 1}"
        number = self.number(Nonterminal(name))
        self.invented.add(number)
        return number

    def invent_for(self, terminal: int) -> int:
        """`TO` for 'to' and `PLUS_SIGN` for '+': names that NLTK's reader takes."""
        if is_pattern(self.by_number[terminal]):
            return self.invent("PATTERN")
        parts = [
            part if re.match(r"\w", part) else unicodedata.name(part, f"U{ord(part):X}")
            for part in re.findall(r"\w+|\S", str(self.by_number[terminal]))
        ]
        return self.invent(re.sub(r"\W", "_", "_".join(parts).upper()) or "BLANK")

    def production(self, rule: Rule, probability: float | None = None) -> Production:
        lhs, rhs = self.by_number[rule[0]], map(self.by_number.__getitem__, rule[1])
        if probability is None:
            return Production(lhs, rhs)
        return ProbabilisticProduction(lhs, rhs, prob=probability)


def number_rules(grammar: CFG, symbols: Symbols) -> Rules:
    """Duplicates become one rule; in a weighted grammar their probabilities add."""
    require_cfg(grammar)
    rules: Rules = {}
    weighted, number = is_weighted(grammar), symbols.number
    for production in grammar.productions():
        rule = number(production.lhs()), tuple(map(number, production.rhs()))
        rules[rule] = rules.get(rule, 0.0) + production.prob() if weighted else 1.0
    return rules


def productive_symbols(rules: Rules) -> set[int]:
    """The nonterminals that derive some string of words."""
    return derivable((lhs, [part for part in rhs if part >= 0]) for lhs, rhs in rules)


def productive_rules(rules: Rules) -> Rules:
    productive = productive_symbols(rules)
    barren = {part for _, rhs in rules for part in rhs if part >= 0} - productive
    return {rule: rules[rule] for rule in rules if barren.isdisjoint(rule[1])}


def reachable_symbols(rules: Rules, start: int) -> set[int]:
    below: dict[int, list[int]] = {}
    for lhs, rhs in rules:
        below.setdefault(lhs, []).extend(rhs)
    return set(reachable([start], below))


def reachable_rules(rules: Rules, start: int) -> Rules:
    reached = reachable_symbols(rules, start)
    return {rule: weight for rule, weight in rules.items() if rule[0] in reached}


def by_left_side(rules: Rules) -> dict[int, dict[Rhs, float]]:
    grouped: dict[int, dict[Rhs, float]] = {}
    for (lhs, rhs), weight in rules.items():
        grouped.setdefault(lhs, {})[rhs] = weight
    return grouped
