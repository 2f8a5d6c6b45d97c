"""Definite clause grammars."""

import pytest

from nltk_cky import GrammarError, read_grammar

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("[a, +, '.', ;]", ("a", "+", ".", ";")),
        (r"['it''s', 'o\'clock', 'a\tb']", ("it's", "o'clock", "a\tb")),
        (r'"a\n"', ("a", "\n")),
        ('[a, "bc"]', ("a", "bc")),
        ("[a], [], [b]", ("a", "b")),
    ],
)
def test_words(body, words):
    [rule] = read_grammar(f"s --> {body}.").productions()
    assert rule.rhs() == words


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("s --> [a], b.\nb --> [b]", "line 2.*a full stop"),
        ("s --> [a] s.", "column 11: expected a comma"),
        ("s --> [-1].", "expected a comma"),
        ("s --> [[a]].", "expected a comma"),
        ("s --> [a], (s ; [].", "a closing bracket"),
        ("s --> [a|b].", "a list of words"),
        ("s --> [a], Rest.", "with variables"),
        ("s --> [a], b(x).", "with arguments"),
        ("s --> [a], !, s.", "with goals"),
        ("s --> [a], b.\nb([b|X], X).", "a plain clause for b"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(GrammarError, match=message):
        read_grammar(text)
