"""Formats with one rule and its weight on a line, and no quotes."""

import re
from collections import Counter
from typing import Any

from nltk_cky.notations.lines import ARROW
from nltk_cky.notations.source import Draft, Line, WrittenRule
from nltk_cky.notations.weights import as_number, as_weight

COUNT_KINDS = "NONTERMINAL", "UNARYRULE", "BINARYRULE"


def _weight(line: Line, text: str, offset: int) -> float:
    weight = as_weight(text)
    if weight is None:
        raise line.error(offset, "expected a weight: a number that is not negative")
    return weight


def read_semicolons(lines: list[Line], draft: Draft) -> None:
    """`S -> NP VP ; 1.0`. A line with no arrow names the start symbol."""
    for line in lines:
        uncommented = re.sub(r"(?<=\d)\s+#[^;]*$", "", line.text)
        body, semicolon, weight = uncommented.rpartition(";")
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
    """`2 VP V NP`"""
    has_pound_tag = any(line.text.split()[1:] == ["#", "#"] for line in lines)
    if not has_pound_tag:
        lines = [line._replace(text=re.split(r"\s#", line.text)[0]) for line in lines]
    read_bitpar(lines, draft)
    draft.make_words_of_undefined()


def read_bitpar(lines: list[Line], draft: Draft) -> None:
    """The same, with no comments and no words."""
    for line in lines:
        first, *names = line.text.split()
        if (weight := as_number(first)) is None:
            raise line.error(0, "expected a weight")
        _add(line, names, weight, draft)
    _require_right_sides(draft)
    draft.prefer_root({rule.lhs.symbol() for rule in draft.rules})
    draft.is_scaled = True


def read_weights_last(lines: list[Line], draft: Draft) -> None:
    """`VP V NP 0.5`"""
    for line in lines:
        *names, last = line.text.split()
        weight = as_number(last)
        if weight is None:
            raise line.error(len(line.text) - len(last), "expected a weight")
        _add(line, names, weight, draft)
    _require_right_sides(draft)
    draft.prefer_root({rule.lhs.symbol() for rule in draft.rules})
    draft.make_words_of_undefined()


def _add(line: Line, names: list[str], weight: float, draft: Draft) -> None:
    names = [name for name in names if not ARROW.fullmatch(name)]
    if not names:
        raise line.error(len(line.text), "expected a left side beside the weight")
    lhs, *rhs = (draft.symbols[name] for name in names)
    draft.rules.append(WrittenRule(line, lhs, rhs, weight))


def _require_right_sides(draft: Draft) -> None:
    """A list of words with their frequencies is no grammar of empty rules."""
    has_several_symbols = len({rule.lhs for rule in draft.rules}) > 1
    if has_several_symbols and not any(rule.rhs for rule in draft.rules):
        raise draft.rules[0].line.error(
            0, "expected rules, but each line has only one name and a number"
        )


def read_counts(lines: list[Line], draft: Draft) -> None:
    """`4 BINARYRULE VP V NP` and `2 UNARYRULE NP owls`, as Columbia's course has it."""
    surplus: Counter[Any] = Counter()
    for line in lines:
        count, *fields = line.text.split()
        weight = _weight(line, count, 0)
        if not fields[1:] or COUNT_KINDS[len(fields) - 2 :][:1] != (fields[0],):
            raise line.error(
                len(count) + 1,
                "expected NONTERMINAL and one field, UNARYRULE and two, or BINARYRULE "
                "and three",
            )
        lhs, *rhs = (draft.symbols[name] for name in fields[1:])
        if rhs:
            parts = rhs if len(rhs) == 2 else fields[2:]
            draft.rules.append(WrittenRule(line, lhs, list(parts), weight))
            surplus[lhs] += round(weight)
            for part in parts:
                surplus[part] -= round(weight)
    # What was counted more often as a parent than as a child was a root.
    roots = [root for root, excess in surplus.most_common() if excess > 0]
    draft.start = roots[0] if roots else None
    if len(roots) > 1:
        draft.doubt(
            lines[0],
            f"the trees had the roots {', '.join(map(str, roots[:5]))}. The commonest "
            "is the start symbol, unless start= or --start gives another.",
        )
    draft.is_scaled = True


def read_lexicon(lines: list[Line], tags: set[str], draft: Draft) -> None:
    """`owls NP 2 V 1`, `NP owls 0.25`, `0.25 NP owls`, or without the weights."""
    rows = [line.text.split() for line in lines]
    first = all(len(row) == 3 and as_number(row[0]) is not None for row in rows)
    last = all(as_number(row[-1]) is not None for row in rows)
    plain = not first and not last and all(len(row) == 2 for row in rows)
    rows = [row[first and not last :] for row in rows]
    tag_first = all(len(row) <= 3 for row in rows) and sum(
        row[0] in tags for row in rows
    ) > sum(tag in tags for row in rows for tag in row[1:2])
    for line, row in zip(lines, rows, strict=True):
        if not (plain or tag_first or (first and not last)):
            _read_bitpar_entry(line, draft)
            continue
        if len(row) < 2:
            raise line.error(len(line.text), "expected a tag and a word")
        tag, word = row[:2] if tag_first else row[1::-1]
        weight = None if plain else as_number(line.text.split()[-1 if last else 0])
        draft.lexicon.append(WrittenRule(line, draft.symbols[tag], [word], weight))


def _read_bitpar_entry(line: Line, draft: Draft) -> None:
    word = line.text.split("\t")[0] if "\t" in line.text else line.text.split()[0]
    fields = list(re.compile(r"\S+").finditer(line.text, len(word)))
    if not fields or len(fields) % 2:
        raise line.error(len(line.text), "expected a tag and its count")
    for tag, count in zip(fields[::2], fields[1::2], strict=True):
        weight = _weight(line, count[0], count.start())
        draft.lexicon.append(
            WrittenRule(line, draft.symbols[tag[0]], [word.strip()], weight)
        )


def unquote(draft: Draft) -> None:
    """If every word of a table has quotes, they are no part of it."""
    words = [part for rule in draft.rules for part in rule.rhs if isinstance(part, str)]
    if words and all(re.fullmatch(r"""(['"]).+\1""", word) for word in words):
        draft.bare_words = []
        for rule in draft.rules:
            rule.rhs = [p[1:-1] if isinstance(p, str) else p for p in rule.rhs]
