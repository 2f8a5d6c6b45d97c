"""Formats with one rule and its weight on a line, and no quotes."""

import math
import re
from collections import defaultdict

from nltk_cky.grammar.files.arrows import ARROW
from nltk_cky.grammar.files.source import Draft, Line, WrittenRule


def as_weight(text: str) -> float | None:
    """A count, a decimal or a fraction."""
    numerator, _, denominator = text.partition("/")
    try:
        weight = float(numerator) / float(denominator or 1)
    except (ValueError, ZeroDivisionError):
        return None
    return weight if 0 <= weight < math.inf else None


def _weight(line: Line, text: str, offset: int) -> float:
    weight = as_weight(text)
    if weight is None:
        raise line.error(offset, "expected a weight: a number that is not negative")
    return weight


def read_semicolons(lines: list[Line], draft: Draft) -> None:
    """`S -> NP VP ; 1.0`. A line with no arrow names the start symbol."""
    for line in lines:
        body, semicolon, weight = re.sub(
            r"(?<=\d)\s+#[^;]*$", "", line.text
        ).rpartition(";")
        if not semicolon:
            raise line.error(len(line.text), "expected a semicolon and a probability")
        probability = _weight(line, weight, len(body) + 1)
        lhs, *rhs = ARROW.split(body, maxsplit=1)
        if len(lhs.split()) != 1:
            raise line.error(0, "expected one symbol, then an arrow or a semicolon")
        symbol = draft.symbols[lhs.strip()]
        if rhs:
            parts = [draft.symbols[name] for name in rhs[0].split()]
            draft.rules.append(WrittenRule(line, symbol, parts, probability))
        else:
            draft.start = symbol
    draft.make_words_of_undefined()


def read_weights_first(lines: list[Line], draft: Draft) -> None:
    """`2 VP V NP`, with comments."""
    _read_counted(
        [line._replace(text=re.split(r"\s#", line.text)[0]) for line in lines], draft
    )
    draft.make_words_of_undefined()
    _normalize(draft)


def read_bitpar(lines: list[Line], lexicon: list[Line], draft: Draft) -> None:
    """Rules as `4 VP V NP`; the lexicon as a word, then pairs of a tag and a count."""
    _read_counted(lines, draft)
    for line in lexicon:
        word = line.text.split("\t")[0] if "\t" in line.text else line.text.split()[0]
        fields = list(re.compile(r"\S+").finditer(line.text, len(word)))
        if not fields or len(fields) % 2:
            raise line.error(len(line.text), "expected a tag and its count")
        for tag, count in zip(fields[::2], fields[1::2], strict=True):
            weight = _weight(line, count[0], count.start())
            draft.rules.append(
                WrittenRule(line, draft.symbols[tag[0]], [word.strip()], weight)
            )
    _normalize(draft)


def _read_counted(lines: list[Line], draft: Draft) -> None:
    for line in lines:
        weight, *names = line.text.split()
        count = _weight(line, weight, 0)
        names = [name for name in names if not ARROW.fullmatch(name)]
        if not names:
            raise line.error(len(weight), "expected a left side after the weight")
        lhs, *rhs = (draft.symbols[name] for name in names)
        draft.rules.append(WrittenRule(line, lhs, rhs, count))
    defined = {rule.lhs.symbol(): rule.lhs for rule in draft.rules}
    draft.start = defined.get("ROOT", defined.get("TOP"))


def _normalize(draft: Draft) -> None:
    totals: defaultdict[object, float] = defaultdict(float)
    for rule in draft.rules:
        totals[rule.lhs] += rule.weight or 0
    for rule in draft.rules:
        if not totals[rule.lhs]:
            raise rule.line.error(
                0, f"expected a weight above zero on some rule of {rule.lhs}"
            )
        rule.weight = (rule.weight or 0) / totals[rule.lhs]
