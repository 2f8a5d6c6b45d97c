"""Doubts about `*`, `+`, `?` and dots: `Adj* N` repeats, and `T * F` multiplies."""

import re
from collections.abc import Iterator

from nltk_cky.notations.choice.leaning import Choice, Leaning
from nltk_cky.notations.rules.tokens import RuleText, Token
from nltk_cky.notations.source import Doubt, Level

_POSTFIX = Choice(
    "an operator", "postfix=attached", "postfix=word", "a word, and not as in ebnf"
)
_NEXT_PART = re.compile(r"""\s*([\w<'"][\w>-]*)""")
_ALTERNATIVE_END = re.compile(r"\s*($|\|)")


def doubts(text: RuleText) -> Iterator[Doubt]:
    if text.notation.is_ebnf:
        yield from _infixes(text)
        return
    for statement in text.statements:
        for mark, before in statement.postfixes.items():
            leaning = _leaning(mark, before, statement.lhs, text)
            name = f"the {mark.text} after {before[-1].source}"
            yield from _POSTFIX.weigh(mark, leaning, mark.kind == "operator", name)


def _leaning(mark: Token, before: list[Token], lhs: str, text: RuleText) -> Leaning:
    """Where words need no quotes."""
    if mark.text in ("...", "…"):
        return Leaning.RATHER_MARK
    while any(token.kind == "bar" for token in before):
        before = before[1:]
    follows_own_symbol = all(token.text == lhs for token in before)
    if follows_own_symbol and _ALTERNATIVE_END.match(mark.line.text, mark.end):
        return Leaning.WORD  # `R -> R*` and `S -> SS+`
    last = before[-1]
    if re.search(rf"(?<!\S){re.escape(mark.text + last.source)}$", _lead_up(mark)):
        return Leaning.RATHER_WORD  # `*V*` marks a head
    follows_word = last.kind == "name" and not last.is_mark(*")]}")
    if follows_word and not last.text[-1].isalnum():
        return Leaning.WORD
    # `you?` may be a question, and `aB+` is from a course in which + is a word.
    may_end_word = follows_word and mark.text in "+?" and len(last.text) > 1
    return Leaning.RATHER_WORD if may_end_word or text.is_unspaced else Leaning.MARK


def _lead_up(mark: Token) -> str:
    return mark.line.text[max(mark.start - 100, 0) : mark.start]


def _infixes(text: RuleText) -> Iterator[Doubt]:
    """In `E -> E + E | 'x'`, the plus may only lack its quotes."""
    unquoted = {"+", "*"} - text.texts("word")
    is_only_operator = len(list(text.tokens("operator", "class", "comma"))) == 1
    for _, mark in text.tokens("operator"):
        line = mark.line.text
        if mark.text in unquoted and (following := _NEXT_PART.match(line, mark.end)):
            is_midway = (line[mark.start - 1] == " ") == (line[mark.end] == " ")
            if is_midway and (is_only_operator or following[1] in text.defined):
                yield mark.doubt(
                    Level.TIE,
                    f"this {mark.text} has two readings. If it is a word, put it in "
                    "quotes. If it repeats what stands before it, choose format 'ebnf'",
                    "postfix=repeat",
                )
