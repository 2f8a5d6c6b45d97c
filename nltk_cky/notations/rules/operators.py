"""Brackets, postfixes and ranges: finds them, and gives them the notation's meaning."""

import re

from nltk_cky.notations.rules.notation import Notation
from nltk_cky.notations.rules.spacing import RANGES
from nltk_cky.notations.rules.tokens import Pair, RuleText, Statement, Token

CLOSERS = {"(": ")", "[": "]", "{": "}"}
GROUP, OPTIONAL, REPEATED = "(", "[", "{"  # as in ISO's EBNF
_SETTING_OF = {"(": "parentheses", "[": "brackets", "{": "braces"}
_POSTFIX = re.compile(r"[?*+…]|\.\.\.|\{\d+(,\d*)?\}")
_ELLIPSES = "..", "...", "…"
_ENOUGH = 40  # tokens to judge by


def mark_operators(statement: Statement, text: RuleText) -> None:
    notation = text.notation
    names = {token.text for token in statement.tokens if token.kind == "name"}
    if notation.ranges == "range" and not names.isdisjoint([*RANGES, *_ELLIPSES, "-"]):
        _fold_ranges(statement)
    tokens = statement.tokens
    attached = _attached_postfixes(tokens)
    statement.pairs = _pairs(statement, attached, text)
    for place, token in enumerate(tokens[1:], 1):
        if token in attached or (notation.is_ebnf and _may_be_postfix(token)):
            statement.postfixes[token] = tokens[max(place - 3, 0) : place]
            token.kind = "name" if notation.postfix == "word" else "operator"
    for pair in statement.pairs:
        pair.meaning = _meaning(pair, notation)
        if pair.meaning:
            pair.opener.kind = pair.closer.kind = "operator"
            pair.opener.text = pair.meaning


def _meaning(pair: Pair, notation: Notation) -> str:
    mark = pair.opener.text
    setting = getattr(notation, _SETTING_OF[mark])
    if setting in ("word", "class") or (pair.nests and not notation.is_ebnf):
        return ""
    if mark == "[":
        return OPTIONAL
    if mark == "{":
        is_choice = setting == "choice" or (pair.has_bar and pair.is_repeated)
        return GROUP if is_choice else REPEATED
    if setting == "marked":
        return GROUP if pair.is_marked else ""
    if setting == "group" or pair.is_repeated:
        return GROUP
    return GROUP if setting == "optional" and pair.has_bar else OPTIONAL


def _may_be_postfix(token: Token) -> bool:
    return token.kind == "name" and bool(_POSTFIX.fullmatch(token.text))


def _attached_postfixes(tokens: list[Token]) -> set[Token]:
    """Those of `Adj* N`, `a*b*` and `(a|b)*c`, but neither of `T * F` nor of `T*F`."""
    found: set[Token] = set()
    for place in range(len(tokens) - 1, 0, -1):
        before, mark = tokens[place - 1], tokens[place]
        if (
            not _may_be_postfix(mark)
            or before.kind == "bar"
            or before.is_mark(*CLOSERS)
        ):
            continue
        if not (before.touches(mark) or mark.text in _ELLIPSES):
            continue
        after = tokens[place + 1 : place + 3]
        is_last = not after or not mark.touches(after[0]) or _ends_part(after[0])
        is_repeated = after and after[-1] in found and after[-1].text == mark.text
        if is_last or is_repeated or _follows_choice(tokens, place):
            found.add(mark)
    return found


def _ends_part(token: Token) -> bool:
    return token.kind in ("bar", "comma", "weight") or token.is_mark(*")]},;")


def _follows_choice(tokens: list[Token], place: int) -> bool:
    if not tokens[place - 1].is_mark(")"):
        return False
    before = reversed(tokens[max(place - _ENOUGH, 0) : place - 1])
    marks = [token.text for token in before if token.text in ("(", ")", "|")]
    return marks[:1] == ["|"] and "(" in marks


def _pairs(statement: Statement, attached: set[Token], text: RuleText) -> list[Pair]:
    pairs = []
    tokens = statement.tokens
    for first, last, has_bar in _matching_brackets(tokens):
        inside = tokens[first + 1 : min(last, first + _ENOUGH)]
        if not inside:
            continue
        before = (
            tokens[first - 1] if first and tokens[first - 1].kind != "bar" else None
        )
        is_first = before is None or before.is_mark(*CLOSERS)
        is_last, is_repeated = True, False
        for after in tokens[last + 1 : last + 2]:
            is_last = after.kind in ("bar", "weight") or after.is_mark(*")]}")
            is_spaced_postfix = text.notation.is_ebnf and after.is_mark(*"*+?")
            is_repeated = after in attached or is_spaced_postfix
        pair = Pair(
            opener=tokens[first],
            closer=tokens[last],
            inside=inside,
            before=before,
            has_bar=has_bar,
            is_whole=is_first and is_last,
            is_repeated=is_repeated,
            is_recursive=text.leads_back(inside, statement.lhs),
        )
        pairs.append(pair)
    return pairs


def _matching_brackets(tokens: list[Token]) -> list[tuple[int, int, bool]]:
    """Where each pair opens and closes, and whether it holds a bar of its own."""
    found = []
    opened: list[int] = []
    with_bars: set[int] = set()
    for place, token in enumerate(tokens):
        if token.kind == "bar" and opened:
            with_bars.add(opened[-1])
        elif token.is_mark(*CLOSERS):
            opened.append(place)
        elif opened and token.is_mark(CLOSERS[tokens[opened[-1]].text]):
            first = opened.pop()
            found.append((first, place, first in with_bars))
    return found


def _fold_ranges(statement: Statement) -> None:
    """`'a'..'z'`, `a | b | ... | z` and `0-9` each become one class."""
    tokens: list[Token] = []
    for token in statement.tokens:
        tokens.append(token)
        if token.is_mark(*RANGES):
            token.kind = "class"
            token.text = f"[{token.text}]"
        for length in 3, 5:
            if len(tokens) >= length and _is_range(tokens[-length:]):
                first = tokens[-length]
                first.kind = "class"
                first.text = rf"[\U{ord(first.text):08x}-\U{ord(token.text):08x}]"
                del tokens[1 - length :]
                break
    statement.tokens = tokens


def _is_range(run: list[Token]) -> bool:
    first, middle, last = run[0], run[len(run) // 2], run[-1]
    is_quoted = first.kind == last.kind == "word"
    if not (middle.is_mark(*_ELLIPSES) or (is_quoted and middle.is_mark("-"))):
        return False
    if len(run) == 5 and not run[1].kind == run[3].kind == "bar":
        return False
    if not (len(first.text) == len(last.text) == 1 and first.text < last.text):
        return False
    ends = first.text + last.text
    is_alike = ends.isdigit() or (ends.isalpha() and (ends.islower() or ends.isupper()))
    return is_quoted or (first.kind == last.kind == "name" and is_alike)
