"""A model's scored derivations become a forest, which enumeration checks."""

import itertools
import pickle
from collections import Counter, defaultdict

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from nltk import Tree

from nltk_cky.forest.scored.graph import Edge, ScoredGraph
from nltk_cky.forest.scored.probabilities import distribution
from nltk_cky.grammar.traverse import spans
from nltk_cky.results.model_forest import ModelForest

SCORES = st.sampled_from([0.0, -1.0, -1.5, -2.25, -7.0])  # few, so that trees tie


@st.composite
def scored_graphs(draw):
    """With hidden nodes, unary chains, and rival nodes of one constituent."""
    length = draw(st.integers(1, 3))
    graph, over = ScoredGraph("abc"[:length]), {}

    def add(labels, i, j, rows):
        chosen = draw(st.lists(st.sampled_from(rows), min_size=1, max_size=3))
        edges = [Edge(draw(SCORES), row) for row in chosen]
        node = graph.add(draw(st.sampled_from(labels)), i, j, edges)
        over.setdefault((i, j), []).append(node)

    for width in range(1, length + 1):
        for i in range(length - width + 1):
            j = i + width
            rows = [
                pair
                for k in range(i + 1, j)
                for pair in itertools.product(over[i, k], over[k, j])
            ]
            labels = ["A", "B", None] if 1 < width < length else ["A", "B"]
            for _ in range(draw(st.integers(1, 3))):
                unary = [(node,) for node in over.get((i, j), [])]
                add(labels, i, j, (rows or [(i,)]) + unary)
    add([None], 0, length, [(node,) for node in over[0, length]])
    return graph


def derivations(graph, node):
    """The score of each, and what it adds to its parent's children."""
    if node < len(graph.words):
        yield 0.0, [graph.words[node]]
        return
    label = graph.constituents[node].label
    for own, children in graph.edges[node]:
        for parts in itertools.product(*(derivations(graph, n) for n in children)):
            row = [tree for _, trees in parts for tree in trees]
            score = own + sum(score for score, _ in parts)
            yield score, row if label is None else [Tree(label, row)]


def best_scores(graph):
    """By tree, that of its best derivation."""
    some = list(itertools.islice(derivations(graph, graph.root), 2000))
    assume(len(some) < 2000)
    return {tree.freeze(): score for score, (tree,) in sorted(some, key=lambda d: d[0])}


def frozen(tree):
    return Tree.convert(tree).freeze()


@given(scored_graphs(), st.data())
def test_each_tree_comes_once_with_its_best_score(graph, data):
    scores = best_scores(graph)
    tied = [tree for tree in scores if scores[tree] == max(scores.values())]
    forest = ModelForest(distribution(graph, data.draw(st.sampled_from(tied)), 99))
    total = sum(2**score for score in scores.values())
    chances = {tree: 2**score / total for tree, score in scores.items()}

    ranked = list(forest.kbest(None))
    assert len(ranked) == forest.count() == len(scores)
    assert {frozen(tree): tree.prob() for tree in ranked} == pytest.approx(chances)
    assert Counter(map(frozen, forest)) == Counter(list(scores))
    assert all(Tree.convert(tree) in forest for tree in scores)
    assert list(pickle.loads(pickle.dumps(forest))) == list(forest)

    marginals = Counter()
    for tree, chance in chances.items():
        for bracket in {(node.label(), i, j) for node, i, j in spans(tree)}:
            marginals[bracket] += chance
    assert dict(forest.marginals()) == pytest.approx(marginals)


@given(scored_graphs())
def test_doubts_are_the_constituents_with_two_likely_ways(graph):
    scores = best_scores(graph)
    total = sum(2**score for score in scores.values())
    ways = defaultdict(Counter)
    for tree, score in scores.items():
        chance = 2**score / total
        ways["(sentence)", 0, len(graph.words)][tree.label()] += chance
        for node, i, j in spans(tree):
            row = [
                child
                if isinstance(child, str)
                else (child.label(), len(child.leaves()))
                for child in node
            ]
            ways[node.label(), i, j][tuple(row)] += chance
    assume(all(abs(n - 0.1) > 1e-6 for own in ways.values() for n in own.values()))
    likely = {
        key: sorted(min(chance, 1) for chance in own.values() if chance > 0.1)
        for key, own in ways.items()
    }
    doubts = ModelForest(distribution(graph, graph.best_tree(), 99)).ambiguities()
    assert {
        (str(doubt.symbol), doubt.start, doubt.end): pytest.approx(
            sorted(way.rule.prob() for way in doubt.alternatives)
        )
        for doubt in doubts
    } == {key: chances for key, chances in likely.items() if len(chances) > 1}


@given(scored_graphs(), st.data())
def test_a_models_choice_comes_first_even_if_another_tree_scores_more(graph, data):
    chosen = data.draw(st.sampled_from(list(best_scores(graph))))
    forest = ModelForest(distribution(graph, chosen))
    assert frozen(forest[0]) == frozen(forest.best()) == chosen


def test_a_choice_against_the_scores_leaves_other_doubts_as_they_were():
    graph = ScoredGraph("ab")
    a, b = (graph.add(label, 0, 1, [Edge(0.0, (0,))]) for label in "AB")
    c, d = (graph.add(label, 1, 2, [Edge(0.0, (1,))]) for label in "CD")
    left = graph.add("L", 0, 1, [Edge(0.0, (a,)), Edge(-5.0, (b,))])
    right = graph.add("R", 1, 2, [Edge(0.0, (c,)), Edge(-1.0, (d,))])
    top = graph.add("S", 0, 2, [Edge(0.0, (left, right))])
    graph.add(None, 0, 2, [Edge(0.0, (top,))])
    chosen = Tree.fromstring("(S (L (B a)) (R (C b)))")
    marginals = ModelForest(distribution(graph, chosen)).marginals()
    assert marginals["B", 0, 1] == pytest.approx(1 / 2)
    assert marginals["D", 1, 2] == pytest.approx(1 / 3)


@given(scored_graphs(), st.sampled_from([0.1, 1.2, 3.1]))
def test_a_margin_keeps_every_tree_within_it(graph, margin):
    scores, best = best_scores(graph), graph.best_tree()
    forest = ModelForest(distribution(graph, best, margin))
    found = set(map(frozen, forest))
    least = max(scores.values()) - margin
    assert {tree for tree in scores if scores[tree] >= least} <= found <= set(scores)
    assert frozen(forest[0]) == frozen(forest.best())
    assert scores[frozen(forest[0])] == max(scores.values())
    for tree in scores:
        assert (Tree.convert(tree) in forest) == (tree in found)
