"""Each way to a sentence's trees gives the very list of nltk.ChartParser."""

import itertools
import pickle

import nltk
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from nltk import CFG, Production, Tree

from nltk_cky import COMPILED, CKYParser, read_grammar
from nltk_cky.engine.binarize import BinaryGrammar
from nltk_cky.parsers import grammar_parser
from tests.corpora import counted_sentences, large_grammar
from tests.strategies import NONTERMINALS, WORDS, choice

ELEPHANT = """
    S -> NP VP
    PP -> P NP
    NP -> Det N | Det N PP | 'I'
    VP -> V NP | VP PP
    Det -> 'an' | 'my'
    N -> 'elephant' | 'pajamas'
    V -> 'shot'
    P -> 'in'
"""
# Neither the rules' order nor the places of the splits gives NLTK's order for this.
EXERCISE = "S -> A B | B C\nA -> B A | 'a'\nB -> C C | 'b'\nC -> A B | 'a'"


@st.composite
def ambiguous_cases(draw):
    """Few symbols and many rules, so that most sentences have several trees."""
    symbols = NONTERMINALS[:3]
    part, lengths = choice(symbols * 2 + WORDS), choice([2, 2, 2, 3, 3, 4])
    rules = [
        Production(draw(choice(symbols)), [draw(part) for _ in range(length)])
        for length in draw(st.lists(lengths, min_size=3, max_size=6))
    ]
    top, middle, low = symbols
    short = [(top, [middle]), (top, [low]), (middle, [low]), (low, [])]
    short += [(symbol, [word]) for symbol in symbols for word in WORDS]
    rules += [Production(*rule) for rule in short if draw(st.integers(0, 3))]
    grammar = CFG(top, draw(st.permutations(rules)))
    parser = CKYParser(grammar)
    sentences = [*itertools.product(WORDS, repeat=draw(st.integers(2, 5)))]
    sentences = [words for words in sentences if 1 < parser.count(words) < 200]
    assume(sentences)
    return grammar, sentences[draw(st.integers(0, len(sentences) - 1))]


@given(ambiguous_cases())
def test_iteration_indexing_and_slices(make_parser, case):
    grammar, words = case
    wanted = nltk.ChartParser(grammar).parse_all(words)
    parser = make_parser(grammar)
    assert parser.parse_all(words) == wanted
    forest = parser.forest(words)
    assert forest[:] == wanted
    assert forest[1::2] == wanted[1::2]
    assert (forest[1], forest[-1]) == (wanted[1], wanted[-1])
    assert list(parser.tagged_parse([(word, None) for word in words])) == wanted


@given(ambiguous_cases())
def test_the_trees_of_a_chart_and_of_its_edges(case):
    grammar, words = case
    ours = CKYParser(grammar).chart_parse(words)
    theirs = nltk.ChartParser(grammar).chart_parse(words)
    start = grammar.start()
    assert list(ours.parses(start)) == list(theirs.parses(start))
    for edge in ours.select(start=0, end=len(words), lhs=start):
        assert list(ours.trees(edge)) == list(theirs.trees(edge))


def test_the_elephant_in_pajamas(make_parser):
    words = "I shot an elephant in my pajamas".split()
    trees = make_parser(CFG.fromstring(ELEPHANT)).parse(words)
    assert [tree[1, 1].label() for tree in trees] == ["PP", "NP"]


def test_subtraction_groups_to_the_left(make_parser):
    parser = make_parser(CFG.fromstring("E -> E '-' E | '9' | '3' | '1'"))
    assert parser.parse_one("9-3-1") == Tree.fromstring("(E (E (E 9) - (E 3)) - (E 1))")


def test_a_worker_sends_the_first_trees_in_order():
    grammar, words = CFG.fromstring(EXERCISE), "baaaaaaab"
    wanted, parser = nltk.ChartParser(grammar).parse_all(words), CKYParser(grammar)
    sent = pickle.loads(pickle.dumps(grammar_parser._parse_in_worker(parser, words)))
    assert len(wanted) > len(sent[1]) > 1  # so the caller finds the rest by itself
    assert list(grammar_parser._trees_sent(parser, sent, None)) == wanted


@pytest.mark.parametrize("tags", [["Noun", "Verb"], ["Verb", "Noun"]])
def test_several_tags_for_a_word(tags):
    grammar = read_grammar("S -> Verb | Noun\nNoun -> 'fish'\nVerb -> 'fish'")
    wanted = nltk.ChartParser(grammar).parse_all(["fish"])
    assert list(CKYParser(grammar).tagged_parse([("fish", tags)])) == wanted


@pytest.mark.parametrize("name", ["atis", "commandtalk"])
def test_large_grammars(name):
    grammar = large_grammar(name)
    ours, theirs = CKYParser(grammar), nltk.ChartParser(grammar)
    sentences = [words for count, words in counted_sentences(name) if count > 3]
    for words in sorted(sentences, key=len)[: 3 if COMPILED else 1]:
        assert ours.parse_all(words) == theirs.parse_all(words)


class TestWhereThePromiseEnds:
    def test_a_cycle_that_takes_no_part_changes_nothing(self, make_parser):
        grammar = CFG.fromstring("S -> S S | 'a' | A 'b'\nA -> A | 'a'")
        wanted = nltk.ChartParser(grammar).parse_all("aaaa")
        assert make_parser(grammar).parse_all("aaaa") == wanted

    def test_with_a_cycle_the_last_child_starts_early(self, make_parser):
        parser = make_parser(CFG.fromstring("S -> S S | 'a' | S"))
        assert str(parser.parse_one("aaa")) == "(S (S a) (S (S a) (S a)))"

    @pytest.mark.parametrize(("length", "side"), [(14, 0), (15, 1)])
    def test_a_million_trees(self, make_parser, length, side):
        parser = make_parser(CFG.fromstring("S -> S S | 'a'"))
        forest = parser.forest("a" * length)
        assert (forest.count() > 1_000_000) == side
        assert len(forest[0][side].leaves()) == length - 1
        assert forest[2000] == next(itertools.islice(forest, 2000, None))

    def test_the_limit_is_for_each_rule_at_the_root(self, monkeypatch):
        monkeypatch.setattr(BinaryGrammar, "most_trees_in_order", 5)
        grammar = CFG.fromstring("T -> A | B\nA -> S\nB -> S\nS -> S S | 'a'")
        ours, theirs = CKYParser(grammar), nltk.ChartParser(grammar)
        assert ours.count("aaaa") == 10
        assert ours.parse_all("aaaa") == theirs.parse_all("aaaa")
        assert ours.parse_all("aaaaa") != theirs.parse_all("aaaaa")


def test_long_input_with_two_trees_needs_no_recursion(make_parser):
    def lowest(tree):
        while len(tree) == 2:
            tree = tree[0]
        return tree

    grammar = CFG.fromstring("S -> S 'a' | B | 'b'\nB -> 'b'")
    ours = make_parser(grammar).parse("b" + "a" * 1500)
    theirs = nltk.ChartParser(grammar).parse("baaa")
    assert list(map(lowest, ours)) == list(map(lowest, theirs))
