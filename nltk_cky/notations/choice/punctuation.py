"""Doubts about marks that may be words: commas, slashes, final marks and comments."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from nltk_cky.notations.choice.leaning import Choice, Leaning
from nltk_cky.notations.rules.spacing import KEYWORD, is_english
from nltk_cky.notations.rules.statements import END_MARKS
from nltk_cky.notations.rules.tokens import RuleText, Statement, Token
from nltk_cky.notations.source import Doubt, Level

_JOINING = Choice("a separator, as commas are in EBNF", "comma=join", "comma=word")
_LISTING = Choice("a bar, as commas are in a list", "comma=bar", "comma=word")
_SLASH = Choice("a bar", "slash=bar", "slash=word")
_PATTERN = Choice("a pattern", "slash=marked", "slash=word")
_COMMENTS = {
    "#": Choice("a comment", "comments=usual", "comments=none"),
    "//": Choice("a comment", "comments=usual", "comments=hash"),
    "--": Choice("a comment", "comments=dashes", "comments=usual"),
    "%": Choice("a comment", "comments=percent", "comments=usual"),
}
_INDENT = Choice("a new alternative", "indent=bar", "indent=join", "more of the last")
_LIKE_PATTERN = re.compile(
    r"(?<![^\s|>=:])/"
    r"(?:[^\s/]{0,200}?[\[({\\*+?][^\s/]{0,200}/"  # with a mark of regular expressions
    r"|[\[\\]\S*)"  # or without its end
)
_ENOUGH = 50  # tokens to judge by


def doubts(text: RuleText) -> Iterator[Doubt]:
    yield from _commas(text)
    yield from _patterns(text)
    yield from _slashes(text)
    yield from _indents(text)
    if text.notation.arrow != "newline":  # there, a `;` alone is an alternative
        yield from _ends(text)
    if text.notation.has_bare_words:
        yield from _comments(text)


def _commas(text: RuleText) -> Iterator[Doubt]:
    commas = [
        (statement, token)
        for statement, token in text.tokens("name", "comma", "bar", "symbol")
        if token.text == "," and (token.kind != "symbol" or _is_tight(token))
    ]
    if not commas:
        return
    unjoined = [token for each in text.statements for token in _unjoined(each)]
    if text.notation.comma == "join":
        # Among quotes, commas cannot be words, however many are missing.
        most = 1 if text.has_quotes else len(unjoined)
        for token in unjoined[:most]:
            yield token.doubt(Level.DOUBT, "a comma is missing here.", "comma=word")
    first_commas = {id(pair[0]): pair for pair in reversed(commas)}
    for statement, comma in first_commas.values():
        parts_all = (
            _is_tight(comma) and not text.has_quotes and not _unjoined(statement)
        )
        is_phrase = statement.has("symbol") or not statement.arrow
        if comma.kind == "bar" or (parts_all and not is_phrase):
            leaning = Leaning.RATHER_WORD if is_phrase else Leaning.RATHER_MARK
            yield from _LISTING.weigh(comma, leaning, comma.kind == "bar")
        elif not text.has_quotes:  # among quotes, a comma can only join
            is_customary = statement.arrow in ("=", "") or text.is_linguistic
            if not unjoined and (is_customary or len(commas) > 3):
                leaning = Leaning.MARK
            elif parts_all and not (unjoined and _makes_list(statement, text)):
                leaning = Leaning.RATHER_WORD
            else:
                leaning = Leaning.WORD
            yield from _JOINING.weigh(comma, leaning, comma.kind == "comma")


def _is_tight(comma: Token) -> bool:
    return comma.start > 0 and comma.line.text[comma.start - 1] not in " \t>"


def _unjoined(statement: Statement) -> list[Token]:
    """The parts that follow another with no comma between."""

    def is_edge(token: Token, opens: bool) -> bool:
        if token.kind == "operator":
            return (token.text in "([{") == opens
        return token.kind not in ("bar", "weight") and token.source != ","

    return [
        right
        for left, right in pairwise(statement.tokens)
        if is_edge(left, opens=False) and is_edge(right, opens=True)
    ]


def _makes_list(statement: Statement, text: RuleText) -> bool:
    """`L -> L, x | x` is the usual way to a list that has commas in it."""
    return all(
        len(tokens) < 2 or (len(tokens) < 4 and text.leads_back(tokens, statement.lhs))
        for tokens in statement.alternatives()
    )


def _patterns(text: RuleText) -> Iterator[Doubt]:
    """What looks like one is no run of words, or a bad pattern would pass for that."""

    def holds_symbol(written: str) -> bool:
        return not text.defined.isdisjoint(re.split(r"[\s/|()]", written))

    for _, token in text.tokens("name", "bar", "pattern"):
        if token.kind != "pattern":
            found = _LIKE_PATTERN.match(token.line.text, token.start)
            if found and not holds_symbol(found[0]):
                message = "expected a pattern with space around it, or a word in quotes"
                yield token.doubt(Level.WRONG, message, "slash=marked")
        elif text.notation.has_bare_words and (
            " | " in token.text or holds_symbol(token.text)
        ):
            yield from _PATTERN.weigh(token, Leaning.WORD, True)


def _slashes(text: RuleText) -> Iterator[Doubt]:
    """Where a symbol has only one alternative, slashes may be its bars."""
    statement_counts = Counter(statement.lhs for statement in text.statements)
    for statement, token in text.tokens("name", "bar"):
        if token.text != "/":
            continue
        tokens = statement.tokens[:_ENOUGH]
        has_real_bar = any(t.kind == "bar" and t.text != "/" for t in tokens)
        is_recursive = text.leads_back(tokens, statement.lhs)
        if has_real_bar or statement_counts[statement.lhs] > 1 or len(tokens) < 3:
            leaning = Leaning.WORD
        elif text.has_quotes:
            leaning = Leaning.MARK
        elif text.is_linguistic or text.is_unspaced or is_recursive:
            leaning = Leaning.RATHER_MARK
        else:
            leaning = Leaning.RATHER_WORD
        yield from _SLASH.weigh(token, leaning, token.kind == "bar")


def _indents(text: RuleText) -> Iterator[Doubt]:
    """The manuals of C give a left side alone, and then an alternative on each line."""
    indented = [each for each in text.statements if each.indented]
    if not indented:
        return
    has_real_bars = any(token.source == "|" for _, token in text.tokens("bar"))
    below_head = [each for each in indented if each.line.text.endswith(":")]
    is_bar = text.notation.indent == "bar"
    for statement in indented:
        has_marks = statement.has("operator") or (statement.has("bar") and not is_bar)
        if below_head and not has_real_bars and not text.has("operator"):
            leaning = Leaning.MARK if len(below_head) > 1 else Leaning.RATHER_MARK
        elif len(statement.indented) > 1 and not has_marks:
            leaning = Leaning.RATHER_WORD
        else:
            leaning = Leaning.WORD
        place = Token("name", "", statement.indented[0], 0, 0)
        yield from _INDENT.weigh(place, leaning, is_bar, "this line")


def _ends(text: RuleText) -> Iterator[Doubt]:
    """The `;` or `.` that ends each rule, and not the word that ends a few."""
    statements = text.statements
    lasts = [token for each in statements for token in each.tokens[-1:]]
    final_marks = Counter(token.text[-1] for token in lasts if token.kind == "name")
    for value, mark in END_MARKS.items():
        is_end = text.notation.end == value
        count = (
            sum(each.has_end for each in statements) if is_end else final_marks[mark]
        )
        place = Token("name", mark, statements[0].line, 0, 0)
        choice = Choice("the end of a rule", f"end={value}", "end=none")
        leaning = _leaning_of_end(mark, count, text)
        if count == 1 and text.statements[-1].last_line.text == mark:
            leaning = Leaning.MARK  # on a line of its own, it ends the grammar
        yield from choice.weigh(place, leaning, is_end, f"a final {mark}")


def _leaning_of_end(mark: str, count: int, text: RuleText) -> Leaning:
    total = len(text.statements)
    if total == count == 1 and not (text.has_quotes or text.statements[0].is_bnf):
        return Leaning.RATHER_MARK if mark == ";" else Leaning.WORD
    # The last rule may go without.
    is_on_all = count == total or 2 < count == total - 1
    if is_on_all or (count and text.has_quotes):
        return Leaning.MARK
    if mark == "," and count == total - 1 > 0:  # as in a set of rules
        return Leaning.RATHER_MARK
    return Leaning.RATHER_WORD if 2 * count > total else Leaning.WORD


def _comments(text: RuleText) -> Iterator[Doubt]:
    """Among bare words, `S -> a # S` may hold no comment, and `S -> a -- why` one."""
    known = text.defined | text.texts("name")
    for statement in text.statements:
        for token in statement.tokens:
            if token.is_mark(*_COMMENTS):
                _, *rest = _fields_from(token)
                symbols = sum(part in text.defined or part == "|" for part in rest)
                is_prose = sum(map(is_english, rest)) > symbols
                if is_prose or (token.text == "#" and rest):
                    leaning = Leaning.MARK if is_prose else Leaning.RATHER_MARK
                    name = f"what begins with {token.text}"
                    yield from _COMMENTS[token.text].weigh(token, leaning, False, name)
        has_weight = any(token.kind == "weight" for token in statement.tokens[-1:])
        if not has_weight and not text.has_quotes:
            for comment in statement.comments:
                mark = next(filter(comment.text.startswith, _COMMENTS))
                leaning = _leaning_of_comment(comment, mark, statement, known)
                name = f"what begins with {mark}"
                yield from _COMMENTS[mark].weigh(comment, leaning, True, name)


def _leaning_of_comment(
    comment: Token, mark: str, statement: Statement, known: set[str]
) -> Leaning:
    first, *rest = _fields_from(comment)
    if not rest:  # `#why` is one, unless nothing comes before it
        is_remark = first == "#" or (first != mark and statement.tokens)
        return Leaning.MARK if is_remark else Leaning.WORD
    if "|" in rest or all(part in known or KEYWORD.fullmatch(part) for part in rest):
        return Leaning.RATHER_MARK if first == "#" else Leaning.WORD
    return Leaning.MARK


def _fields_from(token: Token) -> list[str]:
    return token.line.text[token.start : token.start + 200].split()
