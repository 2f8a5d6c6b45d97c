"""The forests of trained parsers, and the brackets that constrain them."""

import itertools
import json
import math
import pickle

import nltk
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nltk import Tree

from nltk_cky import COMPILED, Forest, draw
from nltk_cky.forest.scored.probabilities import distribution
from nltk_cky.grammar.traverse import is_preterminal, spans
from nltk_cky.models import (
    LexicalizedParser,
    SpanDecoder,
    TreebankParser,
    load_parser,
)
from nltk_cky.models.brackets import crossing_spans
from nltk_cky.models.decoder import chains_of
from nltk_cky.models.span_graph import SpanGraph, keep_to
from nltk_cky.results.model_forest import ModelForest
from tests.command import run
from tests.corpora import wsj
from tests.forest.test_scored import frozen
from tests.models.test_models import TOY, Latent

TELESCOPE = "I saw the man with a telescope .".split()
TRAINERS = [TreebankParser, LexicalizedParser, Latent]

pytestmark = pytest.mark.filterwarnings("ignore:The model's rules make no tree")


@pytest.fixture(scope="module")
def english():
    return load_parser("english")


@pytest.fixture(scope="module", params=TRAINERS)
def toy_parser(request):
    return request.param.train(TOY)


def brackets_of(tree):
    return {(i, j, node.label()) for node, i, j in spans(tree)}


def has_all(tree, brackets):
    own = brackets_of(tree)
    return set(brackets) <= own | {(i, j) for i, j, _ in own}


def assert_is_sound_or_pieced(forest, best, labels):
    if best.parsed:
        return assert_is_sound(forest, best, labels)
    assert list(forest) == [best] and best in forest and forest.count() == 1
    assert {node.label() for node in best.subtrees()} <= labels
    for name in "best", "marginals", "logprob", "ambiguities", "most_expected_brackets":
        with pytest.raises(ValueError, match="no probabilities"):
            getattr(forest, name)()
    for ask in forest.kbest, forest.sample:
        with pytest.raises(ValueError, match="no probabilities"):
            ask(1)


def assert_is_sound(forest, best, labels):
    trees = list(forest.kbest(30))
    assert forest[0] == best and frozen(trees[0]) == frozen(best)
    assert len(set(map(frozen, trees))) == len(trees) == min(forest.count(), 30)
    assert {label for label, _, _ in forest.marginals()} <= labels
    total = sum(tree.prob() for tree in trees)
    assert total == pytest.approx(1) if forest.count() <= 30 else total < 1
    assert all(tree in forest for tree in trees + forest.sample(3))


@st.composite
def phrases(draw, words):
    """Over words that are their own tags in lower case."""
    if len(words) == 1 and draw(st.integers(0, 3)):
        return Tree(words.upper(), [words])
    cuts = draw(st.sets(st.integers(1, max(len(words) - 1, 1)), min_size=1))
    pieces = itertools.pairwise(sorted({0, *cuts, len(words)}))
    if len(words) == 1:
        children = [Tree(words.upper(), [words])]
    else:
        children = [draw(phrases(words[i:j])) for i, j in pieces]
    return Tree(draw(st.sampled_from("XY")), children)


SENTENCES = st.text("ab", min_size=1, max_size=5)
TREES = SENTENCES.flatmap(phrases).map(lambda tree: Tree("TOP", [tree]))
TREEBANKS = st.lists(TREES, min_size=2, max_size=6)


def some_brackets(tree, data):
    chosen = data.draw(st.sets(st.sampled_from(sorted(brackets_of(tree))), max_size=3))
    return [b if data.draw(st.booleans()) else b[:2] for b in sorted(chosen)]


@given(TREEBANKS, st.data())
def test_a_plain_forest_is_that_of_nltk_filtered_by_the_brackets(trees, data):
    parser = TreebankParser.train(trees, vertical=1, horizontal=None, splits=False)
    rules = [rule for tree in trees for rule in tree.productions()]
    grammar = nltk.induce_pcfg(nltk.Nonterminal("TOP"), rules)
    chances = {(rule.lhs(), rule.rhs()): rule.prob() for rule in grammar.productions()}
    words = trees[0].leaves()
    every = list(nltk.ChartParser(grammar).parse(words))
    brackets = some_brackets(data.draw(st.sampled_from(every)), data)
    wanted = {
        frozen(tree): math.prod(chances[r.lhs(), r.rhs()] for r in tree.productions())
        for tree in every
        if has_all(tree, brackets)
    }
    tags = [(i, i + 1, word.upper()) for i, word in enumerate(words)]
    forest = parser.forest(words, brackets + tags)
    found = {frozen(tree): tree.prob() for tree in forest.kbest(None)}
    most = max(wanted.values())
    assert {tree for tree in wanted if wanted[tree] > most / 1000} <= set(found)
    total = sum(wanted[tree] for tree in found)
    assert found == pytest.approx({tree: wanted[tree] / total for tree in found})


@pytest.mark.parametrize("trainer", TRAINERS)
@settings(max_examples=40 if COMPILED else 5)
@given(trees=TREEBANKS, data=st.data())
def test_any_brackets_come_back_in_every_tree(trainer, trees, data):
    """Most are such that the model's rules make no tree with them."""
    parser, other = trainer.train(trees), data.draw(TREES)
    labels = {node.label() for tree in trees for node in tree.subtrees()}
    brackets = [b for b in some_brackets(other, data) if set(b[2:]) <= labels]
    forest = parser.forest(other.leaves(), brackets)
    assert_is_sound_or_pieced(
        forest, parser.parse_one(other.leaves(), brackets), labels
    )
    for tree in forest[:30]:
        assert has_all(tree, brackets) and tree.leaves() == other.leaves()


def span_trees(chains, i, j):
    """Each row of trees over the span. The chain () leaves several side by side."""
    rows = [[Tree("T", [str(i)])]] if j == i + 1 else []
    for k in range(i + 1, j):
        firsts = [row for row in span_trees(chains, i, k) if len(row) == 1]
        rows += [a + b for a, b in itertools.product(firsts, span_trees(chains, k, j))]
    for row, chain in itertools.product(rows, chains):
        for label in reversed(chain):
            row = [Tree(label, row)]
        yield row


@given(st.integers(0, 999), st.integers(1, 3), st.data())
def test_a_forest_of_span_scores_equals_enumeration(seed, length, data):
    decoder = SpanDecoder([None, "A", ("B", "A")])
    chains, words = decoder.labels, list(map(str, range(length)))
    scores = np.random.default_rng(seed).normal(size=(length + 1, length + 1, 3))
    scores[:, :, 0], scores[0, length, 0] = 0, -np.inf
    rows = span_trees(chains, 0, length)
    every = [row[0] for row in rows if len(row) == 1 and not is_preterminal(row[0])]
    chosen = data.draw(st.sampled_from(every))
    brackets = dict(
        data.draw(st.sets(st.sampled_from(list(chains_of(chosen).items()))))
    )
    demanded = [(*span, label) for span in brackets for label in brackets[span]]
    wanted = {
        frozen(tree): 2 ** sum(scores[s][chains.index(c)] for s, c in own.items())
        for tree, own in zip(every, map(chains_of, every), strict=True)
        if has_all(tree, demanded)
    }
    assert keep_to(brackets, scores, chains)
    graph = SpanGraph(scores, chains, [{"T": 0.0}] * length).likely_trees(words, 99)
    best = decoder.decode(scores, words, "T" * length)
    forest = ModelForest(distribution(graph, best, 99))
    total = sum(wanted.values())
    found = {frozen(tree): tree.prob() * total for tree in forest.kbest(None)}
    assert found == pytest.approx(wanted) and forest[0] == best


@given(TREES, st.data())
def test_crossing_spans_by_their_definition(tree, data):
    own, length = {b[:2] for b in some_brackets(tree, data)}, len(tree.leaves())
    assert set(crossing_spans(dict.fromkeys(own, ()), length)) == {
        (i, j)
        for i, j in itertools.combinations(range(length + 1), 2)
        if any(i < start < j < end or start < i < end < j for start, end in own)
    }


@pytest.mark.parametrize("words", [TOY[0].leaves(), ["with"] * 4, ["", "(", "日本語"]])
def test_the_first_tree_is_that_of_parse(toy_parser, words):
    forest = toy_parser.forest(words)
    labels = {node.label() for tree in TOY for node in tree.subtrees()}
    assert isinstance(forest, Forest) and forest.tokens() == tuple(words)
    assert_is_sound_or_pieced(forest, toy_parser.parse_one(words), labels)
    assert list(pickle.loads(pickle.dumps(forest))) == list(forest)


def test_a_beam_prunes_the_forest_as_it_does_the_best_tree():
    """Over the first two words A is far likelier, but only B leads to a likely tree."""
    lines = [
        *["(S (A (X x) (Y y)) (W w))"] * 60,
        *["(S (A (X x) (Y y)) (Z z))"] * 1,
        *["(S (B (X x) (Y y)) (Z z))"] * 3,
    ]
    trees = list(map(Tree.fromstring, lines))
    parser = TreebankParser.train(trees, vertical=1, horizontal=None, splits=False)
    for parser.beam, wanted in (None, [trees[-1], trees[-4]]), (0.5, [trees[-4]]):
        assert parser.parse_one("x y z".split()) == wanted[0]
        assert list(parser.forest("x y z".split())) == wanted


def test_millions_of_ties_leave_a_small_forest_with_the_best_tree():
    tree = Tree.fromstring("(X (X (A a)) (X (X (A a)) (X (A a))))")
    parser = TreebankParser.train([tree], vertical=1, horizontal=None, splits=False)
    words = ["a"] * 40
    forest = parser.forest(words)
    assert_is_sound(forest, parser.parse_one(words), {"X", "A"})
    assert 1000 < forest.count() < math.comb(78, 39) // 40


@pytest.mark.parametrize("trainer", TRAINERS)
def test_fragments_and_imposed_brackets_are_no_parse(trainer, tmp_path):
    parser = trainer.train([Tree.fromstring("(S (A a) (B b) (A a))")])
    assert parser.parse_one("a b a".split()).parsed
    for words, brackets in ("abab", None), ("aba", [(0, 2, "S")]):
        best, forest = (
            parser.parse_one([*words], brackets),
            parser.forest([*words], brackets),
        )
        assert (best.parsed, best.leaves()) == (False, [*words])
        assert_is_sound_or_pieced(forest, best, {"S", "A", "B"})
        assert "No parse" in str(forest) and "p =" not in forest._repr_html_()
    parser.save(tmp_path / "model")
    for options in [], ["--confidence"], ["-k3"]:
        result = run("parse", tmp_path / "model", "a b a b", "-f", "json", *options)
        found = json.loads(result.stdout)
        assert (result.exit_code, found["parsed"], len(found["trees"])) == (1, False, 1)
        assert found.keys().isdisjoint(["confidences", "logprobs"])


def test_no_words_give_an_empty_forest(toy_parser):
    forest = toy_parser.forest([])
    assert (bool(forest), forest.count(), forest.best()) == (False, 0, None)
    assert list(forest) == forest.ambiguities() == list(forest.marginals()) == []
    assert forest.most_expected_brackets() is None
    assert "0 trees" in str(draw(forest))


@pytest.mark.parametrize(
    ("brackets", "error", "message"),
    [
        ([(0, 2), (1, 3)], ValueError, r"\(0, 2\) and \(1, 3\) cross"),
        ([(2, 6)], ValueError, r"\(2, 6\) is empty or lies outside.*j <= 5"),
        ([(-1, 2)], ValueError, "lies outside"),
        ([(2, 2)], ValueError, "is empty"),
        ([(0, 2, "Np")], ValueError, "'Np'.* does not know.*NP, PP"),
        ([(0, 2, "NN")], ValueError, "a tag over several words"),
        ([(0, 1, "NN"), (0, 1, "IN")], ValueError, "two tags"),
        ((0, 2), TypeError, "Give a list"),
        ([("NP", 0, 2)], TypeError, r"is \(i, j\) or \(i, j, label\)"),
        ([(0, 1.5)], TypeError, r"not \(0, 1.5\)"),
    ],
)
def test_bad_brackets(toy_parser, brackets, error, message):
    for method in toy_parser.parse, toy_parser.forest:
        with pytest.raises(error, match=message):
            method(TOY[0].leaves(), brackets=brackets)


def test_a_sentence_has_no_probability_of_its_own(toy_parser):
    with pytest.raises(ValueError, match="given the words"):
        toy_parser.forest(TOY[0].leaves()).logprob()


def test_the_doubt_about_a_prepositional_phrase(english):
    forest = english.forest(TELESCOPE)
    (doubt,) = forest.ambiguities()
    rules = [" ".join(map(str, way.rule.rhs())) for way in doubt.alternatives]
    assert (str(doubt.symbol), rules[:2]) == ("VP", ["VBD NP PP", "VBD NP"])
    assert 0.1 < forest.marginals()["NP", 2, 7] < 0.5 < forest.marginals()["NP", 2, 4]
    assert "%" in str(draw(forest.ambiguities()))
    assert forest.most_expected_brackets(0.5) == forest[0]
    assert forest.count() >= 5 > draw(forest)._repr_html_().count("p = ") > 1
    plain = english.forest(["The", "dog", "barked", "."])
    assert "second likely" in str(draw(plain.ambiguities()))


@pytest.mark.parametrize("labels", [["S"], ["VP"], ["S", "VP"]])
def test_a_bracket_leaves_the_rest_of_its_unary_chain(english, labels):
    words = "They want to sell the house .".split()
    best = english.parse_one(words)
    assert "(S (VP (TO to)" in best.pformat(margin=999)
    brackets = [(2, 6, label) for label in labels]
    assert english.parse_one(words, brackets) == best
    tags = [()] * len(words)  # and by the grammar itself, with nothing imposed
    assert english._search(words, tags, {(2, 6): tuple(labels)}).best == best


@pytest.mark.parametrize(("first", "chance"), [("Time", 0.05), ("It", 0.001)])
def test_an_unlikely_bracket_gets_a_good_tree(english, first, chance):
    words = [first, *"flies like an arrow .".split()]
    assert english.forest(words).marginals()["NP", 0, 2] < chance
    subject, predicate, _ = english.parse_one(words, brackets=[(0, 2, "NP")])[0]
    assert subject.pos()[1] == ("flies", "NNS")
    assert predicate == Tree.fromstring("(VP (VBP like) (NP (DT an) (NN arrow)))")


@pytest.mark.skipif(not COMPILED, reason="parses the WSJ sample")
@pytest.mark.parametrize("trainer", [TreebankParser, LexicalizedParser, None])
def test_gold_brackets_all_come_back(trainer, english):
    parser = trainer.train(wsj("train")[:1000]) if trainer else english
    for gold in wsj("dev", 25)[:40]:
        own = [(i, j, n.label()) for n, i, j in spans(gold) if not is_preterminal(n)]
        assert has_all(parser.parse_one(gold.leaves(), own), own)


@pytest.mark.skipif(not COMPILED, reason="parses the WSJ sample")
def test_confident_brackets_are_right(english):
    sure, unsure = [], []
    for gold in wsj("dev", 25):
        right = brackets_of(gold)
        for (label, i, j), chance in english.forest(gold.leaves()).marginals().items():
            if j > i + 1 and (chance >= 0.9 or 0.1 <= chance < 0.4):
                (sure if chance >= 0.9 else unsure).append((i, j, label) in right)
    assert np.mean(sure) > 0.9 and 0.1 < np.mean(unsure) < 0.4


def test_the_command_gives_kbest_and_confidences(english):
    forest, text = english.forest(TELESCOPE), " ".join(TELESCOPE)
    wanted = [Tree.convert(tree) for tree in forest.kbest(3)]
    line = run("parse", "english", text, "--kbest", "3").stdout
    assert list(map(Tree.fromstring, line.split("\t"))) == wanted
    assert (
        Tree.fromstring(run("parse", "english", text, "--skip=1").stdout) == wanted[1]
    )
    record = json.loads(run("parse", "english", text, "-k2", "--confidence").stdout)
    assert record["logprobs"] == [tree.logprob() for tree in forest.kbest(2)]
    for tree, brackets in zip(wanted[:2], record["confidences"], strict=True):
        assert [label for label, *_ in brackets] == [n.label() for n in tree.subtrees()]
        for *key, chance in brackets:
            assert chance == pytest.approx(forest.marginals()[tuple(key)], abs=1e-6)
    assert "VP -> VBD NP PP" in run("parse", "english", text, "--ambiguities").stdout


def test_the_command_keeps_given_tags_in_every_tree():
    result = run("parse", "english", "--tagged", "-k3", "We/PRP saw/VBD her/DT duck/NN")
    trees = list(map(Tree.fromstring, result.stdout.splitlines()))
    assert len(trees) > 1
    assert all([tag for _, tag in t.pos()] == ["PRP", "VBD", "DT", "NN"] for t in trees)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["english", "--count"], "--count needs a grammar"),
        (["english", "--skip=9999"], "passes the last"),
        (["english", "--confidence", "-f", "text"], "no format text"),
        (["english", "--confidence", "--ambiguities"], "Choose one"),
        (["l1", "--confidence"], "needs a trained model"),
    ],
)
def test_what_the_command_refuses(arguments, message):
    result = run("parse", *arguments, "Go")
    assert result.exit_code == 2 and message in result.stderr
