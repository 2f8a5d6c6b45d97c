"""The best tree by way of rough costs is the very one that the exact chart gives."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nltk import PCFG, Nonterminal, ProbabilisticProduction

from nltk_cky import COMPILED, ProbabilisticCKYParser, ViterbiCKYParser
from nltk_cky.engine.cky.fill import best_chart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.rough import chart as rough
from nltk_cky.forest.derivations import ranked_derivations
from nltk_cky.forest.shortlist import search_best
from nltk_cky.native.limits import Limits
from nltk_cky.parsers.words import WordReader
from tests.corpora import tag_grammars, tag_sentences
from tests.strategies import pcfgs, with_sentence

compiled_only = pytest.mark.skipif(not COMPILED, reason="needs the compiled core")


def is_settled(prepared, words, limits=None):
    """Whether the search gives an answer. If it does, that must be the chart's."""
    sentence = WordReader(prepared.binary, "raise").read(words)
    found = search_best(prepared, sentence, limits or Limits())
    if found is not None:
        chart = best_chart(prepared, sentence, Limits())
        for most in 1, None:  # by `BestWalk`, and by `Ranker`
            assert found.tolist() == next(ranked_derivations(chart, most)).tolist()
    return found is not None


def dense_grammar(generator, weights):
    """Its rules share enough children to be pooled, and it has cycles."""
    symbols = [Nonterminal(name) for name in "SABCDE"]
    rules = []
    for symbol in symbols:
        sides = [[word] for word in generator.sample("abc", 2)]
        for length in generator.choices([1, 2, 2, 2, 2, 3, 4], k=25):
            sides.append(generator.choices([*symbols, "a"], k=length))
        chosen = [weights(generator) for _ in sides]
        rules += [
            ProbabilisticProduction(symbol, side, prob=weight / sum(chosen))
            for side, weight in zip(sides, chosen, strict=True)
        ]
    return PreparedGrammar(PCFG(symbols[0], rules))


@given(with_sentence(pcfgs(), longest=7))
def test_random_grammars(case):
    grammar, words = case
    prepared = PreparedGrammar(grammar)
    binary = prepared.binary
    is_usual = all(rule.prob() > 0 for rule in grammar.productions())
    is_usual &= not binary.nullable and not binary.cycles
    has_parse = ViterbiCKYParser(grammar).recognize(words)
    assert is_settled(prepared, words) == has_parse or not is_usual


@pytest.mark.parametrize("variant", range(rough.VARIANT + 1))
@pytest.mark.parametrize(
    "weights",
    [
        lambda generator: generator.random() ** 3 + 1e-4,
        lambda generator: generator.choice([1, 2]),
        lambda generator: 1 + 1e-9 * generator.random(),
    ],
    ids=["spread", "ties", "near ties"],
)
@settings(max_examples=15 if COMPILED else 3)
@given(seed=st.integers(0, 9999))
def test_dense_grammars(variant, weights, seed):
    generator = random.Random(seed)
    prepared = dense_grammar(generator, weights)
    lengths = [3, 5, 15, 16, 17, 32, 33, 49, 63] if COMPILED else [3, 4, 5]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rough, "VARIANT", variant)
        sentences = [generator.choices("abc", k=length) for length in lengths]
        assert sum(is_settled(prepared, words) for words in sentences)


@compiled_only
@pytest.mark.parametrize("name", ["plain", "markovised"])
def test_it_settles_all_that_a_treebank_grammar_parses(name):
    parser = ViterbiCKYParser(tag_grammars()[name])
    prepared = PreparedGrammar(parser.grammar())
    for tags in tag_sentences("dev"):
        assert is_settled(prepared, tags) == parser.recognize(tags)


def test_a_difference_too_small_for_rough_costs_decides():
    text = "S -> A 'b' [{}] | 'a' B [{}]\nA -> 'a' [1]\nB -> 'b' [1]"
    for first, winner in (0.5 + 1e-11, "A"), (0.5 - 1e-11, "B"):
        grammar = PCFG.fromstring(text.format(first, 1 - first))
        assert is_settled(PreparedGrammar(grammar), "ab")
        tree = ViterbiCKYParser(grammar).parse_one("ab")
        assert [node.label() for node in tree.subtrees()] == ["S", winner]


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("S -> S 'a' [0.5] | 'a' [0.5]", 64),
        ("S -> S 'a' [0.00000000000000000001] | 'a' [1]", 8),
        ("S -> S 'a' [0] | 'a' [1]", 2),
        ("S -> S 'a' [0.5] | [0.5]", 2),
        ("S -> S 'a' [0.5005] | S 'a' [0.5005] | 'a' [0.001]", 3),
        ("S -> S [1] | 'a' [0.001]", 1),
        pytest.param("S -> S S [0.5] | 'a' [0.5]", 60, marks=compiled_only),
    ],
    ids=["long", "costly", "impossible", "empty", "above one", "free cycle", "tied"],
)
def test_what_it_leaves_to_the_exact_chart(text, length):
    grammar, words = PCFG.fromstring(text), "a" * length
    assert not is_settled(PreparedGrammar(grammar), words)
    expected = ProbabilisticCKYParser(grammar).parse_one(words)
    assert expected and ViterbiCKYParser(grammar).parse_one(words) == expected


def test_a_word_may_be_tagged_as_a_phrase():
    grammar = PCFG.fromstring("S -> NP 'go' [1]\nNP -> 'the' 'old' 'men' [1]")
    tree = ViterbiCKYParser(grammar).tagged_parse([("they", "NP"), ("go", None)])
    assert str(next(tree)) == "(S (NP they) go) (p=1)"


def test_it_keeps_to_its_limits():
    prepared = PreparedGrammar(PCFG.fromstring("S -> S 'a' [0.5] | 'a' [0.5]"))
    assert is_settled(prepared, "a" * 20)
    assert not is_settled(prepared, "a" * 20, Limits(max_memory=1000))
    with pytest.raises(TimeoutError):
        is_settled(prepared, "a" * 20, Limits(max_time=0))
