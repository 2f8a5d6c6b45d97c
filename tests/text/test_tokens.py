"""Running text into sentences, and text into a grammar's own words."""

# ruff: noqa: E501

import unicodedata
from pathlib import Path

import pytest

from nltk_cky import CKYParser, read_grammar
from nltk_cky.treebank import split_sentences
from tests.command import run

FOUND = Path(__file__).parent.parent / "data" / "treebanks"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            (FOUND / "raw-text.txt").read_text(),
            "Dr. Lee did n't see the owls on Jan. 5 . / She wrote ` none ' at "
            "https://example.org/log?id=7 and left . / Were they hiding ? / Nobody knows .",
        ),
        ("See www.a.org/b_(c). Mail a.b@c.org!", "See www.a.org/b_(c) . / Mail a.b@c.org !"),
        ('"Why?" she asked. “It’s ‘odd.’” (So.) No.', "`` Why ? '' she asked . / `` It 's ` odd . ' '' / ( So . ) / No ."),
        ("J. K. Lee of the U.S. Navy left the U.S. He won.", "J. K. Lee of the U.S. Navy left the U.S. . / He won ."),
        ("The owls' '90s hit\nis No. 5 at AT&T\n\nIt cost $3.50, e.g. Now", "The owls ' '90s hit is No. 5 at AT&T / It cost $ 3.50 , e.g. Now"),
        ("owls hunt. mice hide.", "owls hunt . / mice hide ."),
        (" \n", ""),
    ],
)  # fmt: skip
def test_running_text(text, expected):
    assert " / ".join(map(" ".join, split_sentences(text))) == expected


@pytest.mark.parametrize(
    ("grammar", "text", "expected"),
    [
        ("S -> aSb | ab", "aa bb", "a a b b"),
        ("S -> 'hi' ',' 'you' '!'", "hi, you!", "hi , you !"),
        ("S -> 'New York' | 'New' 'York' 'Times'", "New  York Times", "New York Times"),
        ("S -> 'a' | 'owl' | 'owls' | 'hunt'", "a owla 1984", "a owla 1984"),
        ("S -> '猫' '喜欢' '鱼'", "猫喜欢鱼", "猫 喜欢 鱼"),
        ("S -> 'café'", unicodedata.normalize("NFD", "café"), "café"),
    ],
)
def test_tokenize(grammar, text, expected):
    assert CKYParser(read_grammar(grammar)).tokenize(text) == expected.split()


def test_words_that_look_alike_are_told_apart(tmp_path):
    parser = CKYParser(read_grammar("S -> 'cat' | 'café'"))
    with pytest.raises(ValueError, match=r"U\+0441 CYRILLIC .* grammar has U\+0063"):
        parser.parse(["\u0441at"])
    assert "separate marks (NFD)" in str(parser.explain(["cafe\u0301"]))


def test_the_command_cuts_only_where_spaces_do_not_do(tmp_path):
    (tmp_path / "g").write_text("S -> 'ab' | 'a' 'b' | 'b' 'a'")
    assert run("parse", tmp_path / "g", input="ab\nba\n").stdout == "(S ab)\n(S b a)\n"
