import math
from collections import Counter
from itertools import islice

import pytest
from hypothesis import assume, given
from nltk import CFG, Tree

from nltk_cky import COMPILED
from tests.oracle import BruteForce, frozen
from tests.strategies import grammars, with_sentence

BINARY = CFG.fromstring("S -> S S | 'a'")


def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


@given(with_sentence(grammars()))
def test_indexing_and_membership_agree_with_iteration(make_parser, case):
    grammar, words = case
    assume(BruteForce(grammar, words).is_small(100))
    forest = make_parser(grammar).forest(words)
    trees = list(forest)
    assert [forest[k - len(trees)] for k in range(len(trees))] == trees
    assert (forest[:3], forest[1::2]) == (trees[:3], trees[1::2])
    assert all(tree in forest for tree in trees)
    assert bool(forest) == bool(trees)
    with pytest.raises(IndexError):
        forest[len(trees)]


@given(with_sentence(grammars()), grammars())
def test_membership_of_another_grammars_trees(make_parser, case, other):
    grammar, words = case
    oracle = BruteForce(other, words)
    assume(oracle.is_small())
    forest, expected = make_parser(other).forest(words), set(oracle.trees())
    for tree in islice(make_parser(grammar).parse(words), 30):
        assert (tree in forest) == (frozen(tree) in expected)


@pytest.mark.parametrize(
    "text", ["(S a)", "(S (S a) (S b))", "(S a a)", "(T (S a) (S a))", "(S (S a) a a)"]
)
def test_near_misses_are_not_members(make_parser, text):
    forest = make_parser(BINARY).forest("aa")
    assert Tree.fromstring(text) not in forest
    assert text not in forest


def test_a_tree_that_repeats_a_cycle_is_not_a_member(make_parser):
    forest = make_parser(CFG.fromstring("A -> A | 'a'")).forest("a")
    assert Tree.fromstring("(A (A a))") in forest
    assert Tree.fromstring("(A (A (A a)))") not in forest


def test_counts_stay_exact_past_floating_point(make_parser):
    parser = make_parser(BINARY)
    assert [parser.count("a" * n) for n in range(28, 36)] == [
        *map(catalan, range(27, 35))
    ]


def test_a_vast_forest(make_parser):
    length, index = (200, 10**100) if COMPILED else (60, 10**30)
    forest = make_parser(BINARY).forest("a" * length)
    assert forest.count() == catalan(length - 1)
    assert forest[index] != forest[index + 1]
    assert forest[index] in forest
    assert next(iter(forest)) == forest[-forest.count()]
    assert "about" in repr(forest)


def test_samples_are_seeded_and_uniform(make_parser):
    forest = make_parser(BINARY).forest("aaaa")
    assert (
        forest.sample(9, seed=1) == forest.sample(9, seed=1) != forest.sample(9, seed=2)
    )
    drawn = Counter(map(frozen, forest.sample(2500)))
    assert len(drawn) == 5
    assert all(430 < times < 570 for times in drawn.values())


def test_nothing_to_sample(make_parser):
    with pytest.raises(ValueError, match="no parse"):
        make_parser(BINARY).forest([]).sample(1)
