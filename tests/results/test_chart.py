import pickle
from collections import Counter

import nltk
import pytest
from hypothesis import assume, given
from nltk import Nonterminal

from nltk_cky import CKYParser
from tests.oracle import BruteForce, frozen
from tests.strategies import grammars, with_sentence


@given(with_sentence(grammars()))
def test_cells_hold_every_nonterminal_that_covers_the_span(make_parser, case):
    grammar, words = case
    chart, oracle = make_parser(grammar).chart_parse(words), BruteForce(grammar, words)
    for j in range(len(words) + 1):
        for i in range(j + 1):
            assert chart[i, j] == oracle.cell(i, j)


@given(with_sentence(grammars(), longest=3))
def test_edges_equal_nltks_complete_edges(case):
    grammar, words = case
    ours = CKYParser(grammar).chart_parse(words)
    theirs = nltk.ChartParser(grammar).chart_parse(words)
    assert Counter(ours.edges()) == Counter(theirs.select(is_complete=True))
    assert ours.num_edges() == len(list(ours))
    for edge in ours.edges():
        assert set(ours.child_pointer_lists(edge)) == set(
            theirs.child_pointer_lists(edge)
        )


@given(with_sentence(grammars(), longest=3))
def test_the_trees_of_the_top_edges_are_the_parses(case):
    grammar, words = case
    assume(BruteForce(grammar, words).is_small())
    chart = CKYParser(grammar).chart_parse(words)
    edges = chart.select(start=0, end=len(words), lhs=grammar.start())
    by_edge = [frozen(tree) for edge in edges for tree in chart.trees(edge)]
    assert Counter(by_edge) == Counter(map(frozen, chart.parses(grammar.start())))
    assert Counter(by_edge) == Counter(BruteForce(grammar, words).trees())


def test_reading_methods(l1):
    chart = pickle.loads(pickle.dumps(CKYParser(l1).chart_parse(["the", "flight"])))
    assert (chart.leaves(), chart.num_leaves()) == (("the", "flight"), 2)
    assert [tree.label() for tree in chart.parses(Nonterminal("NP"))] == ["NP"]
    assert list(chart.parses(Nonterminal("Missing"))) == []
    (edge,) = chart.select(lhs=Nonterminal("Det"))
    assert list(map(str, chart.trees(edge))) == ["(Det the)"]
    assert "NP -> Det Nominal *" in chart.pretty_format()


def test_bad_spans(l1):
    chart = CKYParser(l1).chart_parse(["book"])
    for span in (0, 2), (1, 0), (-1, 1):
        with pytest.raises(IndexError, match="0 <= i <= j <= 1"):
            chart[span]
    with pytest.raises(TypeError, match=r"chart\[i, j\]"):
        chart[0]
