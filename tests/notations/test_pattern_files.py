"""Patterns as files have them."""

import re

import pytest
from nltk import CFG, Nonterminal, Production, Tree

from nltk_cky import (
    CKYParser,
    FeatureCKYParser,
    GrammarError,
    read_grammar,
    write_grammar,
)
from tests.command import run

pytestmark = pytest.mark.filterwarnings("error")


def right_sides(text, **options):
    return [list(rule.rhs()) for rule in read_grammar(text, **options).productions()]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("N -> /[0-9]+/", [[re.compile("[0-9]+")]]),
        ("N -> /a|b/ | 'c'", [[re.compile("a|b")], ["c"]]),
        (r"N -> /\d\/\d/ 'kg'", [[re.compile(r"\d/\d"), "kg"]]),
        ("N -> /[/#']/  # why", [[re.compile("[/#']")]]),
        ("N -> /owls?/i [1.0]", [[re.compile("owls?", re.IGNORECASE)]]),
        ('root ::= "a" [^"]', [["a", re.compile('[^"]')]]),
        (r"root ::= [\u0100-\u9fff]", [[re.compile("[Ā-鿿]")]]),
        ("E -> a / b / c | d", [["a", "/", "b", "/", "c"], ["d"]]),
        ("E -> 'a' '/' 'b' '/'", [["a", "/", "b", "/"]]),
    ],
)
def test_reading(text, expected):
    assert right_sides(text) == expected


def test_division_without_spaces_is_no_pattern():
    symbol = Nonterminal("E")
    expected = [[symbol, "/", symbol, "/", symbol], ["a"]]
    assert right_sides("E -> E/E/E | a") == expected


def test_letters_between_slashes_may_be_a_phoneme():
    with pytest.raises(GrammarError, match="/a/ may be plain or a pattern"):
        read_grammar("V -> /a/")
    assert right_sides("V -> /a/", format="slash=marked") == [["/a/"]]
    assert right_sides("V -> /a/", format="slash=pattern") == [[re.compile("a")]]


@pytest.mark.parametrize(
    ("rule", "column"),
    [
        ("N -> /(a/", 7),
        ("N -> /a{2,1}/", 9),
        ("N -> /[0-9+/", 7),
        ("N[A=b] -> /*/", 12),
    ],
)
def test_a_bad_pattern_has_its_place(rule, column):
    with pytest.raises(GrammarError, match="expected a pattern") as caught:
        read_grammar(f"S -> N 'kg'\n{rule}")
    assert (caught.value.line, caught.value.column) == (2, column)


@pytest.mark.parametrize(
    "source",
    ["a", "[0-9]+", "a/b", r"\/", " a | b ", "'#\n", "[/]", "", "(?i)a", r"\\"],
)
@pytest.mark.parametrize("flags", [0, re.IGNORECASE | re.DOTALL])
@pytest.mark.parametrize("word", ["/a/", "two words"])
def test_a_saved_pattern_matches_the_same(source, flags, word):
    start, pattern = Nonterminal("S"), re.compile(source, flags)
    grammar = CFG(start, [Production(start, [pattern, word])])
    tokens = ["a", "A", "12", "a/b", "/", " a ", "'#\n", "", "\\"]
    for text in write_grammar(grammar), str(grammar):
        [[saved, same_word]] = right_sides(text)
        assert (same_word, saved.flags) == (word, pattern.flags)
        assert list(filter(saved.fullmatch, tokens)) == list(
            filter(pattern.fullmatch, tokens)
        )


@pytest.mark.parametrize("source", ["cat|dog", "cat dog", "a|b c"])
def test_a_pattern_of_names_is_no_run_of_symbols(source):
    text = f"# format: nltk\n%start N\nN -> /{source}/\n"
    assert right_sides(text) == [[re.compile(source)]]
    assert write_grammar(read_grammar(text)) == text


def test_a_feature_grammar():
    text = "S -> N[NUM=?n] U[NUM=?n]\nN[NUM=pl] -> /[2-9]/\nU[NUM=sg] -> 'owl'"
    grammar = read_grammar(text + "\nU[NUM=pl] -> 'owls'")
    parser = FeatureCKYParser(read_grammar(write_grammar(grammar)))
    assert [parser.count(["2", noun]) for noun in ("owls", "owl")] == [1, 0]


def test_a_tree_comes_once_from_repeated_patterns_that_overlap():
    parser = CKYParser(read_grammar("S ::= ('a' | /[a-z]/)+ /[ab]/*"))
    assert list(parser.parse(list("aab"))) == [Tree("S", list("aab"))]


def test_the_command_cuts_a_text_and_keeps_its_spaces(tmp_path):
    (tmp_path / "g.gbnf").write_text('root ::= [^ ]+ " is " [0-9]')
    result = run("parse", tmp_path / "g.gbnf", "né is 4", "--format", "json")
    assert '"tokens": ["n", "é", " is ", "4"]' in result.stdout
    assert run("parse", tmp_path / "g.gbnf", "néis4").exit_code == 1
