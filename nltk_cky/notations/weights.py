"""Weights: how they are spelt, and what they measure."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from nltk.grammar import PCFG, Production

from nltk_cky.notations.source import Draft, WrittenRule

Weights = Literal["probabilities", "counts", "costs"]
KINDS = "probabilities", "counts", "costs"

NUMBER = (
    r"[-−]?(?:\d{1,40}(?:[.,]\d{1,400}|\.)?|\.\d{1,400})(?:[eE][-+]?\d+)?(?:/\d+)?%?"
)
ENCLOSED = rf"[(\[{{<]\s*(?:[pP][a-z]*\s*[=:]\s*)?{NUMBER}\s*[)\]}}>]"
LEADING = rf"{ENCLOSED}|{NUMBER}(?:\s*:)?(?!\S)"  # at the front of an alternative
_BASES = {"e": math.e, "2": 2.0, "10": 10.0}


class _Logarithms(NamedTuple):
    sign: int  # -1 for costs
    base: str


def require_kind(kind: Weights | None) -> None:
    if kind not in (None, *KINDS):
        raise ValueError(f"weights takes one of {', '.join(KINDS)}; not {kind!r}.")


def _option(kind: str) -> str:
    return f"weights='{kind}' (--weights {kind})"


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


def as_weight(text: str) -> float | None:
    number = as_number(text)
    return number if number is not None and number >= 0 else None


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


def settle(draft: Draft, kind: Weights | None, is_literal: bool) -> None:
    """Turns counts and logarithms into probabilities.

    Unless `kind` says which they are, a literal format does, or else the numbers do.
    """
    rules = [rule for rule in draft.rules if rule.weight is not None]
    if kind and not rules:
        message = f"expected weights, which {_option(kind)} is for"
        raise draft.rules[0].line.error(0, message)
    if not rules:
        return
    draft.may_be_partial = kind is not None
    found: Weights | _Logarithms
    if kind == "costs":
        found = _Logarithms(-1, "2")
    elif kind or is_literal:
        found = kind or ("counts" if draft.is_scaled else "probabilities")
    else:
        found = _infer(draft, [(rule.lhs, rule.weight or 0.0) for rule in rules])
    if not (isinstance(found, _Logarithms) and found.sign > 0):
        _refuse_negatives(rules)
    if isinstance(found, _Logarithms):
        name = "negative logarithms" if found.sign < 0 else "logarithms"
        draft.notation.append(f"{name} to base {found.base}")
        for rule in rules:
            rule.weight = _BASES[found.base] ** (found.sign * (rule.weight or 0))
    elif found == "counts":
        draft.notation.append("counts")
        _normalize(draft.rules)


def _refuse_negatives(rules: list[WrittenRule]) -> None:
    for rule in rules:
        if (rule.weight or 0) < 0:
            raise rule.line.error(
                rule.weight_offset,
                "expected a weight that is not negative, or logarithms of "
                "probabilities that sum to 1",
            )


def _infer(draft: Draft, weights: list[tuple[object, float]]) -> Weights | _Logarithms:
    """What the numbers are. Where they could as well be another kind, it warns."""
    values = [weight for _, weight in weights]
    totals = totals_of(weights).values()
    line = draft.rules[0].line
    customary: Weights = "counts" if draft.is_scaled else "probabilities"
    if min(values) < 0:
        base = base_of_logarithms(weights, sign=1) if max(values) <= 0 else None
        return _Logarithms(1, base) if base else customary
    base = base_of_logarithms(weights, sign=-1)
    if all(0 < total < 1 + PCFG.EPSILON for total in totals):
        # Any tiny number could be the cost of a symbol's only rule.
        if base and len(weights) > len(totals) and not all(map(is_one, totals)):
            _doubt_costs(draft, base, "To keep them as written", "probabilities")
            return _Logarithms(-1, base)
        if draft.is_scaled and not all(map(is_one, totals)):
            draft.doubt(
                line,
                "the weights are scaled to sum to 1, as is usual in such a table. If "
                f"they are probabilities, give {_option('probabilities')}; if not, "
                f"{_option('counts')}.",
            )
        return customary

    are_whole = all(value.is_integer() for value in values)
    are_percent = all(is_one(total / 100) for total in totals)
    can_be_scaled = min(totals) > 0 and len(weights) == len(draft.rules)
    are_like_counts = can_be_scaled and (are_whole or are_percent or draft.is_scaled)
    if base and not (are_like_counts and are_whole):
        if are_like_counts:
            _doubt_costs(draft, base, "To scale them", "counts")
        return _Logarithms(-1, base)
    # Equal costs mean the same as equal counts.
    are_unequal_costs = base and len(set(weights)) > len(totals)
    as_costs = totals_of((lhs, 2.0**-weight) for lhs, weight in weights).values()
    are_some_costs = not (are_whole or are_percent) and max(as_costs) < 1 + PCFG.EPSILON
    if are_like_counts and (are_unequal_costs or are_some_costs):
        draft.doubt(
            line,
            "the weights are scaled to sum to 1, but they could as well be negative "
            f"logarithms. Give {_option('costs')} or {_option('counts')}.",
        )
    return "counts" if are_like_counts else customary


def _doubt_costs(draft: Draft, base: str, purpose: str, other: Weights) -> None:
    draft.doubt(
        draft.rules[0].line,
        f"the weights are read as negative logarithms to base {base}, since their "
        f"probabilities sum to 1. {purpose} instead, give {_option(other)}.",
    )


def base_of_logarithms(
    weights: Sequence[tuple[object, float]], sign: int
) -> str | None:
    """The one in which the probabilities of each left side sum to 1."""
    if any(sign * weight > 0 for _, weight in weights):
        return None
    for name, base in _BASES.items():
        totals = totals_of((lhs, base ** (sign * weight)) for lhs, weight in weights)
        if all(map(is_one, totals.values())):
            return name
    return None


def _normalize(rules: list[WrittenRule]) -> None:
    totals = totals_of((rule.lhs, rule.weight or 0) for rule in rules)
    for rule in rules:
        if not 0 < totals[rule.lhs] < math.inf:
            raise rule.line.error(
                0,
                f"expected a weight above zero on some rule of {rule.lhs}. For "
                f"negative logarithms, give {_option('costs')}",
            )
        rule.weight = (rule.weight or 0) / totals[rule.lhs]


def check_sums(draft: Draft) -> None:
    """Those above 1 are an error. Those below stay, with a warning unless expected."""
    totals = totals_of((rule.lhs, rule.weight or 0) for rule in draft.rules)
    off = [rule for rule in draft.rules if not is_one(totals[rule.lhs])]
    advice = f"For other weights, give {_option('counts')} or {_option('costs')}"
    for rule in off:
        if rule.weight is None:
            raise rule.line.error(
                len(rule.line.text),
                f"expected a probability, such as [0.5], on each rule of {rule.lhs}",
            )
    for rule in off:
        if (rule.weight or 0) > 1:
            message = f"expected a probability of at most 1. {advice}"
            raise rule.line.error(rule.weight_offset, message)
    for rule in off:
        if totals[rule.lhs] > 1:
            raise rule.line.error(
                0,
                f"expected the probabilities of {rule.lhs} to sum to 1, not "
                f"{totals[rule.lhs]:.6g}. {advice}",
            )
    if off and not draft.may_be_partial:
        _warn_of_shortfall(off, totals[off[0].lhs])
    unweighted = [rule for rule in draft.rules if rule.weight is None]
    for rule in unweighted[:10]:
        production = Production(rule.lhs, rule.rhs)
        rule.line.warn(f"{production} has no weight, so its probability is 0.")


def _warn_of_shortfall(rules: list[WrittenRule], first_total: float) -> None:
    others = len({rule.lhs for rule in rules}) - 1
    more = f", and those of {others} more fall short too" if others else ""
    rules[0].line.warn(
        f"the probabilities of {rules[0].lhs} sum to {first_total:.6g}, not 1{more}. "
        f"They stay as written. Give {_option('probabilities')} if that is meant, or "
        f"{_option('counts')} to scale them."
    )
