"""Commas, slashes, dots and stars that stand among symbols without being words."""

import re
from itertools import pairwise

from nltk_cky.grammar.files.source import Draft, Statement, Token

POSTFIX = re.compile(r"[?*+]|\{\d+(,\d*)?\}")
_ELLIPSES = "..", "...", "…"


def is_mark(token: Token | None, marks: str | tuple[str, ...]) -> bool:
    return (
        token is not None
        and token.kind in ("name", "stray")
        and token.text in tuple(marks)
    )


def fold_ranges(statement: Statement, defined: set[str]) -> None:
    """`'a'..'z'`, `a | b | ... | z` and `0-9` each become one token."""
    tokens: list[Token] = []
    for token in statement.tokens:
        tokens.append(token)
        if is_mark(token, ("a-z", "A-Z", "0-9", "1-9")) and token.text not in defined:
            token.kind, token.text = "range", f"[{token.text}]"
        for length in 3, 5:
            run = tokens[-length:]
            if (
                len(run) == length
                and is_mark(run[length // 2], _ELLIPSES)
                and (length == 3 or run[1].kind == run[3].kind == "bar")
                and re.fullmatch(r"[a-z] [a-z]|[A-Z] [A-Z]|\d \d", _ends(run, defined))
            ):
                run[0].kind, run[0].text = "range", f"[{run[0].text}-{token.text}]"
                del tokens[1 - length :]
    statement.tokens = tokens


def _ends(run: list[Token], defined: set[str]) -> str:
    ends = [t for t in (run[0], run[-1]) if t.kind == "word" or t.text not in defined]
    return " ".join(token.text for token in ends)


def slashes_as_bars(statements: list[Statement]) -> None:
    """`S -> aSb / ab`"""
    for statement in statements:
        for token in statement.tokens:
            if is_mark(token, "/"):
                token.kind = "bar"


def commas_as_bars(statement: Statement, defined: set[str], draft: Draft) -> None:
    """`N -> owls, mice, voles`"""
    words, commas = statement.tokens[::2], statement.tokens[1::2]
    if (
        0 < len(commas) < len(words)
        and all(is_mark(comma, ",") for comma in commas)
        and all(word.touches(comma) for word, comma in zip(words, commas, strict=False))
        and all(w.kind == "word" or w.text not in defined for w in words)
    ):
        draft.doubt(
            statement.line,
            "the commas in a list of words are read as bars. Put spaces around a "
            "comma that is a word.",
        )
        for comma in commas:
            comma.kind = "bar"


def commas_join_all(statements: list[Statement]) -> bool:
    """Whether a comma stands between every two parts, as in ISO's EBNF."""
    found = False
    for statement in statements:
        for left, right in pairwise(statement.tokens):
            found |= is_mark(right, ",")
            ends = left.kind != "bar" and not is_mark(left, ",([{")
            begins = right.kind not in ("bar", "weight") and not is_mark(
                right, ",)]}*+?-"
            )
            if ends and begins:
                return False
    return found


def is_postfix(tokens: list[Token], place: int) -> bool:
    """`Adj* N`, and neither `T * F` nor `T*F`."""
    if not 0 < place < len(tokens):
        return False
    mark, after = tokens[place], tokens[place + 1 : place + 2]
    return (
        mark.kind in ("name", "operator")
        and bool(POSTFIX.fullmatch(mark.text))
        and tokens[place - 1].touches(mark)
        and tokens[place - 1].kind != "bar"
        and (tokens[place - 1].kind == "word" or tokens[place - 1].text not in "([{")
        and all(
            t.kind == "bar" or t.text in tuple(")]},") or not mark.touches(t)
            for t in after
        )
    )
