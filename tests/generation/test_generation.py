"""Listing and drawing a grammar's sentences, against parsing every string."""

import itertools
from collections import Counter

import nltk
import pytest
from hypothesis import given, settings
from nltk import CFG, PCFG
from nltk.parse import generate as nltk_generate

from nltk_cky import (
    CKYParser,
    FeatureCKYParser,
    ViterbiCKYParser,
    generate,
    read_grammar,
)
from tests.command import run
from tests.corpora import large_grammar
from tests.feature_strategies import ATOMIC, NESTED, feature_grammars
from tests.features.test_features import AGREEMENT
from tests.strategies import grammars, pcfgs


def take(count, sentences):
    return ["".join(words) for words in itertools.islice(sentences, count)]


def strings(longest):
    lengths = range(longest + 1)
    return ["".join(s) for n in lengths for s in itertools.product("ab", repeat=n)]


def check_listing(parser, longest):
    wanted = list(filter(parser.recognize, strings(longest)))
    found = take(None, generate(parser.grammar(), longest))
    assert sorted(found) == sorted(wanted)
    assert list(map(len, found)) == list(map(len, wanted))
    assert take(len(wanted), generate(parser.grammar())) == found
    if wanted:
        assert set(take(20, generate(parser.grammar(), longest, seed=0))) <= set(wanted)


@given(grammars())
def test_every_sentence_once_and_shortest_first(grammar):
    check_listing(CKYParser(grammar), 5)


@settings(max_examples=settings().max_examples // 3)
@given(feature_grammars(ATOMIC) | feature_grammars(NESTED, with_meanings=True))
def test_features_are_respected(text):
    check_listing(FeatureCKYParser(nltk.grammar.FeatureGrammar.fromstring(text)), 3)


@pytest.mark.parametrize(
    "text, wanted",
    [
        ("S -> S | A A\nA -> A | 'a' |\nB -> B 'b' | 'b'", ["", "a", "aa"]),
        ("S -> S 'a'", []),
        ("S -> 'a' | A A A\nA -> B B B\nB -> 'b' 'b' 'b'", ["a", "b" * 27]),
        ("S -> A[F=1]\nA[F=1] -> 'a'\nA[F=2] -> A[F=2] 'b' | 'b'", ["a"]),
        ("S -> A[F=1]\nA[F=2] -> 'a'", []),
    ],
)
def test_a_finite_language_ends(text, wanted):
    assert take(None, generate(read_grammar(text))) == wanted


def test_categories_without_bound():
    rules = [f"{s}[N=[M=?n]] -> '{s.lower()}' {s}[N=?n]\n{s}[N=0] ->" for s in "ABC"]
    grammar = read_grammar("\n".join(["S -> A[N=?n] B[N=?n] C[N=?n]", *rules]))
    assert take(4, generate(grammar)) == ["", "abc", "aabbcc", "aaabbbccc"]
    assert {"abc", "aabbcc"} <= set(take(300, generate(grammar, seed=0)))


@pytest.mark.parametrize("start", ["NP", nltk.Nonterminal("NP")])
def test_nltks_start_and_n(start):
    grammar = CFG.fromstring(nltk_generate.demo_grammar)
    wanted = list(nltk_generate.generate(grammar, start=nltk.Nonterminal("NP")))
    assert list(generate(grammar, start=start)) == wanted
    assert list(generate(grammar, start=start, n=2)) == wanted[:2]
    assert len(list(generate(grammar, start=start, n=9, seed=0))) == 9


def test_a_category_to_start_from():
    phrases = generate(read_grammar(AGREEMENT), 2, start="NP[NUM=pl]")
    assert sorted(map(" ".join, phrases)) == ["the dogs", "these dogs"]


@pytest.mark.parametrize(
    "arguments, options, said",
    [
        ([], {"depth": 4}, "max_length="),
        ([nltk.Nonterminal("NP")], {}, "start=NP"),
        ([], {"n": -1}, "n must be zero or more"),
        ([], {"start": "Np"}, "'Np'"),
    ],
)
def test_what_generate_cannot_take_is_named(l1, arguments, options, said):
    with pytest.raises((TypeError, ValueError), match=said):
        generate(l1, *arguments, **options)


def test_a_long_rule_needs_no_recursion():
    assert take(None, generate(CFG.fromstring("S -> " + "'a' " * 1100))) == ["a" * 1100]


@settings(max_examples=settings().max_examples // 5)
@given(pcfgs())
def test_draws_follow_the_probabilities(grammar):
    parser = ViterbiCKYParser(grammar)
    chances = {
        s: 2 ** parser.forest(s).logprob() for s in strings(3) if parser.recognize(s)
    }
    if not sum(chances.values()):
        with pytest.raises(ValueError, match="no sentence"):
            generate(grammar, 3, seed=0)
        return
    drawn = Counter(take(1000, generate(grammar, 3, seed=0)))
    for string in strings(3):
        share = chances.get(string, 0) / sum(chances.values())
        assert drawn[string] / 1000 == pytest.approx(share, abs=0.07 * bool(share))


def test_draws_end_where_derivations_would_not():
    grammar = PCFG.fromstring("S -> S S [0.98] | S [0.01] | 'a' [0.01]")
    assert take(50, generate(grammar, seed=1)) == take(50, generate(grammar, seed=1))
    sentences = take(30, generate(read_grammar(AGREEMENT), seed=1))
    assert sentences != take(30, generate(read_grammar(AGREEMENT), seed=2))


def test_atis():
    sentences = list(itertools.islice(generate(large_grammar("atis")), 10_000))
    assert len(set(map(tuple, sentences))) == 10_000
    assert all(map(CKYParser(large_grammar("atis")).recognize, sentences[::500]))


def test_the_command():
    listed = run("generate", "l1", "-n", 3)
    assert listed.stdout == "book\ninclude\nprefer\n" and "--limit" in listed.stderr
    assert len(run("generate", "park", "--seed", 0).stdout.splitlines()) == 20
    assert run("generate", "park", "--max-length", 1).exit_code == 1
