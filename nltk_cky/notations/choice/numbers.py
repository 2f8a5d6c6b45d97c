"""Doubts about numbers: whether they are weights, or words as in `Digit -> 0 | 1`."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from nltk_cky.notations import weights
from nltk_cky.notations.choice.leaning import Choice, Leaning
from nltk_cky.notations.rules.tokens import RuleText, Token
from nltk_cky.notations.source import Doubt
from nltk_cky.notations.weights import ENCLOSED, LEADING, NUMBER, is_one

_TRAILING = rf"""{ENCLOSED}|(?:(?:[;:,@=]|->)\s*|(?<![^\s'"])){NUMBER}"""
# By the setting that makes it a weight: a number, and the rest of its alternative.
_PLACES = {
    "last": re.compile(f"(?P<rest>.*?)(?P<number>{_TRAILING})"),
    "first": re.compile(f"(?P<number>{LEADING})(?P<rest>.*)"),
    "comment": re.compile(rf"(?P<rest>)#\s*(?P<number>{ENCLOSED}|{NUMBER})(\s+#.*)?"),
}
_LONGEST = 200  # characters of an alternative that are looked at

_Part = tuple[str, list[Token]]  # an alternative or a comment, with its left side


class _Number(NamedTuple):
    """It stands where a weight might."""

    lhs: str
    token: Token
    written: str  # with any mark or brackets
    digits: str
    rest: str  # of its alternative

    @property
    def value(self) -> float:
        return weights.as_number(self.digits) or 0.0


def doubts(text: RuleText) -> Iterator[Doubt]:
    parts = list(_alternatives(text))
    found = [(each.lhs, token) for each, token in text.tokens("weight")]
    comments = [(lhs, [token]) for lhs, token in found if token.text[0] == "#"]
    comments += [(s.lhs, [token]) for s in text.statements for token in s.comments]
    for place, pattern in _PLACES.items():
        is_weight = text.notation.numbers == place
        if not is_weight and len(found) >= len(parts):
            continue
        numbers = list(_numbers(comments if place == "comment" else parts, pattern))
        if not numbers:
            continue
        if place == "comment":
            leaning, plain_meaning = _in_comments(numbers, len(parts)), "a comment"
        else:
            leaning, plain_meaning = _among_words(numbers, len(parts), text), "a word"
        choice = Choice("its weight", f"numbers={place}", "numbers=word", plain_meaning)
        example = next((number for number in numbers if number.rest), numbers[0])
        # Likely weights are each a suspect word, and so outweigh any lesser doubts.
        are_likely = leaning in (Leaning.MARK, Leaning.RATHER_MARK)
        times = len(numbers) if are_likely and not is_weight else 1
        for _ in range(times):
            yield from choice.weigh(example.token, leaning, is_weight, example.digits)


def _alternatives(text: RuleText) -> Iterator[_Part]:
    """But for those with a weight that leaves no doubt, as in NLTK's brackets."""
    for statement in text.statements:
        for is_bar, run in groupby(statement.tokens, lambda token: token.kind == "bar"):
            tokens = list(run)
            has_weight = any(token.kind == "weight" for token in tokens)
            is_sure = statement.lead or (has_weight and text.notation.numbers == "word")
            if not is_bar and not is_sure:
                yield statement.lhs, tokens


def _numbers(parts: list[_Part], pattern: re.Pattern[str]) -> Iterator[_Number]:
    for lhs, tokens in parts:
        first, last = tokens[0], tokens[-1]
        follows_class = len(tokens) > 1 and tokens[-2].kind == "class"  # [0-9]{1,2}
        if follows_class or last.kind in ("class", "pattern"):
            continue
        start = first.start if first.line is last.line else 0
        source = last.line.text[max(start, last.end - _LONGEST) : last.end]
        if re.search(r"\d", source) and (match := pattern.fullmatch(source)):
            digits = re.findall(NUMBER, match["number"])[0]
            yield _Number(lhs, last, match["number"], digits, match["rest"].strip())


def _among_words(numbers: list[_Number], total: int, text: RuleText) -> Leaning:
    """Not weights in `Digit -> 0 | 1`, `N -> route 66` and `S -> 0 S 1 | 0 1`."""
    if not any(number.rest for number in numbers):
        return Leaning.WORD
    if all(number.digits.isdigit() for number in numbers):
        return _whole_numbers(numbers, total, text)
    sums_to_one = [is_one(each) for each in _totals(numbers)]
    are_bounds = all(re.fullmatch(r"\{\d+(,\d+)?\}", n.written) for n in numbers)
    if are_bounds and not all(sums_to_one):  # `A{0,3}`
        return Leaning.WORD
    are_probabilities = 2 * sum(sums_to_one) > len(sums_to_one) or _at_most_one(numbers)
    pairs = [(number.lhs, number.value) for number in numbers]
    are_costs = weights.base_of_logarithms(pairs, sign=-1)
    are_likely = are_probabilities or are_costs or _follow_symbols(numbers, text)
    if text.has_quotes or (are_likely and 2 * len(numbers) > total):
        return Leaning.MARK
    has_fraction = any(number.rest and 0 < number.value < 1 for number in numbers)
    return Leaning.RATHER_WORD if has_fraction else Leaning.WORD


def _whole_numbers(numbers: list[_Number], total: int, text: RuleText) -> Leaning:
    totals = _totals(numbers)
    sum_to_one = all(map(is_one, totals))
    are_bounds = numbers[0].written[0] == "{" and not sum_to_one  # `A{3}`
    if are_bounds or 2 * len(numbers) <= total:
        return Leaning.WORD
    are_marked = all(number.written != number.digits for number in numbers)
    if text.has_quotes or (are_marked and len(totals) > 1 and len(numbers) == total):
        return Leaning.MARK
    has_more_digits = any(re.search(r"\b\d", number.rest) for number in numbers)
    are_bits = _at_most_one(numbers) and (has_more_digits or not sum_to_one)
    # In `, -> , 2` the comma is the rule's word, so the number is not alone.
    has_lone_number = any(not n.rest and n.written == n.digits for n in numbers)
    if are_bits or has_lone_number or len(totals) < 2:
        return Leaning.WORD
    if not _follow_symbols(numbers, text):
        return Leaning.WORD
    return Leaning.RATHER_MARK if len(numbers) == total else Leaning.RATHER_WORD


def _totals(numbers: list[_Number]) -> list[float]:
    pairs = ((number.lhs, number.value) for number in numbers)
    return list(weights.totals_of(pairs).values())


def _at_most_one(numbers: list[_Number]) -> bool:
    return all(number.value <= 1 for number in numbers)


def _follow_symbols(numbers: list[_Number], text: RuleText) -> bool:
    """Whether any of them shares its alternative with a symbol, spaced or not."""
    rests = " ".join(number.rest for number in numbers)
    return not text.defined.isdisjoint([*re.findall(r"[\w'<>$-]+", rests), *rests])


def _in_comments(numbers: list[_Number], total: int) -> Leaning:
    digits = [number.digits for number in numbers]
    if 2 * len(numbers) <= total:
        return Leaning.WORD
    if not all(map(str.isdigit, digits)):
        return Leaning.MARK
    are_counts = len(numbers) >= max(total, 3) and not weights.is_numbering(digits)
    return Leaning.RATHER_MARK if are_counts else Leaning.WORD
