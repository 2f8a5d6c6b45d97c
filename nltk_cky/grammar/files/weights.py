"""Weights: how they are spelt, where a file puts them, and what they measure."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from nltk.grammar import PCFG

from nltk_cky.grammar.files.source import Draft, Line, Statement, Token, WrittenRule

NUMBER = r"[-−]?(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?:[eE][-+]?\d+)?(?:/\d+)?%?"
_ENCLOSED = (
    rf"(?P<open>[(\[{{<])\s*(?:[pP]\w*\s*[=:]\s*)?(?P<inner>{NUMBER})\s*[)\]}}>]"
)
_LAST = re.compile(
    rf"""(?:{_ENCLOSED}|(?:(?P<mark>[;:,@=])\s*|(?<![^\s'"]))(?P<plain>{NUMBER}))$"""
)
_FIRST = re.compile(rf"{_ENCLOSED}|(?P<plain>{NUMBER})(?P<mark>\s*:)?(?!\S)")
_COMMENT = re.compile(rf"(?P<mark>#)\s*(?:{_ENCLOSED}|(?P<plain>{NUMBER}))(\s+#.*)?$")
_LONGEST = 60  # characters of a weight with its brackets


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


class Candidate(NamedTuple):
    """A number that stands where a weight might."""

    lhs: str
    text: str
    style: str  # the bracket or the mark before it
    line: Line
    span: tuple[int, int]  # of the number
    whole: tuple[int, int]  # with its mark
    tokens: list[Token]  # of the alternative
    neighbour: Token | None  # the nearest symbol


def candidates(
    statements: list[Statement], defined: set[str]
) -> dict[str, list[Candidate]]:
    """By their place in the alternative."""
    found: dict[str, list[Candidate]] = {"last": [], "first": [], "in comments": []}
    for statement in statements:
        alternatives = statement.alternatives()
        for tokens in filter(None, alternatives):
            for place, token in ("last", tokens[-1]), ("first", tokens[0]):
                if token.kind == "word" or token.text in defined:
                    continue
                text = token.line.text
                if place == "last":
                    start = tokens[0].start if tokens[0].line is token.line else 0
                    start -= start > 0 and text[start - 1] == "["
                    match = _LAST.search(
                        text, max(start, token.end - _LONGEST), token.end
                    )
                else:
                    match = _FIRST.match(
                        text,
                        token.start,
                        tokens[-1].end if tokens[-1].line is token.line else len(text),
                    )
                if match:
                    found[place] += _candidate(statement, match, token.line, tokens)
        comment = statement.comment
        if comment and (match := _COMMENT.match(comment.line.text, comment.start)):
            found["in comments"] += _candidate(
                statement, match, comment.line, alternatives[-1]
            )
    return found


def _candidate(
    statement: Statement, match: re.Match[str], line: Line, tokens: list[Token]
) -> list[Candidate]:
    text = match["inner"] or match["plain"]
    span = match.span() if match["open"] else match.span("plain")
    before = [t for t in tokens if t.line is not line or t.start < match.start()]
    after = [t for t in tokens if t.line is line and t.end > match.end()]
    nearest = next(iter(before[-1:] + after), None)
    style = (match["mark"] or match["open"] or "").strip()
    found = Candidate(
        statement.lhs, text, style, line, span, match.span(), tokens, nearest
    )
    return [] if as_number(text) is None else [found]


def take(found: list[Candidate], statements: list[Statement]) -> None:
    """Turns these numbers into weight tokens."""
    # In `Comma -> , 0.5` the comma is a word; it is a mark only if all have it.
    shared = len({candidate.style for candidate in found}) == 1
    covered: dict[Token, Candidate] = {}
    for candidate in found:
        start, end = candidate.whole if shared else candidate.span
        for token in candidate.tokens:
            if token.line is candidate.line and token.end > start and token.start < end:
                if token.start < start and token.kind == "name":
                    token.text, token.end = token.text[: start - token.start], start
                elif token.end > end and token.kind == "name":
                    token.text, token.start = token.text[end - token.start :], end
                else:
                    token.kind = "dropped"
        covered |= dict.fromkeys(candidate.tokens[-1:], candidate)
    in_comments = {id(c.line): c for c in found if c.style == "#"}
    for statement in statements:
        tokens = []
        for token in statement.tokens:
            tokens += [token] if token.kind != "dropped" else []
            if not in_comments and token in covered:
                tokens.append(_weight_token(covered[token]))
        if statement.comment and id(statement.comment.line) in in_comments:
            tokens.append(_weight_token(in_comments[id(statement.comment.line)]))
        statement.tokens = tokens


def _weight_token(candidate: Candidate) -> Token:
    return Token("weight", candidate.text, candidate.line, *candidate.span)


def is_numbering(numbers: list[str]) -> bool:
    """`1.`, `2.`, `3.` or `(1)`, `(2)`, `(3)`."""
    digits = [re.fullmatch(r"[Rr(\[]?(\d{1,9})[.):\]]?", text) for text in numbers]
    values = [int(match[1]) for match in digits if match]
    if len(values) < len(numbers) or any(a >= b for a, b in pairwise(values)):
        return False
    return not numbers[0].isdigit() or 2 < len(values) >= values[-1]


def share_summing_to_one(weights: Iterable[tuple[object, float]]) -> float:
    """Of the left sides."""
    totals = _totals(weights).values()
    return sum(abs(total - 1) < PCFG.EPSILON for total in totals) / (len(totals) or 1)


def _totals(weights: Iterable[tuple[object, float]]) -> dict[object, float]:
    totals: defaultdict[object, float] = defaultdict(float)
    for lhs, weight in weights:
        totals[lhs] += weight
    return totals


def settle(draft: Draft) -> None:
    """Turns counts and logarithms into probabilities."""
    rules = [rule for rule in draft.rules if rule.weight is not None]
    weights = [(rule.lhs, rule.weight or 0.0) for rule in rules]
    values = [weight for _, weight in weights]
    if not rules or (min(values) >= 0 and share_summing_to_one(weights) == 1):
        return
    sign = -1 if min(values) >= 0 else 1
    whole = all(value.is_integer() for value in values)
    if all(sign * value <= 0 for value in values) and not (whole and sign < 0):
        for name, base in ("e", math.e), ("2", 2.0), ("10", 10.0):
            plain = [(lhs, base ** (sign * weight)) for lhs, weight in weights]
            if share_summing_to_one(plain) == 1:
                draft.notation.append(f"logarithms to base {name}")
                for rule, (_, probability) in zip(rules, plain, strict=True):
                    rule.weight = probability
                return
    for rule in rules:
        if (rule.weight or 0) < 0:
            raise rule.line.error(
                len(rule.line.text),
                "expected a weight that is not negative, or logarithms of "
                "probabilities that sum to 1",
            )
    in_percent = share_summing_to_one((lhs, w / 100) for lhs, w in weights) == 1
    if len(rules) == len(draft.rules) and (whole or in_percent):
        draft.notation.append("counts")
        normalize(draft.rules)


def normalize(rules: list[WrittenRule]) -> None:
    totals = _totals((rule.lhs, rule.weight or 0) for rule in rules)
    for rule in rules:
        if not 0 < totals[rule.lhs] < math.inf:
            raise rule.line.error(
                0, f"expected a weight above zero on some rule of {rule.lhs}"
            )
        rule.weight = (rule.weight or 0) / totals[rule.lhs]
