"""One suite for every parser that promises the trees of nltk.ChartParser."""

import math
import os
import subprocess
import sys
from collections import Counter

import nltk
import pytest
from hypothesis import assume, given
from nltk import CFG, PCFG, Nonterminal, Production, Tree

import nltk_cky
from tests.corpora import counted_sentences, large_grammar
from tests.oracle import BruteForce, frozen
from tests.strategies import grammars, with_sentence

FLIGHT = "book the flight through Houston".split()


def tree_counts(trees):
    return Counter(map(frozen, trees))


@given(with_sentence(grammars()))
def test_trees_equal_brute_force(make_parser, case):
    grammar, words = case
    oracle = BruteForce(grammar, words)
    assume(oracle.is_small())
    parser, expected = make_parser(grammar), oracle.trees()
    assert tree_counts(parser.parse(words)) == Counter(expected)
    assert parser.recognize(words) == bool(expected)
    assert parser.count(words) == (math.inf if oracle.has_cycle() else len(expected))
    assert parser.forest(words).count() == parser.count(words)


@given(with_sentence(grammars()))
def test_trees_equal_nltk(make_parser, case):
    grammar, words = case
    oracle = BruteForce(grammar, words)
    assume(oracle.is_small())
    ours = make_parser(grammar).parse_all(words)
    theirs = nltk.ChartParser(grammar).parse_all(words)
    if oracle.has_cycle():
        assert tree_counts(ours) >= tree_counts(theirs)
    else:
        assert ours == theirs


@pytest.mark.parametrize(("name", "total"), [("atis", 98), ("commandtalk", 162)])
def test_published_counts(make_parser, name, total):
    parser, rows = make_parser(large_grammar(name)), counted_sentences(name)
    assert len(rows) == total
    assert [parser.count(words) for _, words in rows] == [count for count, _ in rows]
    for count, words in rows:
        if 0 < count < 20:
            assert len(set(map(frozen, parser.parse(words)))) == count


def test_worked_example(make_parser, park):
    subject = "(NP (Det an) (N park) (PP (P by) (NP Bob)))"
    with_bob = "(PP (P with) (NP Bob))"
    expected = [
        f"(S {subject} (VP (V walked) (NP (Det an) (N park)) {with_bob}))",
        f"(S {subject} (VP (V walked) (NP (Det an) (N park) {with_bob})))",
    ]
    words = "an park by Bob walked an park with Bob".split()
    trees = make_parser(park).parse_all(words)
    assert trees == list(map(Tree.fromstring, expected))
    assert trees == nltk.ChartParser(park).parse_all(words)


def test_a_self_loop_gives_two_trees_and_an_infinite_count(make_parser):
    parser = make_parser(CFG.fromstring("A -> A | 'a'"))
    assert list(map(str, parser.parse(["a"]))) == ["(A a)", "(A (A a))"]
    assert parser.count(["a"]) == math.inf


def test_a_cycle_outside_the_forest_leaves_the_count_finite(make_parser):
    parser = make_parser(CFG.fromstring("S -> 'a' | A 'b'\nA -> A | 'a'"))
    assert parser.count(["a"]) == 1
    assert parser.count(["a", "b"]) == math.inf


def test_the_empty_sentence(make_parser, l1):
    parser = make_parser(CFG.fromstring("S -> A A\nA -> | 'a'"))
    assert parser.parse_all([]) == [Tree("S", [Tree("A", []), Tree("A", [])])]
    assert make_parser(l1).parse_all([]) == []


def test_symbols_and_words_need_not_be_strings(make_parser):
    top, number = Nonterminal(("top", 1)), Nonterminal(0)
    rules = [(top, [number, None, number]), (number, [0]), (number, [(1, 2)])]
    parser = make_parser(CFG(top, [Production(*rule) for rule in rules]))
    expected = Tree(("top", 1), [Tree(0, [0]), None, Tree(0, [(1, 2)])])
    assert parser.parse_all(iter([0, None, (1, 2)])) == [expected]
    assert expected in parser.forest([0, None, (1, 2)])


def test_a_word_and_a_symbol_may_share_a_name(make_parser):
    parser = make_parser(CFG.fromstring("S -> 'A' A\nA -> 'b'"))
    assert (parser.count(["A", "b"]), parser.count(["b", "b"])) == (1, 0)


def test_a_pcfg_gives_plain_trees_even_at_zero_probability(make_parser):
    grammar = PCFG.fromstring("S -> 'a' [1.0] | A [0.0]\nA -> 'a' [1.0]")
    trees = make_parser(grammar).parse_all(["a"])
    assert trees == [Tree("S", ["a"]), Tree("S", [Tree("A", ["a"])])]


def test_trees_share_no_nodes(make_parser, l1):
    trees = make_parser(l1).parse_all(FLIGHT)
    nodes = [id(node) for tree in trees for node in tree.subtrees()]
    assert len(trees) == 3
    assert len(set(nodes)) == len(nodes)


@pytest.mark.parametrize("tree_class", [nltk.ParentedTree, nltk.ImmutableTree])
def test_tree_class(make_parser, l1, tree_class):
    parser = make_parser(l1)
    expected = [tree_class.convert(tree) for tree in parser.parse(FLIGHT)]
    assert parser.parse_all(FLIGHT, tree_class=tree_class) == expected


def test_the_rest_of_the_parser_interface(make_parser, l1):
    parser = make_parser(l1)
    assert isinstance(parser, nltk.parse.api.ParserI)
    assert parser.grammar() is l1
    assert parser.parse_one(["the"]) is None
    results = parser.parse_sents([FLIGHT, ["the"], ["book"]])
    assert [len(list(trees)) for trees in results] == [3, 0, 1]


def test_trace_prints_the_chart(make_parser, l1, capsys):
    make_parser(l1, trace=1).parse(["book", "that", "flight"])
    assert "[1:3] NP -> Det Nominal *" in capsys.readouterr().out


def test_the_order_does_not_depend_on_the_hash_seed(make_parser):
    program = (
        f"from nltk_cky import {make_parser.__name__} as P; import nltk;"
        'g = nltk.CFG.fromstring(\'S -> S S | A | B\\nA -> B | "a"\\nB -> A | "a"\');'
        "print(P(g).parse_all('aa'))"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", program], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(outputs) == 1
    assert b"Tree('B'" in outputs.pop()


class TestBadInput:
    def test_uncovered_words_get_nltks_message_and_a_hint(self, make_parser, l1):
        words = ["book", "my", "trip"]
        with pytest.raises(ValueError) as theirs:
            l1.check_coverage(words)
        parser = make_parser(l1)
        with pytest.raises(ValueError, match="token 1") as ours:
            parser.parse(words)
        assert str(ours.value).startswith(str(theirs.value))
        assert (parser.recognize(words), parser.count(words)) == (False, 0)

    def test_a_string_is_read_as_characters(self, make_parser, l1):
        assert make_parser(CFG.fromstring("S -> 'a' 'b'")).count("ab") == 1
        with pytest.raises(ValueError, match=r"split\(\)"):
            make_parser(l1).parse("book that flight")

    def test_things_that_are_not_tokens(self, make_parser, l1):
        with pytest.raises(TypeError, match="parse_sents"):
            make_parser(l1).parse([FLIGHT])
        with pytest.raises(TypeError, match="sequence of tokens"):
            make_parser(l1).parse(None)

    def test_things_that_are_not_grammars(self, make_parser):
        features = nltk.grammar.FeatureGrammar.fromstring("S[N=?n] -> 'a'")
        with pytest.raises(TypeError, match="FeatureCKYParser"):
            make_parser(features)
        with pytest.raises(TypeError, match="read_grammar"):
            make_parser("S -> 'a'")

    @pytest.mark.parametrize(
        "options", [{"max_time": -1}, {"max_memory": "2G"}, {"unknown": "skip"}]
    )
    def test_bad_options_are_named(self, make_parser, l1, options):
        with pytest.raises((TypeError, ValueError), match=next(iter(options))):
            make_parser(l1, **options)


class TestDepth:
    @staticmethod
    def depth(tree):
        depth = 0
        while isinstance(tree, Tree):
            tree, depth = tree[-1], depth + 1
        return depth

    def test_a_tree_2000_levels_deep(self, make_parser):
        parser = make_parser(CFG.fromstring("S -> 'a' S | 'b'"))
        forest = parser.forest("a" * 1999 + "b")
        assert forest.count() == 1
        assert self.depth(forest[-1]) == 2000
        assert next(iter(forest)) in forest

    def test_a_rule_of_1000_symbols(self, make_parser):
        parser = make_parser(CFG.fromstring("S -> " + "A " * 1000 + "\nA -> 'a'"))
        assert len(parser.parse_one("a" * 1000)) == 1000

    @pytest.mark.parametrize("closed", [False, True])
    def test_a_chain_of_2000_unit_rules(self, make_parser, closed):
        chain = [Nonterminal(number) for number in range(2001)]
        rules = [Production(chain[n], [chain[n + 1]]) for n in range(2000)]
        rules += [Production(chain[-1], ["a"])] + [
            Production(chain[-1], chain[:1])
        ] * closed
        parser = make_parser(CFG(chain[0], rules, calculate_leftcorners=False))
        assert self.depth(parser.parse_one("a")) == 2001
        assert parser.count("a") == (math.inf if closed else 1)


@pytest.mark.parametrize("kind", ["CKY", "Earley", "ViterbiCKY", "FeatureCKY"])
def test_an_unknown_word_is_a_fragment_of_its_own(kind, monkeypatch):
    monkeypatch.setattr("nltk_cky.parsers.parallel.SECONDS_ALONE", 0)
    rules = "S -> NP 'hunt' [1.0]\nNP -> 'the' 'owls' [1.0]"
    grammar = nltk.PCFG.fromstring(rules)
    if kind == "FeatureCKY":
        grammar = nltk.grammar.FeatureGrammar.fromstring(rules.replace("[1.0]", ""))
    parser = getattr(nltk_cky, f"{kind}Parser")(grammar, fragments=True)
    words = "so the owls swoop".split()
    (tree,) = parser.parse(words)
    assert (tree.label(), tree[::2], tree[1][:]) == (
        "FRAGMENTS",
        words[::3],
        words[1:3],
    )
    assert list(parser.tagged_parse([(word, None) for word in words])) == [tree]
    assert list(map(list, parser.parse_sents([words] * 9, n_jobs=2))) == [[tree]] * 9
    assert not parser.forest(words)
    with pytest.raises(ValueError, match="A string is read as characters"):
        parser.parse("the owls")
