"""Checks a student's table, and says why an entry is missing or wrong."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from nltk.featstruct import TYPE, FeatDict
from nltk.grammar import Nonterminal, Production

from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.forest.parts import checked_span, parts_of, production_of
from nltk_cky.grammar.labels import compact
from nltk_cky.grammar.patterns import matches, quoted
from nltk_cky.grammar.spelling import did_you_mean
from nltk_cky.showable import Showable

Span = tuple[int, int]


@dataclass(repr=False)
class Marking(Showable):
    """From `chart.check(answers)`. True if every cell that was given is right."""

    _picture = "marking"

    cells: int
    #: By cell and label, how the entry is built.
    missing: dict[Span, dict[str, str]] = field(default_factory=dict)
    #: By cell and label, why it does not belong there.
    extra: dict[Span, dict[str, str]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return not self.missing and not self.extra


def mark(chart: CKYChart, answers: Mapping[Span, Any]) -> Marking:
    if not isinstance(answers, Mapping):
        raise TypeError("Give the answers by cell, as in {(0, 1): {'Verb'}}.")
    if not answers:
        raise ValueError("There are no answers to check.")
    marker, marking = _Marker(chart), Marking(len(answers))
    given = {span: marker.names(span, labels) for span, labels in answers.items()}
    for span in sorted(given, key=lambda span: (span[1], -span[0])):
        right = marker.cell(*span)
        if missing := sorted(right.keys() - given[span]):
            marking.missing[span] = {n: marker.why(right[n], *span) for n in missing}
        if extra := sorted(given[span] - right.keys()):
            marking.extra[span] = {n: marker.why_not(n, *span, given) for n in extra}
    return marking


def _name(label: object) -> str:
    """A category goes by its name alone."""
    return str(label.get(TYPE) if isinstance(label, FeatDict) else label)


class _Marker:
    def __init__(self, chart: CKYChart) -> None:
        self.chart = chart
        self.grammar = chart.tables.grammar
        self.words = chart.sentence.tokens
        self.cells: dict[Span, dict[str, int]] = {}
        self.rules: dict[str, list[Production]] = {}
        if chart.prepared.cfg:  # the chart of a feature grammar has none
            for rule in chart.prepared.cfg.productions():
                self.rules.setdefault(_name(rule.lhs()), []).append(rule)

    def names(self, span: Span, labels: Any) -> set[str]:
        checked_span(self.chart, span)
        if isinstance(labels, str) and labels not in self.rules:
            labels = re.findall(r"[^\s,{}]+", labels)
        if isinstance(labels, str | Nonterminal):
            labels = [labels]
        return set(map(_name, labels or ()))

    def cell(self, i: int, j: int) -> dict[str, int]:
        if (i, j) not in self.cells:
            symbols = self.grammar.symbols
            self.cells[i, j] = {_name(symbols[s]): s for s in self.chart.shown(i, j)}
        return self.cells[i, j]

    def why(self, state: int, i: int, j: int) -> str:
        rule = self.chart.rules_of(state, i, j)[0]
        production = production_of(self.chart, rule, self.words[i:j])
        if rule < 0 or not production.rhs():
            return _written(production)
        parts = next(parts_of(self.chart, rule, i, j))
        return _written(production, [i, *(end for _, _, end in parts)])

    def why_not(self, name: str, i: int, j: int, given: dict[Span, set[str]]) -> str:
        if not self.rules:
            return "no rule builds it over these words, with their features"
        if name not in self.rules:
            advice = did_you_mean(name, self.rules, str, 0.6).replace(" Did", "; did")
            return f"the grammar has no such symbol{advice}"
        rules = [r for r in self.rules[name] if len(r) != 1 or not r.is_lexical()]
        own = given | {(i, j): given[i, j] - {name}}
        for rule in rules:
            if posts := self.fits(rule, i, j, own)[-1].get(j):
                return f"{_written(rule, posts)} rests on an entry that is wrong too"
        if not rules or j == i + 1:
            words = " ".join(map(str, self.words[i:j]))
            return f"no rule leads from {name} to “{words}”"
        # The rule that gets furthest, and of those the first with two parts or more.
        rule = max(rules, key=lambda r: (self.progress(r, i, j), len(r) > 1))
        return f"{_written(rule)} {self.obstacle(rule, i, j)}"

    def fits(
        self, rule: Production, i: int, j: int, also: Mapping[Span, Iterable[str]]
    ) -> list[dict[int, list[int]]]:
        """After each symbol: where it can end, with the fenceposts that lead there."""
        steps = [{i: [i]}]
        for symbol in rule.rhs():
            step = {}
            for start, posts in steps[-1].items():
                for end in range(start, j + 1):
                    if self.covers(symbol, start, end, also.get((start, end), ())):
                        step[end] = [*posts, end]
            steps.append(step)
        return steps

    def covers(self, symbol: Hashable, i: int, j: int, also: Iterable[str]) -> bool:
        if not isinstance(symbol, Nonterminal):
            case = self.grammar.case
            return j == i + 1 and matches(
                case.terminal(symbol), case.spelling(self.words[i])
            )
        state = self.grammar.states[symbol]
        return self.chart.contains(state, i, j) or _name(symbol) in also

    def progress(self, rule: Production, i: int, j: int) -> int:
        return sum(map(bool, self.fits(rule, i, j, {})))

    def obstacle(self, rule: Production, i: int, j: int) -> str:
        steps = list(filter(None, self.fits(rule, i, j, {})))
        if len(steps) > len(rule):
            return f"reaches only from {i} to {max(steps[-1])}"
        symbol = rule.rhs()[len(steps) - 1]
        starts = " or ".join(map(str, sorted(steps[-1])))
        return f"finds no {_part(symbol)} that starts at {starts}"


def _part(symbol: Hashable) -> str:
    return compact(symbol) if isinstance(symbol, Nonterminal) else quoted(symbol)


def _written(rule: Production, posts: Sequence[int] = ()) -> str:
    parts = [
        _part(symbol) + (f"[{posts[n]},{posts[n + 1]}]" if posts else "")
        for n, symbol in enumerate(rule.rhs())
    ]
    return f"{compact(rule.lhs())} → {' '.join(parts) or 'ε'}"
