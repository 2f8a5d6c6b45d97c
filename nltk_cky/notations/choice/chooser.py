"""Reads a file in rival notations, and keeps the reading with the least doubt."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from nltk_cky.notations.choice import (
    bars,
    brackets,
    empty_strings,
    numbers,
    postfixes,
    punctuation,
    quotes,
    structure,
    words,
)
from nltk_cky.notations.choice.verdict import Candidate, doubts_to_report
from nltk_cky.notations.rules.notation import Notation
from nltk_cky.notations.rules.reader import PASSES
from nltk_cky.notations.rules.tokens import RuleText
from nltk_cky.notations.source import Draft, GrammarError, Line, WrittenRule

Reader = Callable[[Notation, Draft], RuleText]  # it fills the draft, or raises

_JUDGES = quotes, empty_strings, bars, punctuation, brackets, postfixes, numbers
_PATIENCE = 3  # candidates whose rivals are tried in vain before a search ends
_FEWEST_READINGS = 10  # that a search may make, however long the file
_MOST_CHARACTERS = 2_000_000  # that it reads beyond those
_SHORTEST = 10_000  # characters; a shorter file is charged as many
# What may help where a line is declined, by the marks that it holds.
_REMEDIES = {
    "": "end=semicolon end=stop",
    "=": "arrow=equals",
    ":": "arrow=colon",
    ",": "comma=join end=comma",
    "/": "slash=bar",
    r"\|\|": "bars=word",
    "--": "comments=dashes",
    "%": "comments=percent",
    r"\\": "quotes=escapes quotes=plain",
    "''|\"\"": "quotes=doubled",
    "['\"‘’“”]": "quotes=none",
    r"\[": "brackets=mixed",
    r"\w-\w": "ranges=word",
    r"\d": "numbers=last",
    r"[>|]\s*[(\[]?\.?\d": "numbers=first",
}


@dataclass
class Chooser:
    read: Reader
    lines: list[Line]
    lexicon: list[WrittenRule]
    settled: dict[str, str]  # by the user, so neither varied nor doubted

    def choose(self, starts: Iterable[Notation]) -> Draft:
        """The notations from which to search come likeliest first."""
        searches = []
        for start in dict.fromkeys(start.changed(self.settled) for start in starts):
            searches.append(self.search(start))
            if any(candidate.is_clear for candidate in searches[-1]):
                break
        usable = [each for found in searches for each in found if each.is_usable]
        usable.sort(key=Candidate.rank)
        winner = usable[0] if usable else _best_failure(searches[0])
        if winner.error:
            raise winner.error
        rivals = [each for each in usable[1:] if each.differs_from(winner)]
        winner.draft.doubts = doubts_to_report(winner, rivals)
        first = next(found[0] for found in searches if winner in found)
        winner.draft.notation += winner.notation.changes_from(first.notation)
        return winner.draft

    def search(self, start: Notation) -> list[Candidate]:
        """Best first: tries each change that the best candidate's doubts suggest."""
        size = _SHORTEST + sum(len(line.text) for line in self.lines)
        most = _FEWEST_READINGS + _MOST_CHARACTERS // size
        found = {start: self.candidate(start)}
        done: list[Candidate] = []
        while current := _next_to_vary(list(found.values()), done, most):
            done.append(current)
            for change in self.changes_for(current):
                setting, _, value = change.partition("=")
                rival = current.notation.changed({setting: value} | self.settled)
                if rival not in found:
                    found[rival] = self.candidate(rival)
                    if found[rival].is_far_better_than(current):
                        break
        return list(found.values())

    def changes_for(self, candidate: Candidate) -> list[str]:
        if not candidate.error:
            at_stake: Counter[str] = Counter()
            for doubt in candidate.draft.doubts:
                at_stake.update(dict.fromkeys(doubt.changes, doubt.level))
            return [change for change, _ in at_stake.most_common()]
        number = candidate.error.line
        text = " ".join(line.text for line in self.lines if line.number == number)
        remedies = [each for marks, each in _REMEDIES.items() if re.search(marks, text)]
        if candidate.notation.header != "0":  # it may list the letters of `aSb`
            remedies.append("spaces=none")
        return " ".join(remedies).split() + structure.header_changes(candidate.notation)

    def candidate(self, notation: Notation) -> Candidate:
        draft = Draft(lexicon=self.lexicon)
        try:
            text = self.read(notation, draft)
        except GrammarError as error:
            return Candidate(notation, draft, error)
        draft.doubts += words.doubts(draft, text)
        draft.doubts += structure.doubts(draft, notation)
        for judge in _JUDGES:
            draft.doubts += judge.doubts(text)
        draft.doubts = [
            doubt
            for doubt in draft.doubts
            if not doubt.changes or not doubt.settings <= self.settled.keys()
        ]
        return Candidate(notation, draft)


def _best_failure(failures: list[Candidate]) -> Candidate:
    """Those of the likeliest notation have the errors that make most sense."""
    # To skip lines that turn out to be no header only hides the first fault.
    telling = [
        each
        for each in failures
        if each.notation.header == "0" or each.draft.passes == PASSES
    ]
    return min(telling or failures, key=Candidate.rank)


def _next_to_vary(
    found: list[Candidate], done: list[Candidate], most: int
) -> Candidate | None:
    if sum(each.draft.passes > 0 for each in found) >= most:
        return None
    ranked = sorted(found, key=Candidate.rank)
    best = ranked[0]
    if best in done and (best.is_clear or len(done) - done.index(best) > _PATIENCE):
        return None
    if best.is_usable:  # a change that left the first error standing was no help
        ranked = [each for each in ranked if not each.fails_like(found[0])]
    return next((candidate for candidate in ranked if candidate not in done), None)
