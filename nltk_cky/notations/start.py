"""The start symbol: the one that is named, or else the top of the grammar."""

import re

from nltk.featstruct import TYPE
from nltk.grammar import Nonterminal

from nltk_cky.grammar.graphs import better_start, reachable
from nltk_cky.grammar.labels import in_full
from nltk_cky.notations.features import category_of
from nltk_cky.notations.source import Draft, GrammarError

_USUAL = re.compile(r"(?i)<?(s[\d']?|root|top|start|program)>?")
_ABOVE_S = "S0", "S_0", "S1", "S'", "S’", "S′", "ROOT", "TOP", "START", "Start"


def settle_start(draft: Draft, given: str | Nonterminal | None) -> None:
    line = draft.rules[0].line
    if given is not None:
        symbol = given if isinstance(given, Nonterminal) else Nonterminal(given)
        draft.start = category_of(given) if draft.has_features else symbol
        names = [draft.start, *(rule.lhs for rule in draft.rules)]
        name, *others = (s.get(TYPE) if draft.has_features else s for s in names)
        if name not in others:
            message = f"{line.file} has no rule for the start symbol {in_full(given)}."
            raise GrammarError(message, line.file)
    if draft.start or (draft.is_nltks and not draft.roots):
        return
    draft.start, *others = draft.roots or possible_starts(draft)
    if others:
        option = f"start={str(others[0])!r}"
        advice = f"Choose with {option} or start={str(draft.start)!r} (--start)."
        error = line.error(0, f"the start may be {draft.start} or {others[0]}", advice)
        error.option = option
        raise error


def possible_starts(draft: Draft) -> list[Nonterminal]:
    """The first left side; and another, if that one is plainly not the top."""
    below: dict[Nonterminal, dict[Nonterminal, None]] = {}
    for rule in draft.rules + draft.lexicon:
        symbols = (part for part in rule.rhs if isinstance(part, Nonterminal))
        below.setdefault(rule.lhs, {}).update(dict.fromkeys(symbols))
    first, usual = draft.first or draft.rules[0].lhs, Nonterminal("S")
    better, reached = better_start(first, below), reachable([first], below)
    if _USUAL.fullmatch(str(first)):
        # An exercise may have a useless symbol above its S, but not S0 or ROOT.
        is_above = better is not None and first in reachable([better], below)
        is_above = is_above and (first != usual or str(better) in _ABOVE_S)
        better = better if is_above or 2 * len(reached) < len(below) else None
    elif better is None and usual in below:
        is_sorted = len(below) > 2 and list(map(str, below)) == sorted(map(str, below))
        is_by_chance = is_sorted and first in reachable([usual], below)
        better = usual if is_by_chance or usual not in reached else None
    elif better is None:  # levels may come from the bottom up: F, T -> F and E -> T
        units = [rule for rule in draft.rules if len(rule.rhs) == 1]
        down = {r.lhs: r.rhs[0] for r in units if r.rhs[0] in below}
        last = draft.rules[-1].lhs
        rises = down.get(down.get(last)) == first and first not in down
        better = last if rises and last in below[last] else None
    return [first] if better is None else [first, better]
