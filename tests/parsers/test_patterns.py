"""Patterns as terminals, against the same grammar with their tokens written out."""

import math
import pickle
import re
from collections import Counter
from itertools import islice, product

import nltk
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from nltk import CFG, PCFG, Nonterminal, ProbabilisticProduction, Production, Tree
from nltk.grammar import FeatureGrammar

from nltk_cky import (
    CKYParser,
    EarleyParser,
    FeatureCKYParser,
    ProbabilisticCKYParser,
    compare_grammars,
    generate,
    run_suite,
    search_parse,
    to_cnf,
)
from nltk_cky.models import inside_outside
from tests.oracle import BruteForce, frozen

TOKENS = ["a", "b", "ab", "A"]
TERMINALS = ["a", "b", *map(re.compile, ["a|b", "a.*", "(?i)a", "(.)?b"])]
S, A = Nonterminal("S"), Nonterminal("A")
RULES = st.lists(
    st.tuples(
        st.sampled_from([S, A]),
        st.lists(st.sampled_from([S, A, A, *TERMINALS]), min_size=1, max_size=3),
    ),
    min_size=2,
    max_size=7,
)
SENTENCES = st.lists(st.sampled_from(TOKENS), min_size=1, max_size=3)


def with_twins(rules):
    """Each rule again with other terminals, so that many give the same trees."""
    other = dict(zip(TERMINALS, TERMINALS[3:] + TERMINALS[:3], strict=True))
    twins = [(lhs, [other.get(part, part) for part in rhs]) for lhs, rhs in rules]
    return [*rules, *twins, (A, [re.compile(".+")])]


def weighted(rules):
    sizes = Counter(lhs for lhs, _ in rules)
    return [ProbabilisticProduction(*rule, prob=1 / sizes[rule[0]]) for rule in rules]


def written_out(productions):
    def tokens(part):
        is_pattern = isinstance(part, re.Pattern)
        return list(filter(part.fullmatch, TOKENS)) if is_pattern else [part]

    return [
        type(rule)(
            rule.lhs(), rhs, **{"prob": rule.prob()} if hasattr(rule, "prob") else {}
        )
        for rule in productions
        for rhs in product(*map(tokens, rule.rhs()))
    ]


def from_text(text, kind=CFG):
    """In NLTK's syntax, with `'/a+/'` for a pattern."""
    plain = kind.fromstring(text)
    rules = []
    for rule in plain.productions():
        rhs = [
            re.compile(part[1:-1]) if isinstance(part, str) and part[0] == "/" else part
            for part in rule.rhs()
        ]
        weight = {"prob": rule.prob()} if kind is PCFG else {}
        rules.append(type(rule)(rule.lhs(), rhs, **weight))
    return kind(plain.start(), rules)


@given(RULES.map(with_twins), SENTENCES)
def test_each_tree_comes_once_with_its_whole_probability(rules, words):
    productions = weighted(rules)
    oracle = BruteForce(CFG(S, written_out(productions)), words)
    assume(not oracle.has_cycle() and oracle.is_small())
    expected, grammar = sorted(oracle.trees(), key=repr), CFG(S, productions)
    for parser in CKYParser(grammar), EarleyParser(grammar):
        forest = parser.forest(words)
        assert sorted(map(frozen, forest), key=repr) == expected
        assert forest.count() == len(expected)
        assert all(tree in forest for tree in forest)
    for tree in ProbabilisticCKYParser(grammar).parse(words):
        assert tree.prob() == pytest.approx(oracle.tree_probability(frozen(tree)))
    if expected:
        cnf = to_cnf(grammar)
        forest = ProbabilisticCKYParser(cnf).forest(words)
        assert 2 ** forest.logprob() == pytest.approx(oracle.probability())
        restored = [frozen(tree) for own in forest for tree in cnf.restore(own)]
        assert sorted(restored, key=repr) == expected


@given(SENTENCES)
def test_features_give_nltks_trees(words):
    grammar = from_text(
        """S -> X[F=?f] X[F=?f] | X[F=1] | X[F=?f] 'a' X | X[F=1] '/a|b/' X
        X[F=1] -> 'a' | '/a.*/' | '/(?i)a/'
        X[F=2] -> '/a|b/'""",
        FeatureGrammar,
    )
    plain = FeatureGrammar(grammar.start(), written_out(grammar.productions()))
    parser = FeatureCKYParser(grammar)
    expected = list(map(repr, nltk.FeatureChartParser(plain).parse(words)))
    assert list(map(repr, parser.parse(words))) == expected
    found = parser.explain(words)
    assert found.parsed == bool(expected)
    assert not found.repair or parser.recognize(found.repair.tokens)


PAY = from_text("S -> 'pay' N | 'pay' N 'to' '/[A-Z][a-z]+/'\nN -> '/[0-9]+/' | '1'")


def test_the_leaf_is_the_token():
    parser = pickle.loads(pickle.dumps(CKYParser(PAY)))
    tree = Tree.fromstring("(S pay (N 42) to Kim)")
    assert list(parser.parse(tree.leaves())) == [tree]
    assert search_parse(PAY, tree.leaves()).trees == [tree]
    assert [list(trees) for trees in parser.parse_sents([tree.leaves()], n_jobs=2)] == [
        [tree]
    ]
    assert not parser.recognize(["pay", "42x"]) and not parser.recognize(["pay", 42])
    with pytest.raises(ValueError, match="does not cover"):
        parser.parse(["pay", "x"])


def test_failures_and_pictures_show_patterns_as_files_do():
    parser = EarleyParser(PAY)
    found = parser.explain(["pay", "to", "Kim"])
    assert "Expected /[0-9]+/, '1' (N)." in str(found)
    assert parser.recognize(found.repair.tokens)
    words = "pay 7 to Kim".split()
    assert "'to' /[A-Z][a-z]+/ •" in str(parser.states(words))
    assert "PATTERN -> /[A-Z][a-z]+/" in str(to_cnf(PAY).steps)
    assert parser.chart_parse(words).check({(0, 4): {"S"}, (1, 2): {"N"}})


def test_a_suite_counts_a_patterns_rule_as_used():
    unused = run_suite(CKYParser(PAY), ["pay 7 to Kim"]).unused_rules
    assert list(map(str, unused)) == ["S -> 'pay' N", "N -> '1'"]


def test_generated_sentences_are_tokens_that_parse():
    sentences = list(generate(PAY))
    assert sentences[:2] == [["pay", "0"], ["pay", "1"]] and len(sentences) == 4
    assert all(map(CKYParser(PAY).recognize, sentences))
    hard = from_text(r"S -> '/(\w)-\1/' '/(?!a)[^b-z\W]{2}/' | '/(?i)[α-ω]+\.?/' S")
    assert all(map(CKYParser(hard).recognize, islice(generate(hard, seed=1), 20)))
    with pytest.raises(ValueError, match=r"no token that /a\^b/ matches"):
        generate(from_text("S -> '/a^b/' | 'c'"))


def test_a_counterexample_is_a_real_sentence():
    digits, short = from_text("S -> '/[0-9]+/'"), from_text(r"S -> '/\d{1,3}/'")
    (token,) = compare_grammars(digits, short).counterexample
    assert token.isdigit() and len(token) > 3
    same = compare_grammars(digits, from_text("S -> '/[0-9][0-9]*/' | '7'"))
    assert same and "sample tokens" in str(same)


def test_reestimation_shares_a_token_between_its_rules():
    grammar = from_text("S -> 'a' [0.5] | '/[a-z]/' [0.5]", PCFG)
    fitted = inside_outside(grammar, [["a"], ["b"]], iterations=1)
    assert [rule.prob() for rule in fitted.grammar.productions()] == [0.25, 0.75]
    assert fitted.log_likelihoods[0] == math.log2(1 * 0.5)


def test_too_many_rivals_are_an_error():
    rules = [Production(S, [re.compile(f"{n}+"), A]) for n in range(11)]
    with pytest.raises(ValueError, match="Join them into one"):
        CKYParser(CFG(S, rules))
