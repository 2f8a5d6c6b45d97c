"""`parser.tokenize`, where a grammar has patterns or spaces among its terminals."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nltk_cky import CKYParser
from tests.parsers.test_patterns import from_text


@pytest.mark.parametrize(
    ("rules", "text", "tokens"),
    [
        ("S -> N '+' N\nN -> '/[0-9]+/'", "12+ 345", ["12", "+", "345"]),
        ("S -> N N\nN -> '/[0-9]+/'", "12", ["12"]),
        ("S -> N '/[a-z]+/'\nN -> '/[0-9]+(\\.[0-9]+)?/'", "2.5kg", ["2.5", "kg"]),
        ("S -> '/[0-9]+/' U\nU -> 'kg' | 'lb'", "12kg", ["12", "kg"]),
        ("S -> 'say' '/.+/'", "say hello", ["say", "hello"]),
        ("S -> 'say' '/.+/'", "say hello  there", ["say", "hello there"]),
        ("S -> 'go' ' ' 'up'", "go up", ["go", " ", "up"]),
        ("S -> 'go' ' ' 'up'", "go  up", ["go", " ", " ", "up"]),
        ("S -> 'go' 'up' N\nN -> '/\\n/'", "go up\n", ["go", "up", "\n"]),
        ("S -> 'go ' 'up'", "go up", ["go ", "up"]),
        ("S -> 'go ' 'up'", "goup", ["goup"]),
    ],
)
def test_tokenize(rules, text, tokens):
    assert CKYParser(from_text(rules)).tokenize(text) == tokens


def test_the_grammar_guides_a_text_with_very_many_cuts():
    grammar = from_text("S -> 'true' | '<' T\nT -> '/[^>]/' T | '>'")
    text = f"<{'true ' * 40}>"
    assert CKYParser(grammar).tokenize(text) == list(text)


TERMINALS = ["kg", "a", " ", "a a", "/[0-9]+/", "/[a-z]+/", "/[^a]/", "/.+/", "/ ?1/"]


@given(
    st.lists(st.sampled_from(TERMINALS), min_size=1, max_size=3),
    st.lists(st.sampled_from(["kg", "a", "12", " ", "x\u0301", "n't", ".", "鳥", "_"])),
)
def test_no_text_is_lost(terminals, parts):
    rules = "S -> S S | " + " | ".join(map(repr, terminals))
    text = "".join(parts[:8])
    tokens = CKYParser(from_text(rules)).tokenize(text)
    assert "".join(tokens).replace(" ", "") == text.replace(" ", "")
