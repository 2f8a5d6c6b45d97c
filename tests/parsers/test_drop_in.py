"""Code written for NLTK's parsers."""

import copy
import pickle
import re

import nltk
import pytest
from nltk import PCFG

from nltk_cky import (
    CKYParser,
    EarleyParser,
    ProbabilisticCKYParser,
    ViterbiCKYParser,
)
from tests.corpora import nltk_resource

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


def test_the_trace_of_viterbi_gives_nltks_probabilities(capsys):
    ViterbiCKYParser(TOY, trace=2).parse_one("aaa")
    shown = re.findall(r"\[0:\d\] S .*\(p=(.+)\)", capsys.readouterr().out)
    best = [nltk.ViterbiParser(TOY).parse_one("a" * n) for n in (1, 2, 3)]
    assert shown == [f"{tree.prob():.6g}" for tree in best]


@pytest.mark.parametrize("parser_class", PARSERS)
def test_a_terminal_may_stand_for_unknown_words(parser_class):
    grammar = PCFG.fromstring("S -> 'a' N [1.0]\nN -> 'b' [0.75] | '<unk>' [0.25]")
    parser = pickle.loads(pickle.dumps(parser_class(grammar, unknown="<unk>")))
    assert parser.parse_one(["a", "owl"]).pos() == [("a", "S"), ("owl", "N")]
    assert parser.forest(["a", "owl"]).logprob() == -2
    with pytest.raises(ValueError, match="'<UNK>' is none"):
        parser_class(grammar, unknown="<UNK>")


def test_a_chart_class_of_ones_own_cannot_be_honoured():
    class Counting(nltk.parse.chart.Chart):
        pass

    with pytest.raises(TypeError, match=r"chart_class=.*Counting"):
        CKYParser(TOY, chart_class=Counting)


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
