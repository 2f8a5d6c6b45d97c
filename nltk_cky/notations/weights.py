"""Weights: how they are spelt, and what they measure."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from operator import itemgetter
from typing import Literal, get_args

from nltk.grammar import PCFG, Production

from nltk_cky.notations.source import Draft, GrammarError, Line, WrittenRule

Weights = Literal["probabilities", "scores", "counts", "costs"]
KINDS = get_args(Weights)
Groups = dict[object, list[float]]  # the weights of each left side

_DECIMAL = r"(?:\d{1,40}(?:[.,]\d{1,400}|\.)?|\.\d{1,400})"
NUMBER = rf"[-−]?{_DECIMAL}(?:[eE][-+]?\d+)?(?:/\d+)?%?"
ENCLOSED = rf"[(\[{{<]\s*(?:[pP][a-z]*\s*[=:]\s*)?{NUMBER}\s*[)\]}}>]"
LEADING = rf"{ENCLOSED}|{NUMBER}(?:\s*:)?(?!\S)"  # at the front of an alternative
MARK = r"[;:,@=]|->|(?<!\S)p(?:rob)?\s*[=:]"  # before one at the end
_BASES = {"e": math.e, "2": 2.0, "10": 10.0}
_MOST = 1 + PCFG.EPSILON  # that probabilities may sum to
_EFFECTS = dict.fromkeys(KINDS, "keeps them as written")
_EFFECTS |= {"counts": "scales them to sum to 1", "costs": "takes each for -log2(p)"}


def as_number(text: str) -> float | None:
    """A count, a decimal with a point or a comma, a fraction or a percentage."""
    text = text.strip().replace("−", "-")
    if "," in text:
        thousands = re.fullmatch(r"(?!1,000$)[1-9]\d{0,2}(,\d{3})+", text)
        text = text.replace(",", "" if thousands else ".")
    numerator, _, denominator = text.replace("%", "/100").partition("/")
    try:
        number = float(numerator) / float(denominator or 1)
    except (ValueError, ZeroDivisionError):
        return None
    return number if math.isfinite(number) else None


def weight_at(text: str, line: Line, offset: int) -> float:
    if (weight := as_number(text)) is None:
        raise line.error(offset, "expected a weight")
    return weight


def is_numbering(numbers: list[str]) -> bool:
    """`1.`, `2.`, `3.` or `(1)`, `(2)`, `(3)`."""
    digits = [re.fullmatch(r"[Rr(\[]?(\d{1,9})[.):\]]?", text) for text in numbers]
    values = [int(match[1]) for match in digits if match]
    if len(values) < len(numbers) or any(a >= b for a, b in pairwise(values)):
        return False
    return not numbers[0].isdigit() or 2 < len(values) >= values[-1]


def by_lhs(weights: Iterable[tuple[object, float | None]]) -> Groups:
    groups: Groups = defaultdict(list)
    for lhs, run in groupby(weights, itemgetter(0)):  # hashing a symbol is slow
        groups[lhs] += [weight or 0.0 for _, weight in run]
    return groups


def is_one(total: float) -> bool:
    return abs(total - 1) < PCFG.EPSILON


def settle(draft: Draft, kind: str | None, is_literal: bool, any_sums: bool) -> None:
    """Turns counts and logarithms into probabilities, and checks their sums.

    Unless `kind` says which they are, a literal format does, or else the numbers do.
    """
    rules = [rule for rule in draft.rules if rule.weight is not None]
    if kind and not rules:
        raise draft.rules[0].line.error(0, f"expected weights, to read as {kind}")
    if not rules:
        return
    groups = by_lhs((rule.lhs, rule.weight) for rule in rules)
    negative = min(map(min, groups.values())) < 0
    sign = 1 if negative and not kind else -1
    base = "2" if kind == "costs" else None
    if not kind and not is_literal and (negative or _may_be_costs(groups)):
        base = _base_of_logarithms(groups, sign)
    if negative and not (base and sign > 0):
        rule = next(rule for rule in rules if (rule.weight or 0) < 0)
        message = "expected a weight that is not negative, or logarithms that sum to 1"
        raise rule.line.error(rule.weight_offset, message)
    if base:
        draft.notation.append(f"{'negative ' * (sign < 0)}logarithms to base {base}")
        for rule in rules:
            rule.weight = _BASES[base] ** (sign * (rule.weight or 0))
        groups = by_lhs((rule.lhs, rule.weight) for rule in rules)
    if len(rules) < len(draft.rules) and (kind or not any_sums):
        _require_every_weight(draft, groups, kind)
    elif not kind and not base:
        are_counts = draft.is_scaled if is_literal else _are_counts(draft, groups)
        kind = "counts" if are_counts else None
    totals = dict(zip(groups, _sums(groups), strict=True))
    if kind == "counts":
        draft.notation.append("counts")
        for rule in rules:
            if not 0 < (total := totals[rule.lhs]) < math.inf:
                raise _choice(rule, groups, f"expected a weight above 0 for {rule.lhs}")
            rule.weight = (rule.weight or 0) / total
    elif kind != "scores" and not any_sums and not all(map(is_one, totals.values())):
        off = (rule for rule in rules if not is_one(totals[rule.lhs]))
        rule = min(off, key=lambda rule: totals[rule.lhs] < 1)
        message = f"the probabilities of {rule.lhs} sum to {totals[rule.lhs]:.6g}"
        if totals[rule.lhs] > 1:
            raise _choice(rule, groups, f"{message}, not 1")
        advice = "They stay as written. To say so, give weights='probabilities'."
        draft.oddities += [] if kind else [(rule.line, f"{message}, not 1. {advice}")]


def _sums(groups: Groups, base: float = 0) -> Iterator[float]:
    """With a base, of its powers."""
    return (sum(map(base.__pow__, g) if base else g) for g in groups.values())


def _are_whole(groups: Groups) -> bool:
    return all(all(map(float.is_integer, group)) for group in groups.values())


def _may_be_costs(groups: Groups) -> bool:
    """One symbol's sum may fit by chance, and whole numbers may be counts."""
    may_count = all(map(min, groups.values())) and _are_whole(groups)
    return max(map(max, groups.values())) > 1 and len(groups) > 1 and not may_count


def _base_of_logarithms(groups: Groups, sign: int) -> str | None:
    """The one in which the probabilities of each left side sum to 1."""
    if sign > 0 and max(map(max, groups.values())) > 0:
        return None
    sums = ((name, _sums(groups, base**sign)) for name, base in _BASES.items())
    return next((name for name, each in sums if all(map(is_one, each))), None)


def _are_counts(draft: Draft, groups: Groups) -> bool:
    """Raises if they could as well be of another kind."""
    off = [group for group in groups.values() if not is_one(sum(group))]
    excess, are_whole = any(sum(group) > 1 for group in off), _are_whole(groups)
    are_percent = all(is_one(total / 100) for total in _sums(groups))
    are_usual = are_percent or (are_whole and excess)
    if not off or not (are_usual or draft.is_scaled):
        return False
    # Equal costs mean the same as equal counts.
    are_unequal = any(min(group) < max(group) for group in groups.values())
    may_be_costs = not are_usual and max(_sums(groups, 0.5)) < _MOST
    may_be_costs |= are_unequal and bool(_base_of_logarithms(groups, -1))
    # In a table, they may be part of a PCFG, or a whole one with a slip.
    is_slip = len(off) == 1 < len(off[0]) and not (are_whole or are_percent)
    if may_be_costs or is_slip or not excess:
        raise _choice(draft.rules[0], groups, "these weights may be of several kinds")
    return True


def _choice(place: WrittenRule, groups: Groups, message: str) -> GrammarError:
    """It offers the kinds that the weights can be."""
    kinds = ["probabilities" if max(_sums(groups)) < _MOST else "scores"]
    kinds += ["counts"] if all(0 < total < math.inf for total in _sums(groups)) else []
    kinds += ["costs"] if max(_sums(groups, 0.5)) < _MOST else []
    offers = "".join(f"\n    weights='{kind}' {_EFFECTS[kind]}" for kind in kinds)
    advice = f"Choose with weights=, --weights, or a first line `# weights: …`:{offers}"
    error = place.line.error(place.weight_offset, message, advice)
    error.option = f"weights='{kinds[0]}'"
    return error


def _require_every_weight(draft: Draft, groups: Groups, kind: str | None) -> None:
    """NLTK takes a missing one for 0, if the others sum to 1."""
    whole = {lhs for lhs in groups if is_one(sum(groups[lhs])) and draft.is_nltks}
    for rule in (rule for rule in draft.rules if rule.weight is None):
        if rule.lhs not in whole or kind not in (None, "probabilities"):
            message = f"expected a weight, such as [0.5], on each rule of {rule.lhs}"
            raise rule.line.error(len(rule.line.text), message)
        message = f"{Production(rule.lhs, rule.rhs)} has no weight, so it is 0"
        draft.oddities.append((rule.line, f"{message}, as in NLTK."))
