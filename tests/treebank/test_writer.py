"""Bracketed text, read again by NLTK and by `read_trees`."""

from urllib.parse import unquote

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import Tree

from nltk_cky.treebank import bracketed, read_trees

PARTS = [*"()[]\\%_ \n\t\xa0#<é", "-LRB-", "%28", "a", "p=1", "Params"]
WORDS = st.lists(st.sampled_from(PARTS), min_size=1, max_size=3).map("".join)
TREES = st.recursive(
    st.builds(Tree, WORDS, st.lists(WORDS, max_size=2)),
    lambda trees: st.builds(Tree, WORDS, st.lists(trees | WORDS, max_size=3)),
    max_leaves=6,
).map(lambda tree: Tree("TOP", [tree]))


@given(TREES)
def test_the_shape_reads_back(tree):
    for escapes in "penn", "percent":
        text = bracketed(tree, escapes)
        assert Tree.fromstring(text).treepositions() == tree.treepositions()


def test_our_own_reader_takes_it():
    tree = Tree("S", [Tree("X", [":)", "\\"]), Tree("Params", [])])
    assert list(read_trees(bracketed(tree))) == [Tree.fromstring(bracketed(tree))]


@given(TREES)
def test_percent_escapes_give_back_the_very_tree(tree):
    text = bracketed(tree, "percent")
    assert Tree.fromstring(text, read_node=unquote, read_leaf=unquote) == tree


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((Tree("S", ["a", ""]),), "the empty word under 'S'"),
        ((Tree("", ["a"]),), "'a' would read as its node's label"),
        ((Tree("S", ["a"]), "html"), "not 'html'"),
    ],
)
def test_what_would_not_read_back_is_an_error(arguments, message):
    with pytest.raises(ValueError, match=message):
        bracketed(*arguments)
