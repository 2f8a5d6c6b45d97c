"""Doubts about bars that may be operators of the grammar's language, as `||` is."""

from collections import Counter
from collections.abc import Iterator

from nltk_cky.notations.choice.leaning import Choice, Leaning
from nltk_cky.notations.rules.tokens import RuleText
from nltk_cky.notations.source import Doubt, Level

_DOUBLE = Choice("two bars round an empty alternative", "bars=two", "bars=word")


def doubts(text: RuleText) -> Iterator[Doubt]:
    yield from _double_bars(text)
    if text.notation.has_bare_words:
        yield from _bars_beside_nothing(text)


def _bars_beside_nothing(text: RuleText) -> Iterator[Doubt]:
    """One such bar is usual, unless the file has a spelling for the empty string."""
    most = 0 if text.has("empty") else 1
    for statement in text.statements:
        if statement.has("bar") and statement.alternatives().count([]) > most:
            yield statement.line.doubt(
                Level.DOUBT,
                "a bar with nothing beside it is read as an empty alternative. If it "
                "is a word, put it in quotes.",
            )


def _double_bars(text: RuleText) -> Iterator[Doubt]:
    """`E -> E || T` has an operator, all the more so beside `&&`."""
    doubles = [
        (statement, token)
        for statement, token in text.tokens("name", "bar")
        if token.text and token.line.text.startswith("||", token.start)
    ]
    if not doubles:
        return
    has_and = any("&&" in name for name in text.texts("name"))
    has_single_bars = any("|" in each.line.text.split() for each in text.statements)
    statement_counts = Counter(statement.lhs for statement in text.statements)
    for statement, token in doubles:
        if has_and:
            leaning = Leaning.WORD
        elif has_single_bars or statement_counts[statement.lhs] > 1:
            leaning = Leaning.RATHER_WORD
        else:
            leaning = Leaning.RATHER_MARK
        yield from _DOUBLE.weigh(token, leaning, token.kind == "bar", "||")
