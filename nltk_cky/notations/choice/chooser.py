"""Reads a file in rival notations, and keeps the only reading that stands."""

import re
from collections import Counter
from collections.abc import Callable, Hashable
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property

from nltk.grammar import Nonterminal

from nltk_cky.notations.choice import marks, operators, whole, words
from nltk_cky.notations.choice.remnants import remnants
from nltk_cky.notations.rules.notation import SETTINGS, Notation, settings_of
from nltk_cky.notations.rules.reader import PASSES
from nltk_cky.notations.rules.statements import END_MARKS
from nltk_cky.notations.rules.tokens import RuleText
from nltk_cky.notations.source import Doubt, Draft, GrammarError, Line, WrittenRule

_HOW_TO_CHOOSE = "Choose with format=, --grammar-format, or a first line `# format: …`:"
# The settings that may take two changes to get right.
_TWO_STEPS = {"header", "spaces", "names", "brackets", "parentheses"}
# What may help where a line is declined, by the marks that it holds.
_REMEDIES = {
    "=": "arrow=equals",
    ":": "arrow=colon",
    r"^\w+\s*[->](?!-*>)": "arrow=dash",
    r"^[A-Z<]\S*\s+[^\s=:>-]": "arrow=none",
    ",": "comma=join",
    "/": "slash=bar",
    r"\|\|": "bars=word",
    "--|%": "comments=dashes, comments=percent",
    r"\\|''|\"\"": "quotes=escapes, quotes=plain, quotes=doubled",
    "['\"‘’“”]": "quotes=none",
    r"\[|\w-\w": "brackets=mixed, ranges=word",
    r"\d": "numbers=last, numbers=first",
}


@dataclass(eq=False)
class Candidate:
    """A file as one notation reads it, or declines it."""

    notation: Notation
    text: RuleText
    draft: Draft
    doubts: list[Doubt]
    error: GrammarError | None = None

    @cached_property
    def objections(self) -> list[Doubt]:
        return [doubt for doubt in self.doubts if doubt.rules_out]

    @cached_property
    def meaning(self) -> frozenset[Hashable]:
        rules = [(rule.lhs, rule.weight, *rule.rhs) for rule in self.draft.rules]
        return frozenset([self.draft.start or rules[0][0], *rules])

    @property
    def stands(self) -> bool:
        return not self.error and not self.objections

    def rank(self) -> tuple[int, ...]:
        """Those with the fewest settings at fault, and then the latest errors."""
        if not self.error or self.draft.passes == PASSES:
            settings = {doubt.subject for doubt in self.objections}
            return bool(self.error), -PASSES, len(settings), len(self.objections)
        return 1, -self.draft.passes, -self.error.line, -self.error.column


def _different(candidates: list[Candidate]) -> list[Candidate]:
    first = {each.meaning: each for each in reversed(candidates) if candidates[1:]}
    return [each for each in candidates if not first or first[each.meaning] is each]


def _rivals(doubts: list[Doubt]) -> list[str]:
    """The most wanted first."""
    counts = Counter(rival for doubt in doubts for rival in doubt.rivals.split(", "))
    return [rival for rival, _ in counts.most_common()]


@dataclass
class Chooser:
    read: Callable[[Notation, Draft], RuleText]  # it fills the draft, or raises
    lines: list[Line]
    starts: list[Notation]  # from which to search, likeliest first
    fixed: dict[str, str]  # by the kind of file
    lexicon: list[WrittenRule] = field(default_factory=list)
    start: str | Nonterminal | None = None
    # Raises if a reading needs another option besides its format.
    finish: Callable[[Draft], None] = lambda draft: None
    readings: dict[Notation, Candidate] = field(default_factory=dict)

    def choose(self, format: str) -> Draft:
        standing = self.standing(format)
        settled = self.fixed | settings_of(format)
        is_literal = "names" in settled
        if len(standing) != 1 or (not is_literal and any(remnants(standing[0].text))):
            raise self.refusal(standing, format)
        notation, draft = standing[0].notation, standing[0].draft
        changes = [notation.differences(each.changed(settled)) for each in self.starts]
        draft.notation += notation.spelled(sorted(changes, key=len)[0]).split()
        return draft

    def standing(self, format: str) -> list[Candidate]:
        """The first reading that stands, and the rivals that its doubts lead to."""
        searches = (self.search(start, format) for start in self.starts)
        found = next((tried for tried in searches if tried[0].stands), [])
        for rival in _rivals([doubt for first in found[:1] for doubt in first.doubts]):
            found += self.search(found[0].notation, format, kept=rival)
        return _different([each for each in found if each.stands])

    def search(self, start: Notation, format: str, kept: str = "") -> list[Candidate]:
        """Changes what rules a reading out, until one stands. The best comes first."""
        settled = settings_of(kept) | self.fixed | settings_of(format)
        size = sum(len(line.text) for line in self.lines)
        most = 8 if kept else 8 + 500_000 // (10_000 + size)  # readings
        tried = [self.candidate(start.changed(settled), format)]
        seen, agenda = {tried[0].notation}, tried[:]
        while agenda and not tried[0].stands and len(seen) < most:
            current = agenda.pop(0)
            # There is no mending a setting that was given, or that was itself a remedy.
            changed = {*current.notation.differences(start)} - _TWO_STEPS
            if any(d.subject in {*settled, *changed} for d in current.objections):
                continue
            # Nor does another setting turn a long text without arrows into rules.
            arrows = [d for d in current.objections if d.subject == "arrow"]
            doubts = arrows if arrows and len(self.lines) > 999 else current.doubts
            for rival in self.remedies(current) or _rivals(doubts):
                notation = current.notation.changed(settings_of(rival) | settled)
                found = self.candidate(notation, format)
                is_no_help = found.error and str(found.error) == str(current.error)
                if notation not in seen and not is_no_help:
                    tried.append(found)
                    agenda.append(found)
                seen.add(notation)
            tried.sort(key=Candidate.rank)
            agenda.sort(key=Candidate.rank)
        return tried

    def remedies(self, declined: Candidate) -> list[str]:
        if not (error := declined.error):
            return []
        places = [k for k, line in enumerate(self.lines) if line.number == error.line]
        text = " ".join(self.lines[k].text for k in places)
        found = [each for signs, each in _REMEDIES.items() if re.search(signs, text)]
        ends = {line.text[-1:] for line in self.lines}
        found += [f"end={name}" for name, mark in END_MARKS.items() if mark in ends]
        found += [f"header={k + 1}" for k in places if k < 99]
        found += ["spaces=none"] if declined.draft.passes else []  # to list letters
        return ", ".join(found).split(", ") if found else []

    def candidate(self, notation: Notation, format: str) -> Candidate:
        """Without the doubts that the format settles."""
        found = self.readings.get(notation) or self.reading(notation)
        self.readings[notation] = found
        settled = set(self.fixed | settings_of(format))
        doubts = [doubt for doubt in found.doubts if doubt.subject not in settled]
        is_implied = "numbers" in settled and "numbers=" not in format
        if is_implied and notation.numbers == "word":
            # A name alone does not make words of weights, or of each rule's count.
            has_all = all(line.text[-1].isdigit() for line in self.lines)
            numbers = (doubt for doubt in found.doubts if doubt.subject == "numbers")
            doubts += [d._replace(rules_out=d.rules_out or has_all) for d in numbers]
        return replace(found, doubts=doubts)

    def reading(self, notation: Notation) -> Candidate:
        draft = Draft(lexicon=self.lexicon)
        try:
            text = self.read(notation, draft)
        except GrammarError as error:
            if draft.is_too_large:  # which does not rule a reading out
                raise
            error.__traceback__ = None  # or a cycle would keep every reading alive
            return Candidate(notation, RuleText(notation, set()), draft, [], error)
        draft.start = Nonterminal(str(self.start)) if self.start else draft.start
        for module in marks, operators, words, whole:
            draft.doubts += list(module.doubts(text, draft))
        return Candidate(notation, text, draft, draft.doubts)

    def refusal(self, shown: list[Candidate], format: str) -> GrammarError:
        """It shows each reading of the doubtful place, and the format for it."""
        if len(shown) == 1:
            error = next(remnants(shown[0].text))
        elif shown:
            at_stake = set(shown[0].notation.differences(shown[1].notation))
            doubts = [d for d in shown[0].doubts if at_stake & {*settings_of(d.rivals)}]
            message = "these rules have two readings"
            error = doubts[0].error() if doubts else self.lines[0].error(0, message)
        else:
            error, shown = self.nearest_misses(format)
        offers: dict[str, str] = {}  # by how each shows the rule
        for each in shown:
            if options := self.options(each, shown, format):
                offers.setdefault(each.text.shown(error.line, error.column), options)
        if offers:
            lines = [f"{options} reads {rule}" for rule, options in offers.items()]
            error.args = ("\n    ".join([f"{error}\n{_HOW_TO_CHOOSE}", *lines]),)
        return error

    def nearest_misses(self, format: str) -> tuple[GrammarError, list[Candidate]]:
        """The fault that is worth telling, and the readings that could be meant."""
        first = self.starts[0].changed(self.fixed | settings_of(format))
        declined, forced = self.candidate(first, format), []
        for best in self.search(first, format):
            # A remedy that is itself ruled out only hides what it was tried for.
            objected = {doubt.subject for doubt in best.objections} or {"header"}
            changes = objected.intersection(best.notation.differences(first))
            if not ("header" in changes or (changes and declined.error)):
                break
            is_junk = len(best.text.notes) > 2 * len(best.text.statements) + 3
            forced += [best] if len(best.objections) == 1 and not is_junk else []
        if best.error:
            return best.error, _different(forced)[:3]
        rivals = map(settings_of, _rivals(best.objections[:1]))
        found = [self.candidate(best.notation.changed(each), format) for each in rivals]
        shown = [best, *(each for each in found if not each.error)]
        return best.objections[0].error(), _different(shown)

    def options(self, reading: Candidate, shown: list[Candidate], format: str) -> str:
        """The fewest that give this reading; none if it is no grammar."""
        notation, draft = reading.notation, reading.draft
        needed = [doubt.subject for doubt in reading.objections]
        needed += ["names"] if any(remnants(reading.text)) else []
        needed += [name for c in shown for name in notation.differences(c.notation)]
        doubted = needed + [doubt.subject for doubt in reading.doubts]
        unusual = doubted + notation.differences(self.starts[0])
        needed = needed if len(self.lines) < 999 else doubted  # to read it less often
        for names in needed, doubted, unusual, SETTINGS:
            full = f"{format} {notation.spelled(dict.fromkeys(names))}".strip()
            if [each.meaning for each in self.standing(full)] == [reading.meaning]:
                break
        try:
            self.finish(replace(draft, rules=list(map(copy, draft.rules))))
        except GrammarError as error:
            return error.option and f"format={full!r}, {error.option}"
        return f"format={full!r}"
