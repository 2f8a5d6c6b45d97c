"""Latent grammars: the kernels against enumeration, and what training learns."""

import itertools
import math
from collections import Counter

import joblib
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nltk import Tree

from nltk_cky import COMPILED
from nltk_cky.models import LexicalizedParser, TreebankParser, load_parser
from nltk_cky.models.latent import inside_outside, unsplit
from nltk_cky.models.latent.allowed import AllowedChains
from nltk_cky.models.latent.hypergraph import Backbone, is_word
from nltk_cky.models.latent.inside_outside import InsideOutside, Substates
from nltk_cky.models.latent.likely_edges import LikelyEdges
from nltk_cky.models.latent.unsplit import UnsplitChart
from nltk_cky.models.latent.unsplit_rules import UnsplitRules
from nltk_cky.models.latent.words import WordRows
from nltk_cky.native.budget import Budget
from nltk_cky.native.limits import Limits
from nltk_cky.treebank import parseval
from tests.command import run
from tests.corpora import wsj
from tests.models.test_models import DATA, TOY

# The root, a phrase, and two tags, one of which can also be a phrase.
RULES = [
    (0, 1, -1),
    (0, 2, -1),
    (1, 1, 2),
    (1, 2, -1),
    (1, 3, 1),
    (2, 2, 3),
    (2, 3, -1),
]
SIZES = np.array([1, 11, 2, 3])


def random_grammar(seed, length):
    generator = np.random.default_rng(seed)
    tensors = [
        generator.random((SIZES[left], SIZES[right] if right > 0 else 1, SIZES[parent]))
        for parent, left, right in RULES
    ]
    pairs = [
        (n, *pair) for n, t in enumerate(tensors) for pair in np.ndindex(t.shape[:2])
    ]
    weights, lexicon = np.zeros((len(pairs), 16)), np.zeros((2 * length, 16))
    for row, (rule, left, right) in enumerate(pairs):
        weights[row, : SIZES[RULES[rule][0]]] = tensors[rule][left, right]
    for row in range(len(lexicon)):
        lexicon[row, : SIZES[2 + row % 2]] = generator.random(SIZES[2 + row % 2])
    return tensors, np.array(pairs), weights, lexicon


def every_tree(tensors, lexicon, symbol, i, j, may_be_unary=True):
    """Its inside scores, and its rules in preorder."""
    if j == i + 1 and symbol >= 2:
        yield 0.5 * lexicon[2 * i + symbol - 2, : SIZES[symbol]], [~symbol]
    for number, (parent, left, right) in enumerate(RULES):
        if parent == symbol and right < 0 and may_be_unary:
            for below, steps in every_tree(tensors, lexicon, left, i, j, symbol == 0):
                yield below @ tensors[number][:, 0], [number, *steps]
        for k in range(i + 1, j) if parent == symbol and right > 0 else ():
            for (first, before), (second, after) in itertools.product(
                every_tree(tensors, lexicon, left, i, k),
                every_tree(tensors, lexicon, right, k, j),
            ):
                scores = np.einsum("l,r,lrp->p", first, second, tensors[number])
                yield scores, [number, *before, *after]


def likely_edges(backbone, counts, length, threshold):
    rules = UnsplitRules(backbone, counts)
    seeds = [{2: 0.5, 3: 0.5}] * length
    allowed = AllowedChains(backbone, length)
    chart = UnsplitChart(rules, seeds, allowed, length, Budget(Limits()))
    chart.fill()
    return LikelyEdges(chart, threshold, threshold)


def whole_graph(backbone, length):
    """With its rows in a lexicon where word i has 2 * i and 2 * i + 1."""
    edges = likely_edges(backbone, np.ones(len(RULES)), length, 1e-30)
    return edges.graph(), [2 * i + tag - 2 for i, tag in edges.words]


@pytest.mark.parametrize("variant", range(inside_outside.VARIANT + 1))
@settings(max_examples=15)
@given(seed=st.integers(0, 999), length=st.integers(1, 4))
def test_sums_and_counts_equal_enumeration(variant, seed, length):
    tensors, pairs, weights, lexicon = random_grammar(seed, length)
    trees = list(every_tree(tensors, lexicon, 0, 0, length))
    total, wanted = sum(score for (score,), _ in trees), Counter()
    for (score,), steps in trees:
        for step in steps:
            wanted[step] += score / total
    backbone = Backbone(4, RULES)
    graph, rows = whole_graph(backbone, length)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(inside_outside, "VARIANT", variant)
        grammar = Substates(backbone, SIZES, pairs, weights)
        scores = InsideOutside(graph, grammar, lexicon[rows])
    assert scores.run() == pytest.approx(math.log2(total), abs=1e-4)
    rules, words = scores.expected_counts()
    by_tag = np.bincount(np.array(rows) % 2, words.sum(1), 2)
    found = [*np.bincount(pairs[:, 0], rules.sum(1)), *by_tag]
    expected = [wanted[step] for step in [*range(len(RULES)), ~2, ~3]]
    assert found == pytest.approx(expected, abs=1e-4)
    scores.add_to_scores()
    for threshold in 0, 0.2, 2:  # pruning always leaves a tree
        assert graph.pruned(threshold).best_tree() in [steps for _, steps in trees]


def trees_in(graph, node):
    """The rules of each, in preorder."""
    for rule, _, children in graph.edges_of(node):
        if is_word(rule):
            yield [~graph.symbol.tolist()[node]]
            continue
        for parts in itertools.product(*(trees_in(graph, c) for c in children)):
            yield [rule] * (rule >= 0) + [step for part in parts for step in part]


@pytest.mark.parametrize("variant", range(unsplit.VARIANT + 1))
@settings(max_examples=15)
@given(
    seed=st.integers(0, 999),
    length=st.integers(1, 5),
    threshold=st.sampled_from([0.01, 0.05, 0.2, 2]),
)
def test_the_first_pass_keeps_the_likely_trees(variant, seed, length, threshold):
    counts = np.random.default_rng(seed).random(len(RULES)) ** 2 + 0.01
    parents = [rule[0] for rule in RULES]
    weights = counts / np.bincount(parents, counts)[parents]
    tensors, _, _, lexicon = random_grammar(seed, length)
    chances = {
        tuple(steps): math.prod(weights[step] for step in steps if step >= 0)
        for _, steps in every_tree(tensors, lexicon, 0, 0, length)
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(unsplit, "VARIANT", variant)
        graph = likely_edges(Backbone(4, RULES), counts, length, threshold).graph()
    kept = set(map(tuple, trees_in(graph, graph.symbol.size - 1)))
    least = 1.001 * threshold * sum(chances.values())
    assert {tree for tree in chances if chances[tree] > least} <= kept <= set(chances)
    assert len(kept) == 1 if threshold > 1 else kept


@pytest.mark.parametrize("variant", range(unsplit.VARIANT + 1))
def test_the_first_pass_over_many_blocks_of_spans(variant, monkeypatch):
    """One tree, whose probability is far below the range of a float."""
    monkeypatch.setattr(unsplit, "VARIANT", variant)
    rules, length = [(0, 1, -1), (1, 1, 2), (1, 3, -1)], 150 if COMPILED else 20
    backbone, seeds = Backbone(4, rules), [{3: 1e-3}] + [{2: 1e-3}] * (length - 1)
    allowed = AllowedChains(backbone, length)
    unsplit_rules = UnsplitRules(backbone, np.ones(3))
    chart = UnsplitChart(unsplit_rules, seeds, allowed, length, Budget(Limits()))
    chart.fill()
    steps = LikelyEdges(chart, 0.5, 0.5).graph().best_tree()
    assert steps == [0, *[1] * (length - 1), 2, ~3, *[~2] * (length - 1)]


@pytest.mark.parametrize(("narrow", "has_parse"), [(3, False), (4, True)])
def test_a_rare_rule_covers_only_narrow_spans(narrow, has_parse):
    """The sentence needs 1 -> 2 2, which is rare beside all its symbols' uses."""
    rules = [(0, 1, -1), (1, 2, 2), (1, 2, 4), (2, 3, 3)]
    backbone = Backbone(5, rules)
    unsplit_rules = UnsplitRules(backbone, np.array([1e5, 1, 1e5, 1e5]))
    allowed, seeds = AllowedChains(backbone, 4), [{3: 1.0}] * 4
    chart = UnsplitChart(unsplit_rules, seeds, allowed, narrow, Budget(Limits()))
    chart.fill()
    assert (LikelyEdges(chart, 0.5, 0.5).graph() is not None) == has_parse


def test_a_word_borrows_from_its_shape_and_a_shape_from_its_tag():
    seen = [("walking", 1, 4, 0), ("cat", 1, 2, 0), ("The", 1, 14, 0)]
    rows, counts = WordRows(seen, 2), np.zeros((3, 8), np.float32)
    counts[:, :2] = [4, 0], [1, 1], [0, 14]
    overall = np.array([5, 15]) / 20
    of_rare = (np.array([5, 1]) + overall) / 7
    of_ing = ([4, 0] + 2 * of_rare) / 6
    wanted = {
        "Walking": ([4, 0] + 2 * of_ing) / 6,
        "talking": of_ing,
        "the": ([0, 14] + 2 * of_rare) / 16,
        "dog": of_rare,
    }
    entries = [rows.entry(1, word) for word in wanted]
    found = rows.preferences(counts, np.array([1, 2])).ratios(entries)
    ratios = 0.9 * np.array(list(wanted.values())) / overall + 0.1
    assert found[:, :2] == pytest.approx(ratios, rel=1e-5) and not found[:, 2:].any()


def test_tables_that_do_not_fit_are_refused():
    _, pairs, weights, lexicon = random_grammar(0, 1)
    backbone = Backbone(4, RULES)
    with pytest.raises(ValueError, match="do not fit"):
        Substates(backbone, SIZES, pairs * [1, 2, 1], weights)
    with pytest.raises(ValueError, match="another grammar"):
        InsideOutside(
            whole_graph(backbone, 2)[0],
            Substates(backbone, SIZES, pairs, weights),
            lexicon,
        )


def test_splits_learn_what_the_labels_hide():
    """Only the verb tells where the last word goes."""
    trees = [
        Tree.fromstring("(S (V high) (X (N a) (N b)) (P p))"),
        Tree.fromstring("(S (V low) (X (N a) (N b) (P p)))"),
    ]
    plain = TreebankParser.train(trees * 5)
    latent = TreebankParser.train(trees * 5, latent=True, grammars=2, cycles=1)
    assert [latent.parse_one(tree.leaves()) for tree in trees] == trees
    assert [plain.parse_one(tree.leaves()) for tree in trees] != trees


def test_chains_of_unary_rules_and_tags_named_like_phrases():
    trees = [
        Tree.fromstring("(TOP (S (VP (X (X go)))))"),
        Tree.fromstring("(TOP (S (A (B (C (X we) (X all)))) (X go)))"),
        Tree.fromstring("(Y stop)"),
    ]
    parser = TreebankParser.train(trees, latent=True, grammars=1, cycles=1)
    assert [parser.parse_one(tree.leaves()) for tree in trees] == trees


def test_options_that_conflict(tmp_path):
    for model, options, message in [
        (TreebankParser, {"latent": True, "vertical": 3}, "latent learns"),
        (TreebankParser, {"latent": True, "cycles": 0}, "from 1 to 7"),
        (TreebankParser, {"grammars": 2}, "need latent"),
        (LexicalizedParser, {"latent": True}, "TreebankParser alone"),
    ]:
        with pytest.raises(ValueError, match=message):
            model.train(TOY, **options)
    train = (
        "train",
        DATA / "toy.mrg",
        "-o",
        tmp_path / "m",
        "--grammars=1",
        "--cycles=1",
    )
    assert "needs --latent" in run(*train).stderr
    assert run(*train, "--latent").exit_code == 0
    assert load_parser(tmp_path / "m").parse_one(TOY[0].leaves()) == TOY[0]


@pytest.mark.skipif(not COMPILED, reason="trains on the WSJ sample")
def test_accuracy_on_the_development_part():
    parser = TreebankParser.train(wsj("train"), latent=True, grammars=2, cycles=3)
    gold = wsj("dev", 40)
    assert parseval(gold, [parser.parse_one(t.leaves()) for t in gold]).strict.f1 > 86.5
    long = [word for tree in gold[:6] for word in tree.leaves()]
    assert len(long) > 100 and len(parser.parse_one(long)[0]) < 20


@pytest.mark.parametrize("n_jobs", [1, 2])
@pytest.mark.parametrize("backend", ["multiprocessing", "threading"])
def test_every_backend_trains_the_same_model(tmp_path, backend, n_jobs):
    options = {"latent": True, "grammars": 2, "cycles": 1}
    TreebankParser.train(TOY, **options).save(tmp_path / "alone")
    with joblib.parallel_config(backend=backend):
        TreebankParser.train(TOY, n_jobs=n_jobs, **options).save(tmp_path / "shared")
    assert (tmp_path / "shared").read_bytes() == (tmp_path / "alone").read_bytes()
