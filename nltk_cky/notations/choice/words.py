"""Suspect words: bare ones that hold a symbol, or the marks of another notation."""

import re
from collections.abc import Iterator
from itertools import pairwise

from nltk.grammar import Nonterminal

from nltk_cky.notations.choice.leaning import Choice, Leaning
from nltk_cky.notations.rules.spacing import (
    CAPITAL,
    SLASHED,
    Cutter,
    is_english,
    is_word_or_keyword,
    is_wordy,
)
from nltk_cky.notations.rules.tokens import RuleText, Token
from nltk_cky.notations.source import BareWord, Doubt, Draft, Level

# What a word may hold, and the changes of notation that would make use of it.
_MARKS = [
    ("a bracket", r"^(?=.*\w).*[(){}]", "spaces=symbols"),
    ("a comma", r"[^\W\d],|,[^\W\d]", "comma=join comma=bar spaces=symbols"),
    ("a slash", r"[^\W\d]/|/[^\W\d]", "slash=bar spaces=symbols"),
    ("a backslash", r"\\", "quotes=plain"),
    ("dots", r"\.\.|…", "postfix=attached"),
    ("a semicolon", r"\w;$", "spaces=symbols"),
    ("two dashes", r"^--\w", "comments=dashes"),
    ("an arrow", r"\w->|->\w", "numbers=last"),
]
_WHOLE = re.compile(rf"{SLASHED.pattern}|\d+\.\d+(e-\d+)?")
_INNER_CAPITAL = re.compile(r"(?<=[a-z])[A-Z]")
_RUNS = Choice("several words", "spaces=none", "spaces=symbols", "one word")
_SLASHES = Choice("a pattern", "slash=pattern", "slash=marked")


def doubts(draft: Draft, text: RuleText) -> Iterator[Doubt]:
    english = {word.text for word in draft.bare_words if is_english(word.text)}
    has_english = len(english) > 1
    yield from suspect_words(draft, has_english)
    if text.notation.has_bare_words:
        yield from _slashed(text)
    if text.notation.spaces != "between":
        yield from _cuts(text, has_english)
        yield from _idle_cuts(text)
        yield from _angles_as_words(text)
    if text.is_unspaced:
        yield from _missing_cuts(text, has_english)
    if text.notes:
        yield from _unlisted(text)


def suspect_words(draft: Draft, has_english: bool) -> Iterator[Doubt]:
    if not draft.bare_words:
        return
    defined = {str(rule.lhs) for rule in draft.rules + draft.lexicon}
    parts = {part for rule in draft.rules for part in rule.rhs}
    used = {str(part) for part in parts if isinstance(part, Nonterminal)}
    unused = defined - used - {str(draft.start or draft.rules[0].lhs)}
    lone_words = [(word.lhs, word.text) for word in draft.bare_words if word.is_alone]
    cutter = Cutter(defined, lone_words)
    for word in dict.fromkeys(draft.bare_words):
        if is_wordy(word.text) or word.text in defined or _WHOLE.fullmatch(word.text):
            continue
        if word.is_alone and cutter.is_entry(word.lhs, word.text):
            continue
        yield from _held_symbols(word, cutter, unused, has_english)
        for name, marks, changes in _MARKS:
            if re.search(marks, word.text):
                yield _holding(word, name, Level.UNLIKELY, changes)


def _held_symbols(
    word: BareWord, cutter: Cutter, unused: set[str], has_english: bool
) -> Iterator[Doubt]:
    text = word.text
    if text[0] + text[-1] == "<>" and text[1:-1] in cutter.defined:
        yield _holding(word, f"the symbol {text[1:-1]}", Level.DOUBT, "")
    elif symbols := cutter.symbols_in(text):
        # `A1` may be a label that lacks its rules, and `An` may be English.
        may_be_label = re.fullmatch(r"[A-Z]\d+", text)
        may_be_english = has_english and text.isalpha() and text.istitle()
        level = Level.DOUBT if may_be_label or may_be_english else Level.SUSPECT
        yield _holding(word, f"the symbol {symbols[0]}", level, "spaces=symbols")
    elif text.isupper() and not is_word_or_keyword(text.lower()):
        capitals = list(cutter.letters(text))  # some of which have no rule
        symbols = [capital for capital in capitals if capital in cutter.defined]
        is_needed = not unused.isdisjoint(symbols)
        if is_needed or 2 * len(symbols) >= len(capitals):
            level = Level.SUSPECT if is_needed else Level.DOUBT
            yield _holding(word, f"the symbol {symbols[0]}", level, "spaces=none")


def _holding(word: BareWord, what: str, level: Level, changes: str) -> Doubt:
    message = f"{word.text} is read as a word, though it holds {what}."
    return word.line.doubt(level, message, *changes.split())


def _slashed(text: RuleText) -> Iterator[Doubt]:
    """`/a/` is a phoneme or a pattern. `/[ab]/` can only be a pattern."""
    for _, token in text.tokens("name", "pattern"):
        if re.fullmatch(r"/\w+/", token.text):
            is_pattern = token.kind == "pattern"
            leaning = Leaning.MARK if text.has_quotes else Leaning.RATHER_WORD
            yield from _SLASHES.weigh(token, leaning, is_pattern)


def _cuts(text: RuleText, has_english: bool) -> Iterator[Doubt]:
    """Those who write `aSb` leave out the spaces everywhere, and use no English."""
    frees_symbols = any(
        left.is_cut_from(right) and "symbol" in (left.kind, right.kind)
        for left, right in text.neighbours()
    )
    for _, tokens in text.alternatives():
        cuts = [(a, b) for a, b in pairwise(tokens) if a.is_cut_from(b)]
        within_words = [(a, b) for a, b in cuts if a.shares_word_with(b)]
        if not cuts:
            continue
        left, right = (within_words or cuts)[0]
        name = left.text + right.text
        if not within_words:
            is_odd = not frees_symbols and not text.listed_words
        elif any(token.kind == "symbol" for cut in within_words for token in cut):
            has_spaces = any(_are_spaced(*pair) for pair in pairwise(tokens))
            is_odd = has_spaces or (has_english and name.istitle())
        else:
            is_odd = False
            yield from _RUNS.weigh(left, _leaning_of_runs(has_english), True, name)
        if is_odd:
            message = f"{name} is read as two parts."
            yield left.doubt(Level.UNLIKELY, message, "spaces=between")


def _idle_cuts(text: RuleText) -> Iterator[Doubt]:
    """To cut `IDENT` or `KW_if` only makes up symbols that have no rule."""
    cuts = [(a, b) for a, b in text.neighbours() if a.shares_word_with(b)]
    symbols = {token.text for cut in cuts for token in cut if token.kind == "symbol"}
    made_up = symbols - text.defined
    if len(made_up) <= 2 * len(symbols & text.defined):
        return  # as in an exercise on useless symbols
    for left, right in cuts:
        if left.text in made_up and right.text not in text.defined:
            message = f"{left.text} is cut from a name, though it has no rule."
            yield left.doubt(Level.UNLIKELY, message, "spaces=between")


def _angles_as_words(text: RuleText) -> Iterator[Doubt]:
    """Angles round every symbol, as in `S -> <A><B>`, may only mark it as one."""
    symbols = [token for _, token in text.tokens("symbol")]
    if symbols and all(map(_is_in_angles, symbols)):
        name = symbols[0].text
        yield symbols[0].doubt(
            Level.DOUBT,
            f"the angles of <{name}> are read as words. If they are part of the "
            "symbol, write them before its arrow too.",
        )


def _is_in_angles(token: Token) -> bool:
    return token.line.text[token.start - 1 : token.end + 1] == f"<{token.text}>"


def _leaning_of_runs(has_english: bool) -> Leaning:
    return Leaning.RATHER_WORD if has_english else Leaning.MARK


def _are_spaced(left: Token, right: Token) -> bool:
    texts = left.text, right.text
    are_letters = all(text.isalnum() and not is_wordy(text) for text in texts)
    return are_letters and not left.touches(right)


def _missing_cuts(text: RuleText, has_english: bool) -> Iterator[Doubt]:
    """Beside `aSb`, `ab` is two words, and `S1` may be `S` and `1`."""
    words = text.texts("name")
    for _, token in text.tokens("name"):
        word = token.text
        is_run = len(word) > 1 and word.isalnum() and not is_word_or_keyword(word)
        is_whole = text.notation.spaces == "symbols" and word not in text.listed_words
        if is_whole and (is_run or CAPITAL.fullmatch(word)):
            yield from _RUNS.weigh(token, _leaning_of_runs(has_english), False)
        elif held := text.defined.intersection(_INNER_CAPITAL.findall(word)):
            yield token.doubt(
                Level.DOUBT,
                f"{word} is read as one word. If the symbol {min(held)} is meant, put "
                "spaces around it.",
            )
    for _, token in text.tokens("symbol"):
        symbol, digit = token.text[:-1], token.text[-1]
        if symbol in text.defined and digit.isdigit() and digit in words:
            yield token.doubt(
                Level.DOUBT,
                f"{token.text} is read as one symbol. If {symbol} and then {digit} is "
                "meant, put a space between them.",
            )


def _unlisted(text: RuleText) -> Iterator[Doubt]:
    if not text.listed_words:  # yet `a b` may list the words of `S -> ab`
        line, _ = text.notes[0]
        yield line.doubt(Level.HINT, "no words are listed.", "spaces=none")
        return
    for _, token in text.tokens("name"):
        if token.text not in text.listed_words:
            message = f"{token.text} is read as a word, though it is not listed as one."
            yield token.doubt(Level.DOUBT, message, "spaces=none")
