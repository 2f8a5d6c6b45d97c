"""Several tags for a word, against parsing each choice of tags."""

from collections import Counter
from itertools import islice, product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from nltk import Tree

from nltk_cky import (
    CKYParser,
    FeatureCKYParser,
    ProbabilisticCKYParser,
    ViterbiCKYParser,
    read_grammar,
)
from nltk_cky.models import LexicalizedParser, TreebankParser, load_parser
from tests.models.test_models import TOY
from tests.strategies import grammars, pcfgs

CHOICES = st.lists(
    st.lists(st.sampled_from(["a", "b", "S", "A", None]), min_size=1, max_size=3),
    min_size=1,
    max_size=3,
)
MOST = 200


def with_words(grammar, choices):
    names = {None, "a", "b", *(rule.lhs().symbol() for rule in grammar.productions())}
    return [("a", [tag for tag in tags if tag in names] or ["b"]) for tags in choices]


def by_each_choice(parser, pairs):
    trees = []
    for tags in product(*(dict.fromkeys(tags) for _, tags in pairs)):
        trees += islice(parser.tagged_parse([("a", tag) for tag in tags]), MOST)
        assume(len(trees) < MOST)
    return trees


@given(grammars(), CHOICES)
def test_each_tree_of_any_choice_comes_once(make_parser, grammar, choices):
    parser, pairs = make_parser(grammar), with_words(grammar, choices)
    wanted = set(map(str, by_each_choice(parser, pairs)))
    assert Counter(map(str, parser.tagged_parse(pairs))) == Counter(wanted)


@given(pcfgs(), CHOICES)
def test_the_most_probable_come_first(grammar, choices):
    pairs = with_words(grammar, [[tag or "a" for tag in tags] for tags in choices])
    parser = ProbabilisticCKYParser(grammar)
    wanted = sorted(tree.prob() for tree in by_each_choice(parser, pairs))[::-1]
    trees = list(parser.tagged_parse(pairs))
    assert [tree.prob() for tree in trees] == pytest.approx(wanted)
    assert list(parser.tagged_parse(pairs, Tree)) == list(map(Tree.convert, trees))
    best = ViterbiCKYParser(grammar).tagged_parse(pairs)
    assert [tree.prob() for tree in best] == pytest.approx(wanted[:1])


def test_many_rival_tags_give_their_first_trees_at_once():
    parser = CKYParser(read_grammar("S -> N S | N\nN -> 'NN' | 'NNS'"))
    trees = islice(parser.tagged_parse([("fish", ["NN", "NNS"])] * 40), 50)
    assert len({tuple(tree.pos()) for tree in trees}) == 50


@pytest.mark.parametrize("kind", [list, tuple, set, frozenset])
def test_any_collection_of_tags(l1, kind):
    tags = kind(["Verb", "Noun"])
    (tree,) = CKYParser(l1).tagged_parse([("wish", tags), ("a", None), ("wish", tags)])
    assert tree.pos() == [("wish", "Verb"), ("a", "Det"), ("wish", "Noun")]


def test_features():
    rules = "S -> N[NUM=?n] V[NUM=?n]\nN[NUM=sg] -> /NN.?/\nV[NUM=sg] -> 'VBZ'"
    pairs = [("fish", ["NN", "NNP", "V"]), ("swims", ["N", "VBZ"])]
    trees = FeatureCKYParser(read_grammar(rules)).tagged_parse(pairs)
    assert [[tag for _, tag in tree.pos()] for tree in trees] == [
        ["NN", "VBZ"],
        ["NNP", "VBZ"],
    ]


@pytest.mark.parametrize(
    ("tags", "error", "message"),
    [
        ([], ValueError, "Word 0, 'go', has no tags"),
        (["Verb", "Nuon"], ValueError, "The tag 'Nuon' of word 0.*'Noun'"),
        ({"Verb": 0.5}, TypeError, "Word 0, 'go', takes a tag or a list of tags"),
        ([["Verb"]], TypeError, "takes a tag or a list of tags"),
    ],
)
def test_bad_tags(l1, tags, error, message):
    with pytest.raises(error, match=message):
        CKYParser(l1).tagged_parse([("go", tags)])


def test_a_trained_parser_chooses_among_the_tags():
    tags = ["NN", "VB"]
    pairs = [("I", None), ("will", None), ("book", tags), ("a", None), ("book", tags)]
    (tree,) = load_parser("english").tagged_parse(pairs)
    assert [tag for _, tag in tree.pos()] == ["PRP", "MD", "VB", "DT", "NN"]
    for model in TreebankParser, LexicalizedParser:
        pairs = [(word, ["unheard", tag]) for word, tag in TOY[0].pos()]
        assert next(model.train(TOY).tagged_parse(pairs)).pos() == TOY[0].pos()
