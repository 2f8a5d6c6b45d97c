"""The garbage collector is paused for speed, and always left as it was found."""

import gc
import weakref
from contextlib import contextmanager, suppress

import pytest
from nltk.tree import ParentedTree

from nltk_cky import CKYParser, GrammarError, read_grammar

PARSER = CKYParser(read_grammar("S -> S S | 'a'"))


@contextmanager
def collector(is_enabled):
    thresholds = gc.get_threshold()
    gc.set_threshold(700, 10, 10)
    (gc.enable if is_enabled else gc.disable)()
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
        gc.enable()


def read_a_bad_grammar():
    with pytest.raises(GrammarError):
        read_grammar("# nothing")


def run_out_of_trees():
    with suppress(StopIteration):
        trees = PARSER.parse("a")
        next(trees), next(trees)


@pytest.mark.parametrize("is_enabled", [True, False])
@pytest.mark.parametrize(
    "work",
    [
        lambda: CKYParser(read_grammar("S -> 'a'")),
        read_a_bad_grammar,
        lambda: next(PARSER.parse("aaa")),
        run_out_of_trees,
        lambda: PARSER.forest("aaaa").ambiguities(),
    ],
)
def test_it_is_left_as_it_was_found(work, is_enabled):
    with collector(is_enabled):
        work()
        assert gc.isenabled() == is_enabled


def collections_while(work):
    with collector(is_enabled=True):
        before = gc.get_stats()[0]["collections"]
        work()
        return gc.get_stats()[0]["collections"] - before


def test_listing_4862_trees_sets_off_hardly_a_collection():
    assert collections_while(lambda: PARSER.parse_all("a" * 10)) < 10


def test_trees_with_cycles_are_collected_while_they_stream():
    trees = PARSER.parse("a" * 9, ParentedTree)
    assert collections_while(lambda: all(trees)) > 10


def test_a_cycle_that_the_caller_adds_is_collected():
    tree = PARSER.parse_all("aaa")[0]
    tree[0].above = tree
    alive = weakref.ref(tree)
    del tree
    gc.collect()
    assert alive() is None
