"""Numbers: whether they are weights, or words as in `Digit -> 0 | 1`."""

import re
from itertools import groupby

from nltk_cky.notations import weights
from nltk_cky.notations.rules.tokens import RuleText, Token, Verdict
from nltk_cky.notations.source import Doubts, Draft
from nltk_cky.notations.weights import ENCLOSED, LEADING, MARK, NUMBER

_TRAILING = rf"""{ENCLOSED}|(?:(?:{MARK})\s*|(?<![^\s'"])){NUMBER}"""
# By the setting that makes it a weight: a number, and the rest of its alternative.
_PLACES = {
    "last": re.compile(f"(?P<rest>.*?)(?P<number>{_TRAILING})"),
    "first": re.compile(f"(?P<number>{LEADING})(?P<rest>.*)"),
    "comment": re.compile(rf"(?P<rest>#)\s*(?P<number>{ENCLOSED}|{NUMBER})(\s+#.*)?"),
}


def doubts(text: RuleText, draft: Draft) -> Doubts:
    parts = []  # the alternatives, but for those whose weight leaves no doubt
    for statement in text.statements:
        for is_bar, run in groupby(statement.tokens, lambda token: token.kind == "bar"):
            tokens = list(run)
            is_sure = text.notation.numbers == "word" and tokens[-1].kind == "weight"
            parts += [] if is_bar or is_sure or statement.lead else [tokens]
    comments = [[token] for _, token in text.tokens("weight") if token.text[0] == "#"]
    comments += [[token] for each in text.statements for token in each.comments]
    has_all = all(rule.weight is not None for rule in draft.rules)
    for place, pattern in _PLACES.items():
        own = comments if place == "comment" else parts
        if has_all and place != text.notation.numbers:
            continue
        found = {each[-1]: m for each in own if (m := _number(each, pattern))}
        for token in sorted(found, key=lambda token: not found[token]["rest"])[:1]:
            ways = f"{'a comment' if own is comments else 'a word'} or a weight"
            verdict = _are_weights(list(found.values()), len(parts), text)
            yield from text.judge(token, ways, f"numbers={place}", verdict)


def _number(tokens: list[Token], pattern: re.Pattern[str]) -> re.Match[str] | None:
    first, last = tokens[0], tokens[-1]
    start = max(first.start if first.line is last.line else 0, last.end - 200)
    source = last.line.text[start : last.end]
    may_be = last.kind not in ("class", "pattern") and re.search(r"\d", source)
    return pattern.fullmatch(source) if may_be else None


def _are_weights(numbers: list[re.Match[str]], total: int, text: RuleText) -> Verdict:
    """Not so in `Digit -> 0 | 1`, `N -> route 66`, `S -> 0 S 1 | 0 1` and `A{1,3}`."""
    written, rests = [m["number"] for m in numbers], [m["rest"] for m in numbers]
    digits = [re.findall(NUMBER, each)[0] for each in written]
    values = [weights.as_number(each) or 0.0 for each in digits]
    are_whole, rest = all(map(str.isdigit, digits)), " ".join(rests)
    if all(re.fullmatch(r"\{\d+(,\d+)?\}", each) for each in written):
        return None if rest.endswith(" ") and 2 * len(numbers) > total else False
    if 2 * len(numbers) <= total or not rest.strip():
        has_fraction = any(r and 0 < v < 1 for r, v in zip(rests, values, strict=True))
        return None if has_fraction else False
    if rests[0] == "#" and are_whole:
        return False if total < 3 or weights.is_numbering(digits) else None
    follow_symbols = not text.defined.isdisjoint([*re.split(r"[\s:;,]", rest), *rest])
    if not are_whole or text.has_quotes:
        return text.has_quotes or follow_symbols or max(values) <= 1 or rests[0] == "#"
    if len(text.defined) > 1 and len(numbers) == total and not {*written} & {*digits}:
        return True
    are_bits = max(values) <= 1 and re.search(r"\b\d", rest)
    is_any_alone = any(m[0].isdigit() for m in numbers)
    return False if are_bits or is_any_alone or not follow_symbols else None
