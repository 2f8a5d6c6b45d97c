"""Finds the mistakes that make a grammar parse less, or more, than was meant."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from typing import NamedTuple

from nltk.grammar import CFG, Nonterminal, Production

from nltk_cky.grammar.graphs import components, derivable, is_cycle
from nltk_cky.grammar.kinds import is_weighted
from nltk_cky.grammar.numbered import (
    Symbols,
    by_left_side,
    number_rules,
    productive_symbols,
    reachable_symbols,
)

_MOST_SUGGESTIONS = 20  # each one searches all symbols


class Problem(NamedTuple):
    """`kind` is one of "start", "undefined", "unproductive", "unreachable", "cycle",
    "duplicate" and "probability"."""

    kind: str
    symbols: tuple[Nonterminal, ...]
    message: str

    def __str__(self) -> str:
        return f"{self.kind}: {self.message}"


def check_grammar(grammar: CFG) -> list[Problem]:
    """What looks wrong in a grammar, worst first; an empty list if nothing does.

    >>> from nltk import CFG
    >>> print(*check_grammar(CFG.fromstring("S -> Noun | Nuon 's'\\nNoun -> 'owl'")))
    undefined: Nuon has no rule, but stands in S -> Nuon 's'. Did you mean Noun?
    """
    checker = _Checker(grammar)
    return [
        *checker.wrong_start(),
        *checker.undefined(),
        *checker.bad_sums(),
        *checker.useless(),
        *checker.cycles(),
        *checker.duplicates(),
    ]


class _Checker:
    def __init__(self, grammar: CFG) -> None:
        self.grammar, self.symbols = grammar, Symbols()
        self.rules = number_rules(grammar, self.symbols)
        self.start = self.symbols.number(grammar.start())
        self.defined = by_left_side(self.rules)
        self.reached = reachable_symbols(self.rules, self.start)

    def problem(self, kind: str, numbers: Iterable[int], message: str) -> Problem:
        symbols = tuple(self.symbols.by_number[number] for number in numbers)
        return Problem(kind, symbols, ", ".join(map(str, symbols)) + message)

    def wrong_start(self) -> Iterator[Problem]:
        unreached = [symbol for symbol in self.defined if symbol not in self.reached]
        below = {lhs: set().union(*self.defined[lhs]) for lhs in unreached}
        # Components come after all that they lead to, so the last ones reach most.
        tops = [
            min(group) for group in components(unreached, below) if group[0] in below
        ]
        reach = {top: reachable_symbols(self.rules, top) for top in tops[-20:]}
        best = max(reach, key=lambda top: len(reach[top]), default=None)
        advice = ""
        if best is not None and len(reach[best]) > len(self.reached):
            advice = f" {self.symbols.by_number[best]} reaches more of the grammar."
        if self.start not in self.defined:
            yield self.problem(
                "start", [self.start], f" is the start symbol, but has no rule.{advice}"
            )
        elif advice:
            yield self.problem(
                "start", [self.start], f" is the start symbol, but{advice}"
            )

    def undefined(self) -> Iterator[Problem]:
        first_use = {}
        for rule in reversed(self.rules):
            for part in rule[1]:
                if part >= 0 and part not in self.defined:
                    first_use[part] = rule
        names = [str(self.symbols.by_number[symbol]) for symbol in self.defined]
        for place, symbol in enumerate(sorted(first_use)):
            message = (
                " has no rule, but stands in "
                f"{self.symbols.production(first_use[symbol])}."
            )
            name = str(self.symbols.by_number[symbol])
            if place < _MOST_SUGGESTIONS and (
                close := get_close_matches(name, names, 1, 0.7)
            ):
                message += f" Did you mean {close[0]}?"
            elif name.islower():
                message += " If it is a word, put it in quotes."
            yield self.problem("undefined", [symbol], message)

    def bad_sums(self) -> Iterator[Problem]:
        for symbol, own in self.defined.items() if is_weighted(self.grammar) else ():
            total = sum(own.values())
            if abs(total - 1) > 1e-4:
                yield self.problem(
                    "probability",
                    [symbol],
                    f" has rules that sum to {total:.6g}, not 1.",
                )

    def useless(self) -> Iterator[Problem]:
        productive = productive_symbols(self.rules)
        for symbol in self.defined:
            if symbol not in productive:
                yield self.problem(
                    "unproductive", [symbol], " derives no string of words."
                )
        for symbol in self.defined:
            if symbol not in self.reached:
                message = f" cannot be reached from {self.grammar.start()}."
                yield self.problem("unreachable", [symbol], message)

    def cycles(self) -> Iterator[Problem]:
        nullable = derivable(self.rules)
        same_span: defaultdict[int, list[int]] = defaultdict(list)
        for lhs, rhs in self.rules:
            solid = [part for part in rhs if part not in nullable]
            if len(solid) < 2:
                same_span[lhs] += solid or rhs
        for group in components(same_span, same_span):
            if is_cycle(group, same_span):
                whom = "each other" if len(group) > 1 else "itself"
                message = (
                    f" can derive {whom} over the same words, so a sentence can have "
                    "infinitely many trees."
                )
                yield self.problem("cycle", sorted(group), message)

    def duplicates(self) -> Iterator[Problem]:
        seen = Counter((rule.lhs(), rule.rhs()) for rule in self.grammar.productions())
        for (lhs, rhs), times in seen.items():
            if times > 1:
                yield Problem(
                    "duplicate",
                    (lhs,),
                    f"{Production(lhs, rhs)} is given {times} times.",
                )
