"""Marks and numbers that may be words, or else part, end, weigh or comment on rules."""

import re
from collections import Counter
from itertools import groupby

from nltk_cky.notations import weights
from nltk_cky.notations.lines import NLTK_NAME
from nltk_cky.notations.rules.notation import NLTK
from nltk_cky.notations.rules.spacing import KEYWORD, is_wordy
from nltk_cky.notations.rules.statements import END_MARKS
from nltk_cky.notations.rules.tokens import RuleText, Token, Verdict
from nltk_cky.notations.source import Doubt, Doubts, Draft
from nltk_cky.notations.weights import ENCLOSED, LEADING, MARK, NUMBER

# For each mark, the setting that departs from the usual.
_COMMENTS = {"#": "none", "//": "hash", "--": "dashes", "%": "percent"}
_LIKE_PATTERN = re.compile(
    r"(?<![^\s|>=:])/"
    r"(?:[^\s/]{0,200}?[\[({\\*+?][^\s/]{0,200}/"  # with a mark of regular expressions
    r"|[\[\\]\S*)"  # or without its end
)
_TRAILING = rf"""{ENCLOSED}|(?:(?:{MARK})\s*|(?<![^\s'"])){NUMBER}"""
# By the setting that makes it a weight: a number, and the rest of its alternative.
_PLACES = {
    "last": re.compile(f"(?P<rest>.*?)(?P<number>{_TRAILING})"),
    "first": re.compile(f"(?P<number>{LEADING})(?P<rest>.*)"),
    "comment": re.compile(rf"(?P<rest>#)\s*(?P<number>{LEADING})(\s+[#/].*)?"),
}


def doubts(text: RuleText, draft: Draft) -> Doubts:
    yield from _numbers(text, draft)
    # A file that shows how it parts its alternatives has no second way.
    has_bars = any(token.source == "|" for _, token in text.tokens("bar"))
    repeats_lhs = len({each.lhs for each in text.statements}) < len(text.statements)
    has_lines = text.notation.arrow == "newline"
    may_be_bars = not (has_bars or repeats_lhs or has_lines)
    if not text.has_quotes or text.notation.comma == "bar":  # else it can only join
        yield from _commas(text, may_be_bars)
    yield from _slashes(text, may_be_bars)
    is_cut = text.notation.spaces != "between" and (text.cycles or text.is_unspaced)
    if text.notation.spaces == "bar" and (text.is_linguistic or not may_be_bars):
        yield Doubt(text.statements[0].line, 0, "a space is no bar", "spaces=none")
    elif may_be_bars and is_cut:  # as in `E -> E+T T`
        for left, right in text.neighbours():
            if not left.touches(right) and _lack_comma(left, right):
                yield right.doubt("this may be a new alternative", "spaces=bar", False)
    elif may_be_bars and len(text.statements) > 1:
        yield from _lists(text)
    yield from _indents(text, has_bars)
    if not has_lines:  # there, a `;` alone is an alternative
        yield from _ends(text)
    if text.notation.has_bare_words:
        yield from _comments(text)


def _commas(text: RuleText, may_be_bars: bool) -> Doubts:
    commas = [
        (statement, token)
        for statement, token in text.tokens("name", "comma", "bar", "symbol")
        if token.text == ","
        and (statement.arrow == "=" or token.line.text[token.start - 1] not in " \t>")
    ]
    gaps = sum(_lack_comma(*pair) for pair in text.neighbours()) if commas else 0
    for statement, comma in {id(pair[0]): pair for pair in commas[::-1]}.values():
        is_list, meanings = not statement.has("symbol"), ["word"]
        if may_be_bars and (is_list or gaps) and not statement.pairs:
            is_sure = text.is_unspaced or (is_list and len(commas) > 1)
            is_sure &= comma.line.text[comma.end : comma.end + 1] == " "
            meanings = ["bar"] if is_sure else ["word", "bar"]
        elif 2 * gaps < len(commas):
            is_sure = statement.arrow in ("=", "") or text.is_linguistic
            is_sure |= len(commas) > 3
            meanings = ["join"] if is_sure and not gaps else ["word", "join"]
        if meanings != [text.notation.comma]:
            message = "a comma may be a word, or stand between symbols or alternatives"
            rivals = ", ".join(f"comma={meaning}" for meaning in meanings)
            yield comma.doubt(message, rivals, text.notation.comma not in meanings)


def _lack_comma(left: Token, right: Token) -> bool:
    """Whether they are the end of one part and the beginning of the next."""
    return not any(
        token.kind in ("bar", "weight")
        or token.source == ","
        or (token.kind == "operator" and (token.text in "([{") == (token is left))
        for token in (left, right)
    )


def _lists(text: RuleText) -> Doubts:
    """With no bars, `N -> owl cat dog` and `A -> a ; b` may have alternatives."""
    for statement, tokens in text.alternatives():
        if tokens[2:] and not any(t.kind in ("symbol", "operator") for t in tokens):
            is_tag = text.is_linguistic and statement.lhs[-1] != "P"
            are_words = is_tag and all(token.source.isalpha() for token in tokens)
            is_iso = statement.is_bnf and (statement.has_end or len(tokens[0].text) < 3)
            are_words |= tokens[1].kind == "comma" and not is_iso
            if are_words or tokens[1].is_mark("or", *";!+^\\"):
                yield tokens[1].doubt("these may be alternatives. Use |", "bars=two")


def _slashes(text: RuleText, may_be_bars: bool) -> Doubts:
    def holds_symbol(written: str) -> bool:
        return not text.defined.isdisjoint(re.split(r"[\s/|()]", written))

    for statement, token in text.tokens("name", "bar", "pattern"):
        if "/" not in token.text:
            continue
        like_pattern = _LIKE_PATTERN.match(token.line.text, token.start)
        if re.fullmatch(r"/\w+/", token.text):  # a phoneme, say
            verdict: Verdict = text.has_quotes or None
            yield from text.judge(token, "plain or a pattern", "slash=pattern", verdict)
        elif token.kind == "pattern":
            divides = " | " in token.text or holds_symbol(token.text)
            verdict = divides and text.notation.has_bare_words
            yield from text.judge(token, "a pattern or words", "slash=word", verdict)
        elif like_pattern and not holds_symbol(like_pattern[0]):
            message = "expected a pattern with space around it, or a word in quotes"
            yield token.doubt(message, "slash=marked")
        else:
            ends = statement.tokens[0].source[:1], statement.tokens[-1].source[-1:]
            is_between = "/" not in ends and (statement.tokens[2:] or token.text[2:])
            verdict = may_be_bars and bool(is_between) and (text.has_quotes or None)
            yield from text.judge(token, "a word or a bar", "slash=bar", verdict)


def _indents(text: RuleText, has_bars: bool) -> Doubts:
    """The manuals of C give a left side alone, and then an alternative on each line."""
    for statement in filter(lambda each: each.indented, text.statements):
        has_marks = statement.has("operator") or statement.has_end
        has_marks |= any(token.source == "|" for token in statement.tokens)
        goes_on = has_marks or (has_bars and len(statement.indented) == 1)
        goes_on &= statement.has("symbol") or not text.is_linguistic
        verdict = False if goes_on else statement.line.text.endswith(":") or None
        place = Token("name", "", statement.indented[0], 0, 0)
        ways = "more of the last alternative, or a new one"
        yield from text.judge(place, ways, "indent=bar", verdict)


def _ends(text: RuleText) -> Doubts:
    """The `;` or `.` that ends each rule, and not the word that ends a few."""
    statements, total = text.statements, len(text.statements)
    lasts = [token for each in statements for token in each.alternatives()[-1][-1:]]
    counts = Counter(token.text[-1] for token in lasts if token.kind == "name")
    counts[END_MARKS.get(text.notation.end, "")] = sum(s.has_end for s in statements)
    for value, mark in END_MARKS.items():
        count, last = counts[mark], statements[-1].last_line
        # One rule may go without: the last, or in a longer file any.
        fewest = 6 if last.text[-1] == mark else 1 if mark == "," else 3
        verdict: Verdict = None if 2 * count > total else False
        if count and (not text.notation.has_bare_words or last.text == mark):
            verdict = True
        elif total == count == 1 and not statements[0].is_bnf:
            may_end = statements[0].has("bar") and f"{mark} |" not in last.text
            verdict = None if mark == ";" or may_end else False
        elif count == total or count == total - 1 >= fewest:
            verdict = True
        line = next((s.line for s in statements if s.line.text[-1:] == mark), last)
        place = Token("name", mark, line, len(line.text) - 1, len(line.text))
        yield from text.judge(place, "a word, or end the rule", f"end={value}", verdict)


def _comments(text: RuleText) -> Doubts:
    """Among bare words, `S -> a # S` may hold no comment, and `S -> a -- why` one."""
    are_usual = len(text.statements) > 1 and all(s.comments for s in text.statements)
    for statement in text.statements:
        marks = [token for token in statement.tokens if token.is_mark(*_COMMENTS)]
        if not (text.has_quotes or statement.has("weight")):
            ended = statement.last_line if statement.has_end else None
            marks += [token for token in statement.comments if token.line is not ended]
        for token in marks:
            mark = next(filter(token.text.startswith, _COMMENTS))
            rest = token.line.text[token.start + len(mark) : token.start + 200]
            names = set(re.findall(r"<[\w-]+>|[^\W\d][\w'-]+", rest))
            prose = [n for n in names - text.defined if not KEYWORD.fullmatch(n)]
            is_prose = len(prose) > 1 or (mark in "#//" and any(map(is_wordy, prose)))
            verdict: Verdict = None if prose or (rest and mark == "#") else False
            verdict = None if mark == "//" and rest.strip().isdigit() else verdict
            is_first = token.line.text[: token.start].rstrip()[-1:] in "|>=:→"
            # `#include <File>` and `-- open Expr` are none, as a whole alternative.
            is_code = rest[:1].isalpha() or not text.defined.isdisjoint(names)
            is_prose &= "|" not in rest and not (is_code and is_first)
            verdict = True if are_usual or is_prose else verdict
            is_so = token.kind == "comment"
            value = "usual" if is_so == (mark in ("--", "%")) else _COMMENTS[mark]
            ways = "words or a comment"
            yield from token.judge(ways, f"comments={value}", verdict, is_so)


def _numbers(text: RuleText, draft: Draft) -> Doubts:
    """They may be weights, or words as in `Digit -> 0 | 1`."""
    parts = []  # the alternatives, but for those whose weight leaves no doubt
    for statement in text.statements:
        for is_bar, run in groupby(statement.tokens, lambda token: token.kind == "bar"):
            tokens = list(run)
            is_sure = text.notation.numbers == "word" and tokens[-1].kind == "weight"
            parts += [] if is_bar or is_sure else [tokens]
    comments = [[token] for _, token in text.tokens("weight") if token.text[0] == "#"]
    comments += [[token] for each in text.statements for token in each.comments]
    has_all = all(rule.weight is not None for rule in draft.rules)
    for place, pattern in _PLACES.items():
        own = comments if place == "comment" else parts
        if has_all and place != text.notation.numbers:
            continue
        found = {each[-1]: m for each in own if (m := _number(each, pattern))}
        names = (re.fullmatch(NLTK_NAME, match["number"]) for match in found.values())
        if text.notation == NLTK and own is parts and all(names):
            continue  # they are symbols, as `2/3` is in NLTK
        for token in sorted(found, key=lambda token: not found[token]["rest"])[:1]:
            ways = f"{'a comment' if own is comments else 'a word'} or a weight"
            verdict = _are_weights(list(found.values()), len(parts), text)
            yield from text.judge(token, ways, f"numbers={place}", verdict)


def _number(tokens: list[Token], pattern: re.Pattern[str]) -> re.Match[str] | None:
    first, last = tokens[0], tokens[-1]
    start = max(first.start if first.line is last.line else 0, last.end - 200)
    source = last.line.text[start : last.end]
    end = first if pattern is _PLACES["first"] else last
    may_be = end.kind not in ("class", "pattern", "symbol") and re.search(r"\d", source)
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
        found = zip(rests, digits, values, strict=True)
        return any(r and not d.isdigit() and 0 < v <= 1 for r, d, v in found) and None
    if rests[0] == "#" and are_whole:
        return False if len(numbers) < 3 or weights.is_numbering(digits) else None
    follow_symbols = not text.defined.isdisjoint([*re.split(r"[\s:;,]", rest), *rest])
    if not are_whole or text.has_quotes:
        return text.has_quotes or follow_symbols or max(values) <= 1 or rests[0] == "#"
    if len(text.defined) > 1 and len(numbers) == total and not {*written} & {*digits}:
        return True
    is_any_alone = any(m[0].isdigit() for m in numbers)
    are_bits = max(values) <= 1 and (is_any_alone or re.search(r"\b\d", rest))
    is_list = is_any_alone and (len(numbers) < total or min(text.defined).isdigit())
    return False if are_bits or is_list or not text.has("symbol") else None
