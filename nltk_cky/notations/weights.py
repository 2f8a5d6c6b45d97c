"""Weights: how they are spelt, and what they measure."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import Literal, get_args

from nltk.grammar import PCFG, Production

from nltk_cky.notations.source import Draft, GrammarError, Line, WrittenRule

Weights = Literal["probabilities", "scores", "counts", "costs"]
KINDS = get_args(Weights)

_DECIMAL = r"(?:\d{1,40}(?:[.,]\d{1,400}|\.)?|\.\d{1,400})"
NUMBER = rf"[-−]?{_DECIMAL}(?:[eE][-+]?\d+)?(?:/\d+)?%?"
ENCLOSED = rf"[(\[{{<]\s*(?:[pP][a-z]*\s*[=:]\s*)?{NUMBER}\s*[)\]}}>]"
LEADING = rf"{ENCLOSED}|{NUMBER}(?:\s*:)?(?!\S)"  # at the front of an alternative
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


def totals_of(weights: Iterable[tuple[object, float]]) -> dict[object, float]:
    """By left side."""
    totals: defaultdict[object, float] = defaultdict(float)
    for lhs, weight in weights:
        totals[lhs] += weight
    return totals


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
    negative = [rule for rule in rules if (rule.weight or 0) < 0]
    sign = 1 if negative and not kind else -1
    base = "2" if kind == "costs" else None
    if not kind and not is_literal and (negative or _may_be_costs(rules)):
        base = _base_of_logarithms(rules, sign)
    if negative and not (base and sign > 0):
        message = "expected a weight that is not negative, or logarithms that sum to 1"
        raise negative[0].line.error(negative[0].weight_offset, message)
    if base:
        draft.notation.append(f"{'negative ' * (sign < 0)}logarithms to base {base}")
        for rule in rules:
            rule.weight = _BASES[base] ** (sign * (rule.weight or 0))
    if len(rules) < len(draft.rules) and (kind or not any_sums):
        _require_every_weight(draft, kind)
    elif not kind and not base:
        are_counts = draft.is_scaled if is_literal else _are_counts(draft)
        kind = "counts" if are_counts else None
    totals = _totals(draft.rules)
    if kind == "counts":
        draft.notation.append("counts")
        for rule in draft.rules:
            if not 0 < totals[rule.lhs] < math.inf:
                raise _choice(rule, rules, f"expected a weight above 0 for {rule.lhs}")
            rule.weight = (rule.weight or 0) / totals[rule.lhs]
    elif kind != "scores" and not any_sums:
        off = [rule for rule in draft.rules if not is_one(totals[rule.lhs])]
        for rule in sorted(off, key=lambda rule: totals[rule.lhs] < 1)[:1]:
            total = totals[rule.lhs]
            message = f"the probabilities of {rule.lhs} sum to {total:.6g}, not 1"
            if total > 1:
                raise _choice(rule, rules, message)
            advice = ". They stay as written. To say so, give weights='probabilities'."
            draft.oddities += [] if kind else [(rule.line, message + advice)]


def _totals(rules: list[WrittenRule], base: float = 0) -> dict[object, float]:
    """With a base, of its powers."""
    weights = ((rule.lhs, rule.weight or 0.0) for rule in rules)
    return totals_of((lhs, base**weight if base else weight) for lhs, weight in weights)


def _may_be_costs(rules: list[WrittenRule]) -> bool:
    """One symbol's sum may fit by chance, and whole numbers may be counts."""
    values = [rule.weight or 0.0 for rule in rules]
    may_count = min(values) > 0 and all(value.is_integer() for value in values)
    return max(values) > 1 and len(_totals(rules)) > 1 and not may_count


def _base_of_logarithms(rules: list[WrittenRule], sign: int) -> str | None:
    """The one in which the probabilities of each left side sum to 1."""
    if any(sign * (rule.weight or 0) > 0 for rule in rules):
        return None
    sums = ((name, _totals(rules, base**sign)) for name, base in _BASES.items())
    return next((name for name, each in sums if all(map(is_one, each.values()))), None)


def _are_counts(draft: Draft) -> bool:
    """Raises if they could as well be of another kind."""
    rules, by_lhs = draft.rules, _totals(draft.rules)
    totals = by_lhs.values()
    excess = any(total > 1 and not is_one(total) for total in totals)
    are_whole = all((rule.weight or 0.0).is_integer() for rule in rules)
    are_percent = all(is_one(total / 100) for total in totals)
    are_usual = are_percent or (are_whole and excess)
    if all(map(is_one, totals)) or not (are_usual or draft.is_scaled):
        return False
    # Equal costs mean the same as equal counts.
    are_unequal = len({(rule.lhs, rule.weight) for rule in rules}) > len(totals)
    may_be_costs = not are_usual and max(_totals(rules, 0.5).values()) < _MOST
    may_be_costs |= are_unequal and bool(_base_of_logarithms(rules, -1))
    # In a table, they may be part of a PCFG, or a whole one with a slip.
    off = Counter(rule.lhs for rule in rules if not is_one(by_lhs[rule.lhs]))
    is_slip = len(off) == 1 < off.total() and not (are_whole or are_percent)
    if may_be_costs or is_slip or not excess:
        raise _choice(rules[0], rules, "these weights may be of several kinds")
    return True


def _choice(place: WrittenRule, rules: list[WrittenRule], message: str) -> GrammarError:
    """It offers the kinds that the weights can be."""
    totals = _totals(rules).values()
    kinds = ["probabilities" if max(totals) < _MOST else "scores"]
    kinds += ["counts"] if 0 < min(totals) <= max(totals) < math.inf else []
    kinds += ["costs"] if max(_totals(rules, 0.5).values()) < _MOST else []
    offers = "".join(f"\n    weights='{kind}' {_EFFECTS[kind]}" for kind in kinds)
    advice = f"Choose with weights=, --weights, or a first line `# weights: …`:{offers}"
    error = place.line.error(place.weight_offset, message, advice)
    error.option = f"weights='{kinds[0]}'"
    return error


def _require_every_weight(draft: Draft, kind: str | None) -> None:
    """NLTK takes a missing one for 0, if the others sum to 1."""
    totals, may_be_zero = _totals(draft.rules), kind in (None, "probabilities")
    for rule in (rule for rule in draft.rules if rule.weight is None):
        if not (draft.is_nltks and may_be_zero and is_one(totals[rule.lhs])):
            message = f"expected a weight, such as [0.5], on each rule of {rule.lhs}"
            raise rule.line.error(len(rule.line.text), message)
        message = f"{Production(rule.lhs, rule.rhs)} has no weight, so it is 0"
        draft.oddities.append((rule.line, f"{message}, as in NLTK."))
