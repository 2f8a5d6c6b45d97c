"""Doubts about quotation marks, and about the names that go without them."""

import re
from collections.abc import Iterator

from nltk_cky.grammar.spelling import shape_of
from nltk_cky.notations.choice.leaning import Choice, Leaning
from nltk_cky.notations.lines import NLTK_NAME
from nltk_cky.notations.rules.tokens import RuleText, Statement, Token
from nltk_cky.notations.source import Doubt, Level

_NAMES = Choice("a symbol without a rule", "names=symbols", "names=words")
_BACKSLASH = Choice("an escape", "quotes=escapes", "quotes=plain", "it stands")
_DOUBLED = Choice("one word", "quotes=doubled", "quotes=plain", "two words")
_APOSTROPHE = re.compile(
    r"([a-z]{2}|I[a-z]?|[A-Z][a-z])''(s|t|d|m|ll|re|ve)'|'[odlODL]''\w\w"
)
_CLITIC = re.compile(r"'(s|ll|re|ve|d|m|em|\d\ds?)?|''|\"", re.IGNORECASE)


def doubts(text: RuleText) -> Iterator[Doubt]:
    if text.notation.quotes == "none":
        yield from _quotes_as_letters(text)
    elif text.has_quotes:
        yield from _names_among_quotes(text)
    yield from _backslashes(text)
    yield from _wrongly_paired(text)
    if text.notation.quotes == "doubled":
        yield from _doubled_quotes(text)
    for _, token in text.tokens("word"):
        if not token.text:
            yield token.doubt(
                Level.DOUBT,
                "'' is read as a word with no letters, as in NLTK. For the empty "
                "string, write ε or nothing.",
                "empty=marks",
            )
    for _, token in text.tokens("prose"):
        message = f"{token.text} is prose, so it matches nothing. Write a /pattern/."
        yield token.doubt(Level.DOUBT, message)


def _backslashes(text: RuleText) -> Iterator[Doubt]:
    """NLTK has no escapes, and EBNF mostly has."""
    # Labels such as PRP$ come from Python's print, which doubles each backslash.
    is_printed = not all(re.fullmatch(NLTK_NAME, name) for name in text.defined)
    is_escape = text.notation.quotes == "escapes"
    for statement, token in text.tokens("word"):
        if not (escape := re.search(r"\\[\\nrtxu]", token.source)):
            continue
        if statement.is_bnf or statement.pairs or statement.postfixes:
            leaning = Leaning.MARK
        elif is_printed and escape[0] == "\\\\":
            leaning = Leaning.MARK if "\\/" in token.text else Leaning.RATHER_MARK
        else:
            leaning = Leaning.WORD
        yield from _BACKSLASH.weigh(token, leaning, is_escape, escape[0])


def _wrongly_paired(text: RuleText) -> Iterator[Doubt]:
    """Such quotes leave letters, or more quotes, right behind them."""
    is_bnf = text.statements[0].is_bnf
    for left, right in text.neighbours():
        if left.kind not in ("word", "empty") or not left.touches(right):
            continue
        quote = left.source[-1]
        is_doubled = is_bnf and right.source.startswith(quote)
        has_letters = right.kind == "name" and right.text[0].isalpha()
        if is_doubled and left.text and right.text:
            yield from _weigh_doubled(left, left.source + right.source, False)
        elif quote in "'\"" and (is_doubled or has_letters):
            message = f"{left.source} is read as one word."
            changes = "quotes=doubled", "quotes=escapes", "quotes=none"
            yield left.doubt(Level.SUSPECT, message, *changes)


def _doubled_quotes(text: RuleText) -> Iterator[Doubt]:
    for _, token in text.tokens("word"):
        if re.fullmatch(r"""(['"])[^'"]+\1\1[^'"].*""", token.source):
            yield from _weigh_doubled(token, token.source, True)


def _weigh_doubled(token: Token, written: str, is_one_word: bool) -> Iterator[Doubt]:
    """`'o''clock'` is one word, and `'if''('` is two."""
    leaning = Leaning.MARK if _APOSTROPHE.search(written) else Leaning.WORD
    if '""' in written and " " in written:  # as in "say ""hello"" twice"
        leaning = Leaning.RATHER_MARK
    return _DOUBLED.weigh(token, leaning, is_one_word, written)


def _quotes_as_letters(text: RuleText) -> Iterator[Doubt]:
    """They can be that only among bare words, as in `Pos -> 's | 'll`."""
    is_bare = sum(token.text.isalpha() for _, token in text.tokens("name")) > 2
    for _, token in text.tokens("name"):
        opens = token.text[0] in "'\"‘“"
        closes = re.search(r"""(['"]).+\1""", token.text)
        if closes or (opens and not is_bare) or not text.notation.has_bare_words:
            message = "expected a closing quote for this word"
            yield token.doubt(Level.WRONG, message, "quotes=plain")
        elif opens and not _CLITIC.fullmatch(token.text):
            message = f"{token.text} is read as a word."
            yield token.doubt(Level.DOUBT, message, "quotes=plain")


def _names_among_quotes(text: RuleText) -> Iterator[Doubt]:
    """A name without a rule is a symbol or a word, whichever it looks like."""
    shapes = set(map(shape_of, text.defined))
    in_angles = shapes == {"angles"}  # then words need no quotes to stand out
    quoted = text.texts("word")
    has_operators = text.has("operator", "comma")
    is_symbol = not text.notation.has_bare_words
    for statement, token in text.tokens("name"):
        if re.search(r"\w", token.text):
            leaning = _leaning_of_name(token, statement, shapes)
            yield from _NAMES.weigh(token, leaning, is_symbol)
            continue
        is_stray = not in_angles and _is_stray(token, has_operators or statement.is_bnf)
        if is_symbol or is_stray or token.text == "?":
            message = "expected a symbol or a word in quotes"
            yield token.doubt(Level.WRONG, message, "names=words")
        elif not in_angles or token.text in quoted:
            message = f"{token.text} is read as a word, though it has no quotes."
            yield token.doubt(Level.UNLIKELY, message, "names=words")


def _leaning_of_name(name: Token, statement: Statement, shapes: set[str]) -> Leaning:
    if shape_of(name.text) in shapes:
        return Leaning.MARK
    if shapes == {"angles"}:
        return Leaning.WORD
    return Leaning.RATHER_WORD if statement.is_bnf else Leaning.RATHER_MARK


def _is_stray(mark: Token, is_ebnf: bool) -> bool:
    """Whether it is rather a slip, or an operator that we lack, than a word."""
    around = mark.line.text[mark.start - 1 : mark.end + 1]
    is_operator = is_ebnf and re.search(r"[][(){}*+?-]", mark.text)
    return bool(is_operator or re.search("['\"]", around))
