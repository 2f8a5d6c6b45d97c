"""Code written for NLTK's parsers, and text that is not yet cut into words."""

import copy
import pickle
import unicodedata

import nltk
import pytest
from nltk import PCFG

from nltk_cky import (
    CKYParser,
    EarleyParser,
    ProbabilisticCKYParser,
    ViterbiCKYParser,
    read_grammar,
)
from tests.corpora import nltk_resource
from tests.test_cli import run

PARSERS = [CKYParser, EarleyParser, ProbabilisticCKYParser, ViterbiCKYParser]
TOY = PCFG.fromstring("S -> S S [0.25] | 'a' [0.75]")


@pytest.mark.parametrize(
    ("parser_class", "name", "sentence"),
    [(each, "toy.pcfg", "a a") for each in PARSERS]
    + [(each, "sample_grammars/toy.cfg", "the dog sat a cat") for each in PARSERS[:2]],
)
def test_nltks_load_parser(monkeypatch, parser_class, name, sentence):
    if name == "toy.pcfg":
        monkeypatch.setattr(nltk.parse.util, "load", lambda *_, **__: TOY)
    else:
        nltk_resource("sample_grammars", f"grammars/{name}")
    ours, theirs = (
        nltk.load_parser(f"grammars/{name}", parser=chosen)
        for chosen in (parser_class, None)
    )
    trees = [p.parse_one(sentence.split()).productions() for p in (ours, theirs)]
    assert trees[0] == trees[1]


def test_positional_arguments_and_beam_size():
    chart = nltk.parse.chart
    assert CKYParser(TOY, chart.BU_STRATEGY, 0, 50, True, chart.Chart).count("aaa") == 2
    assert ProbabilisticCKYParser(TOY, 7, 0).beam_size == 7
    assert ViterbiCKYParser(TOY, 0).beam_size == 0


@pytest.mark.parametrize("parser_class", PARSERS)
def test_a_subclass_may_override_chart_parse(parser_class):
    class Lowering(parser_class):
        def chart_parse(self, tokens, trace=None):
            return super().chart_parse([token.lower() for token in tokens], trace)

    assert list(Lowering(TOY).parse("AAA")) == list(parser_class(TOY).parse("aaa"))


def test_copies_keep_a_logprob_that_underflowed():
    grammar = PCFG.fromstring(f"S -> 'a' S [{1e-20:.20f}] | 'a' [1.0]")
    tree = ViterbiCKYParser(grammar).parse_one("a" * 20)
    assert tree.prob() == 0
    for twin in (
        *(tree.copy(), tree.copy(deep=True), copy.copy(tree), copy.deepcopy(tree)),
        *(tree.freeze(), pickle.loads(pickle.dumps(tree))),
    ):
        assert twin.logprob() == pytest.approx(19 * -66.438562)
        assert twin[1].logprob() == pytest.approx(18 * -66.438562)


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
