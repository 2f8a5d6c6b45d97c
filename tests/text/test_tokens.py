"""Running text into sentences, and text into a grammar's own words."""

# ruff: noqa: E501

import unicodedata
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nltk_cky import CKYParser, read_grammar
from nltk_cky.treebank import split_sentences, tokenize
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
        ("- Buy milk.\n- Call the vet.", "- Buy milk . / - Call the vet ."),
        ("Bring:\r\n  • milk\r\n  • eggs", "Bring : / • milk / • eggs"),
        ("* one\n  goes on\n* two", "* one goes on / * two"),
        ("1. Open the door\n2. Sit down", "1. Open the door / 2. Sit down"),
        ("Do this\na) sit\nb) stay", "Do this / a ) sit / b ) stay"),
        ("Steps: 1. Sit. 2. Stay.", "Steps : 1. Sit . / 2. Stay ."),
        ("It was\n- oddly - late at\n11. We left.", "It was - oddly - late at 11 . / We left ."),
        ("Ask Dr.\nJ. Lee.", "Ask Dr. J. Lee ."),
        ("Owls hunt.[1] Mice hide.[2][3] So.²", "Owls hunt . [ 1 ] / Mice hide . [ 2 ] [ 3 ] / So . ²"),
        ("Lee et al.[4] showed it.", "Lee et al. [ 4 ] showed it ."),
        ("It was cheap. $5 was enough.", "It was cheap . / $ 5 was enough ."),
        ("Cheap. 😍 Wow! @ann came. #win", "Cheap . / 😍 Wow ! / @ann came . / #win"),
        ("I left. then I slept.", "I left . / then I slept ."),
        ("Add 2 tsp. salt in Richmond, Va. on Wed. at Yahoo! too.", "Add 2 tsp. salt in Richmond , Va. on Wed. at Yahoo ! too ."),
        ("It was cheap.😍 Go.", "It was cheap . / 😍 Go ."),
        ("I like dogs.They bark.", "I like dogs . / They bark ."),
        ("Use java.util.List at Amazon.Com, Mr.Lee.", "Use java.util.List at Amazon.Com , Mr.Lee ."),
        ('"Who is it?" Mother asked. “Me!” I said softly.', "`` Who is it ? '' Mother asked . / `` Me ! '' I said softly ."),
        ('"Who?" Ann asked Bob to go. "No!" He cried.', "`` Who ? '' / Ann asked Bob to go . / `` No ! '' / He cried ."),
        ("Love it😍👍🏽🇬🇧 for £5 or 6€, don´t I?", "Love it 😍 👍🏽 🇬🇧 for £ 5 or 6 € , do n't I ?"),
        ("The govern-\nment is well-\r\n known.", "The government is well-known ."),
        ('"Yes😍" see www.my-\nsite.org', "`` Yes 😍 '' see www.my-site.org"),
        ("Anglo-\nSaxon pre-\nand post-war", "Anglo-Saxon pre- and post-war"),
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


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("state-\nowned infor-\nmation", "state-owned information"),
        (
            "an e-\nmail, qwer-\ntyuiop, qwer\xad\nty",
            "an e-mail , qwer-tyuiop , qwerty",
        ),
        ("I couldn't've, he'd’ve", "I could n't 've , he 'd 've"),
        ("SHOULDN'T'VE y'all'd've", "SHOULD N'T 'VE y'all 'd 've"),
        ("sad :( then ;-) and :D <3 :-P.", "sad :( then ;-) and :D <3 :-P ."),
        ("Thanks:) (fine :) ) (see this:)", "Thanks :) ( fine :) ) ( see this : )"),
        ("I won. :)", "I won . :)"),
        ("at 10:30 (a;b)", "at 10:30 ( a ; b )"),
    ],
)
def test_words_stay_whole(text, words):
    assert split_sentences(text) == [tokenize(text)] == [words.split()]


@given(
    st.sampled_from("\u200b\ufeff\u200e\u200f\u2060\u202c"),
    st.sets(st.integers(0, 70)),
)
def test_invisible_marks_hide_nothing(mark, places):
    clean = 'Dr. Lee said, "Owls hunt." They didn\'t.\n\nSee www.a.org! :) Mice hid.'
    text = "".join(
        mark * (n in places and not clean[max(n - 1, 0) : n + 1].isalnum()) + character
        for n, character in enumerate(clean)
    )
    found = split_sentences(text + mark)
    assert found == split_sentences(clean) and len(found) == 4
    for word in (word for words in found for word in words if word.isalpha()):
        assert text[word.start : word.end] == word


@pytest.mark.parametrize("unit", ["owl ", "a"])
def test_a_sentence_without_end_is_refused(unit):
    text = "Go. " + "Owl" + unit * (1_000_000 // len(unit))
    with pytest.raises(ValueError, match=r"at character 4 .* 1,000,000 characters"):
        split_sentences(text)
    with pytest.raises(ValueError, match="1,000,000 characters"):
        tokenize(text)
