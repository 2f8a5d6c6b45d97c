"""Compares finished readings, and words the warnings about the one that won."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

from nltk_cky.grammar.patterns import quoted
from nltk_cky.notations.rules.notation import Notation
from nltk_cky.notations.rules.reader import PASSES
from nltk_cky.notations.source import (
    Doubt,
    Draft,
    GrammarError,
    Level,
    Line,
    WrittenRule,
)

_NEAR = Level.HINT  # a rival is near if it costs no more than this beyond the winner
_FAR = 100 * Level.SUSPECT
_MOST_PARTS = 12  # of a rule in a message


@dataclass(eq=False)
class Candidate:
    """A file as one notation reads it, or declines it."""

    notation: Notation
    draft: Draft
    error: GrammarError | None = None

    @cached_property
    def cost(self) -> int:
        return sum(doubt.level for doubt in self.draft.doubts)

    @cached_property
    def is_usable(self) -> bool:
        return not self.error and Level.WRONG not in self.levels

    @cached_property
    def is_clear(self) -> bool:
        return not self.error and self.levels <= {Level.HINT}

    @cached_property
    def levels(self) -> set[Level]:
        return {doubt.level for doubt in self.draft.doubts}

    @cached_property
    def rules(self) -> dict[Hashable, WrittenRule]:
        return {(rule.lhs, rule.weight, *rule.rhs): rule for rule in self.draft.rules}

    def rank(self) -> tuple[int, ...]:
        """Cheap readings, then the errors that came latest, and last wrong readings."""
        if not self.error:
            return 0 if self.is_usable else 2, self.cost
        if self.draft.passes == PASSES:  # all marks made sense, so the first one stands
            return 1, -PASSES
        return 1, -self.draft.passes, -self.error.line, -self.error.column

    def is_far_better_than(self, other: "Candidate") -> bool:
        return self.is_usable and other.is_usable and self.cost + _FAR < other.cost

    def fails_like(self, other: "Candidate") -> bool:
        return bool(self.error) and str(self.error) == str(other.error)

    def differs_from(self, other: "Candidate") -> bool:
        has_same_rules = self.rules.keys() == other.rules.keys()
        return not has_same_rules or self.draft.start != other.draft.start

    def rules_not_in(self, other: "Candidate") -> list[WrittenRule]:
        return [rule for key, rule in self.rules.items() if key not in other.rules]


def doubts_to_report(winner: Candidate, rivals: list[Candidate]) -> list[Doubt]:
    """The worst doubt about each setting, with its options; or else a near rival."""
    found: dict[Hashable, Doubt] = {}
    for doubt in sorted(winner.draft.doubts, key=lambda doubt: -doubt.level):
        if doubt.level in (Level.TIE, Level.WRONG):
            raise doubt.line.error(doubt.offset, doubt.message)
        topic = doubt.changes or doubt.message
        if doubt.level is Level.HINT or topic in found:
            continue
        others = [rival for rival in rivals if _dispels(rival, doubt, winner)]
        if not _is_only_sense(winner, others, doubt):
            advice = _advice(winner, others, doubt)
            found[topic] = doubt._replace(message=doubt.message + advice)
    return list(found.values()) or _near_rival(winner, rivals)


def _dispels(rival: Candidate, doubt: Doubt, winner: Candidate) -> bool:
    changes = rival.notation.changes_from(winner.notation)
    is_about_it = {change.partition("=")[0] for change in changes} <= doubt.settings
    return is_about_it and doubt not in rival.draft.doubts


def _is_only_sense(winner: Candidate, others: list[Candidate], doubt: Doubt) -> bool:
    """A slight doubt is none if the other readings have no sentence at all."""
    are_absurd = bool(others) and not any(each.draft.has_sentences for each in others)
    return are_absurd and winner.draft.has_sentences and doubt.level is Level.DOUBT


def _advice(winner: Candidate, others: list[Candidate], doubt: Doubt) -> str:
    if others:
        return _comparison(winner, others[0], doubt.line)
    if not doubt.changes:
        return ""
    own = [
        f"{name}={getattr(winner.notation, name)}" for name in sorted(doubt.settings)
    ]
    return f" To accept that without a warning, choose format '{' '.join(own)}'."


def _near_rival(winner: Candidate, rivals: list[Candidate]) -> list[Doubt]:
    for rival in rivals:
        if rival.cost <= winner.cost + _NEAR and rival.draft.has_sentences:
            line = (winner.rules_not_in(rival) or winner.draft.rules)[0].line
            message = f"this rule has two readings.{_comparison(winner, rival, line)}"
            return [line.doubt(Level.DOUBT, message)]
    return []


def _comparison(winner: Candidate, rival: Candidate, line: Line) -> str:
    """The rival's own rules nearest to this line, and the option for each reading."""
    new = rival.rules_not_in(winner)
    rules = new or winner.rules_not_in(rival)
    rules.sort(key=lambda rule: abs(rule.line.number - line.number))
    shown = " and ".join(map(_shown, rules[:2]))
    other = f"for {shown}" if new else f"to leave out {shown}"
    if not rules:
        other = "for another start symbol"
    theirs = " ".join(rival.notation.changes_from(winner.notation))
    ours = " ".join(winner.notation.changes_from(rival.notation))
    return f" Choose format '{theirs}' {other}, or format '{ours}' for this one."


def _shown(rule: WrittenRule) -> str:
    rhs = " ".join(map(quoted, rule.rhs[:_MOST_PARTS])) or "ε"
    weight = "" if rule.weight is None else f" [{rule.weight:g}]"
    return f"{rule.lhs} -> {rhs}{weight}"
