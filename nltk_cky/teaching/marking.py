"""Checks a student's table, and says why an entry is missing or wrong."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from nltk.grammar import Nonterminal, Production

from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.forest.parts import checked_span, parts_of, production_of
from nltk_cky.grammar.patterns import matches
from nltk_cky.grammar.spelling import did_you_mean
from nltk_cky.showable import Showable
from nltk_cky.teaching.answers import Entry, entries_of, name_of
from nltk_cky.teaching.values import Claim, ValueMarker
from nltk_cky.teaching.working import (
    Scores,
    require_scores,
    written_rule,
    written_symbol,
)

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
    #: By cell and label, the value that was given, and the working of the right one.
    wrong: dict[Span, dict[str, str]] = field(default_factory=dict)
    #: What the values were marked as, if that made a difference.
    scores: Scores | None = None

    def __bool__(self) -> bool:
        return not (self.missing or self.extra or self.wrong)


def mark(
    chart: CKYChart, answers: Mapping[Span, Any], scores: Scores | None
) -> Marking:
    if not isinstance(answers, Mapping):
        raise TypeError("Give the answers by cell, as in {(0, 1): {'Verb'}}.")
    if not answers:
        raise ValueError("There are no answers to check.")
    if scores is not None:
        require_scores(chart, scores)
    marker, marking = _Marker(chart), Marking(len(answers))
    entries = {span: marker.entries(span, cell) for span, cell in answers.items()}
    given = {span: {entry.name for entry in entries[span]} for span in entries}
    claims = []
    for span in sorted(given, key=lambda span: (span[1], -span[0])):
        right = marker.cell(*span)
        for name, value in entries[span]:
            if value and name in right:
                claims.append(Claim(name, (right[name], *span), value))
        if missing := sorted(right.keys() - given[span]):
            marking.missing[span] = {n: marker.why(right[n], *span) for n in missing}
        if extra := sorted(given[span] - right.keys()):
            marking.extra[span] = {n: marker.why_not(n, *span, given) for n in extra}
    if claims:
        values = ValueMarker(chart, claims, scores)
        marking.wrong, marking.scores = values.faults(), values.scores_that_mattered()
    return marking


class _Marker:
    def __init__(self, chart: CKYChart) -> None:
        self.chart = chart
        self.grammar = chart.tables.grammar
        self.words = chart.sentence.tokens
        self.cells: dict[Span, dict[str, int]] = {}
        self.rules: dict[str, list[Production]] = {}
        if chart.prepared.cfg:  # the chart of a feature grammar has none
            for rule in chart.prepared.cfg.productions():
                self.rules.setdefault(name_of(rule.lhs()), []).append(rule)

    def entries(self, span: Span, cell: Any) -> list[Entry]:
        i, j = checked_span(self.chart, span)
        try:
            return entries_of(cell, self.rules, self.grammar.weighted)
        except ValueError as error:
            raise ValueError(f"In cell [{i},{j}], {error}.") from None

    def cell(self, i: int, j: int) -> dict[str, int]:
        if (i, j) not in self.cells:
            symbols = self.grammar.symbols
            self.cells[i, j] = {name_of(symbols[s]): s for s in self.chart.shown(i, j)}
        return self.cells[i, j]

    def why(self, state: int, i: int, j: int) -> str:
        rule = self.chart.rules_of(state, i, j)[0]
        production = production_of(self.chart, rule, self.words[i:j])
        if rule < 0 or not production.rhs():
            return written_rule(production)
        parts = next(parts_of(self.chart, rule, i, j))
        return written_rule(production, [i, *(end for _, _, end in parts)])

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
                return (
                    f"{written_rule(rule, posts)} rests on an entry that is wrong too"
                )
        if not rules or j == i + 1:
            words = " ".join(map(str, self.words[i:j]))
            return f"no rule leads from {name} to “{words}”"
        # The rule that gets furthest, and of those the first with two parts or more.
        rule = max(rules, key=lambda r: (self.progress(r, i, j), len(r) > 1))
        return f"{written_rule(rule)} {self.obstacle(rule, i, j)}"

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
        return self.chart.contains(state, i, j) or name_of(symbol) in also

    def progress(self, rule: Production, i: int, j: int) -> int:
        return sum(map(bool, self.fits(rule, i, j, {})))

    def obstacle(self, rule: Production, i: int, j: int) -> str:
        steps = list(filter(None, self.fits(rule, i, j, {})))
        if len(steps) > len(rule):
            return f"reaches only from {i} to {max(steps[-1])}"
        symbol = rule.rhs()[len(steps) - 1]
        starts = " or ".join(map(str, sorted(steps[-1])))
        return f"finds no {written_symbol(symbol)} that starts at {starts}"
