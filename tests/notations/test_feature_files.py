"""Feature grammars as files: reading, writing, checking, commands and pictures."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given
from nltk.grammar import FeatStructNonterminal, FeatureGrammar, Production

import nltk_cky
from nltk_cky import (
    FeatureCKYParser,
    GrammarError,
    check_grammar,
    load_grammar,
    read_grammar,
    write_grammar,
)
from tests.command import run
from tests.feature_strategies import COMPUTED, NESTED, feature_grammars
from tests.features.test_features import AGREEMENT

FOUND = str(Path(__file__).parent.parent / "data/as-found/agreement.fcfg")


@given(feature_grammars(NESTED) | feature_grammars(COMPUTED, with_meanings=True))
def test_we_read_and_write_what_nltk_reads(text):
    wanted = FeatureGrammar.fromstring(text)
    written = write_grammar(wanted)
    for found in (
        read_grammar(text),
        read_grammar(written),
        FeatureGrammar.fromstring(written),
    ):
        assert found.productions() == wanted.productions()
        assert found.start() == wanted.start()


def test_values_that_repr_would_lose():
    text = r"""S[A=('a b', <dog>), B={<p -> q>, 'True'}, C=None, -*slash*] -> "o'" """
    grammar = FeatureGrammar.fromstring(text)
    assert read_grammar(write_grammar(grammar)).productions() == grammar.productions()
    label = FeatStructNonterminal("S", WEIGHT=0.5)
    with pytest.raises(ValueError, match=r"cannot hold.*WEIGHT=0\.5"):
        write_grammar(FeatureGrammar(label, [Production(label, ["a"])]))


@pytest.mark.parametrize(
    "text",
    [
        "S → A[F=1] B  # a comment\nA[F=1] -> ‘a’\n  | 'b'\nB -> ε",
        "S -> A[F=1] B\nA[F=1] -> a | b\nB ->",
        "S -> A[F=1] \\\n B\nA[ F = 1, ] -> 'a' | \"b\"\nB[] ->",
        "Grammar with 4 productions (start state = S[])\n  S[] -> A[F=1] B[]\n"
        "  A[F=1] -> 'a'\n  A[F=1] -> 'b'\n  B[] -> ",
    ],
)
def test_habits_of_writing(text):
    wanted = FeatureGrammar.fromstring("S -> A[F=1] B\nA[F=1] -> 'a' | 'b'\nB ->")
    assert read_grammar(text).productions() == wanted.productions()


@pytest.mark.parametrize(
    "rule, column, said",
    [
        ("NP[NUM=sg PER=3] -> 'a'", 10, "a comma"),
        ("NP[AGR=[NUM=]] -> 'a'", 13, "a value"),
        ("NP[NUM=sg, NUM=pl] -> 'a'", 12, "only once"),
        ("NP[NUM] -> 'a'", 7, "= and a value"),
        ("NP -> N [NUM=sg]", 9, "no space"),
        ("NP [NUM=sg] -> 'a'", 4, "an arrow"),
        ("NP -> 'a' [0.5]", 11, "no weights"),
        ("NP -> 'a", 7, "closing quote"),
        ("NP[SEM=<\\x.>] -> 'a'", 9, "nltk.sem.logic"),
        ("NP -> (N)", 7, "a category"),
    ],
)
def test_errors_give_the_place(rule, column, said):
    with pytest.raises(GrammarError, match=said) as caught:
        read_grammar(f"S -> NP[NUM=?n]\n{rule}")
    assert (caught.value.line, caught.value.column) == (2, column)


def test_another_start_symbol():
    parser = FeatureCKYParser(read_grammar(AGREEMENT, start="NP[NUM=pl]"))
    assert [parser.count(["the", noun]) for noun in ("dog", "dogs")] == [0, 1]
    with pytest.raises(GrammarError, match="no rule for the start symbol Q"):
        read_grammar(AGREEMENT, start="Q")


@pytest.mark.parametrize(
    "line, kind, said",
    [
        ("N[NMU=sg] -> 'owl' | 'bat'", "feature", "NMU is used only once.*mean NUM"),
        ("N[NUM=sgg] -> 'owl'", "value", "NUM='sgg' is used only once.*mean sg"),
        (
            "VP -> V[NUM=sg, +OBJ]",
            "unification",
            r"V\[NUM='sg', \+OBJ\] in VP.*no left",
        ),
        ("N/NP -> 'owl'", "unification", r"No right side.*N\[\]/NP"),
        ("VP -> Verb", "undefined", "Verb has no rule"),
        ("Det -> 'the'", "duplicate", "2 times"),
    ],
)
def test_checking(line, kind, said):
    assert check_grammar(read_grammar(AGREEMENT)) == []
    (problem,) = check_grammar(read_grammar(AGREEMENT + line))
    assert problem.kind == kind and re.search(said, problem.message)


def test_what_cannot_take_features_says_so(l1):
    grammar = read_grammar(AGREEMENT)
    for call in (
        nltk_cky.to_cnf,
        nltk_cky.uniform_pcfg,
        nltk_cky.EarleyParser,
        lambda g: nltk_cky.compare_grammars(l1, g),
        lambda g: nltk_cky.search_parse(g, ["the"]),
    ):
        with pytest.raises(TypeError, match="cannot take a FeatureGrammar"):
            call(grammar)
    for command in ["cnf"], ["parse", "--best"], ["chart", "--cnf"]:
        result = run(command[0], FOUND, *["owls"] * (len(command) - 1), *command[1:])
        assert result.exit_code == 2 and "take a feature grammar" in result.stderr


def test_commands():
    assert FeatureCKYParser(load_grammar(FOUND)).count(["owls", "hunt"]) == 1
    tree = "(S (NP[NUM=pl] owls) (VP[NUM=pl] hunt))\n"
    assert run("parse", FOUND, "owls hunt", "--resolve").stdout == tree
    failure = run("parse", FOUND, "owls hunts")
    assert failure.exit_code == 1 and "NUM clashes" in failure.stderr
    found = json.loads(run("parse", FOUND, "owls hunt", "-f", "json").stdout)
    assert found["trees"][0][1] == ["NP[NUM='pl']", "owls"]
    assert "VP[NUM=pl]*" in run("chart", FOUND, "owls hunt").stdout
    checked = run("check", FOUND)
    assert (
        checked.exit_code == 0
        and "a feature grammar\nStart symbol: S\n" in checked.stdout
    )


def test_pictures_cut_a_label_short_and_give_it_in_full(tmp_path):
    text = "S[A=1, NOTE='<b>a rather long remark & more</b>'] -> 'a'"
    parser = FeatureCKYParser(read_grammar(text))
    in_full = "S[A=1,NOTE='<b>a rather long remark & more</b>']"
    for picture in parser.forest("a"), parser.chart_parse("a"):
        assert "S[A=1,…]" in str(picture) and in_full in str(picture)
        assert "S[A=1,NOTE=&#x27;&lt;b&gt;a rather" in picture._repr_html_()
        picture.save(tmp_path / "picture.svg", short_labels=True)
        titles = ElementTree.parse(tmp_path / "picture.svg").iterfind(".//{*}title")
        assert [title.text for title in titles] == [in_full]


BARE = "S -> NP[NUM=?n] VP[NUM=?n]\nVP[NUM=sg] -> runs\nNP[NUM=sg] -> "


def test_a_name_for_the_empty_string_among_bare_words():
    assert read_grammar(BARE + "he | epsilon").productions()[-1].rhs() == ()


@pytest.mark.parametrize(
    "rest", ["he | null", "he/she", "he 2", "he -- a note", "det\nDet[NUM=sg] -> a"]
)
def test_a_bare_word_that_may_be_none(rest):
    with pytest.raises(GrammarError, match=r"line 3.*may be no word"):
        read_grammar(BARE + rest)


def test_bare_words_whose_top_rule_is_not_first():
    text = "NP[NUM=sg] -> he\nS -> NP[NUM=?n] runs"
    with pytest.raises(GrammarError, match="start='S'"):
        read_grammar(text)
    assert FeatureCKYParser(read_grammar(text, start="S")).count(["he", "runs"]) == 1
