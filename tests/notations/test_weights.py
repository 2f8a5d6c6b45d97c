"""What a grammar's numbers are, and probabilities that stay as written."""

import math
import pickle
from itertools import islice

import nltk
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from nltk_cky import (
    EarleyParser,
    GrammarError,
    ProbabilisticCKYParser,
    ViterbiCKYParser,
    check_grammar,
    generate,
    read_grammar,
    to_cnf,
    write_grammar,
)
from nltk_cky.models import inside_outside
from tests.command import run
from tests.notations.reading import readings
from tests.oracle import BruteForce

pytestmark = pytest.mark.filterwarnings("error")

PARTIAL = """
S -> NP VP [0.8]
VP -> 'see' NP [0.3] | VP 'with' NP [0.2]
NP -> 'owls' [0.1] | NP 'with' NP [0.05]
"""
WORDS = "owls see owls with owls".split()
HIGH = 0.8 * 0.2 * 0.3 * 0.1**3
LOW = 0.8 * 0.3 * 0.05 * 0.1**3


def probabilities(text, **options):
    return [rule.prob() for rule in read_grammar(text, **options).productions()]


@pytest.fixture
def partial():
    return read_grammar(PARTIAL, weights="probabilities")


def test_a_shortfall_stays_with_a_warning():
    with pytest.warns(UserWarning, match=r"line 2: .* S sum to 0.8, not 1"):
        assert probabilities(PARTIAL) == [0.8, 0.3, 0.2, 0.1, 0.05]


@pytest.mark.parametrize(
    "text", ["S -> 'a' [{}] | 'b' [{}]", "{} S a\n{} S b", "S a {}\nS b {}"]
)
@pytest.mark.parametrize(
    ("weights", "numbers", "expected"),
    [
        ("probabilities", (0.1, 0.3), [0.1, 0.3]),
        ("scores", (0.8, 2.5), [0.8, 2.5]),
        ("counts", (0.1, 0.3), [0.25, 0.75]),
        ("costs", (2.0, 3.0), [0.25, 0.125]),
    ],
)
def test_weights_chooses(text, weights, numbers, expected):
    found = probabilities(text.format(*numbers), weights=weights)
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "meanings"),
    [
        ("0.1 S a\n0.3 S b", [[0.1, 0.3], [0.25, 0.75]]),
        ("0.7 S a\n0.7 S b", [[0.7, 0.7], [0.5, 0.5]]),
        ("S -> 'a' [0.8] | 'b' [0.2] | 'c' [1]", [[0.8, 0.2, 1], [0.4, 0.1, 0.5]]),
        ("1 S a\n2 S b\n2 S c", [[1, 2, 2], [0.2, 0.4, 0.4], [0.5, 0.25, 0.25]]),
        ("0 ROOT S\n1 S a\n1 S b", [[0, 1, 1], [1, 0.5, 0.5]]),
    ],
)
def test_numbers_with_two_meanings_are_an_error(text, meanings):
    found = [[rule.prob() for rule in each.productions()] for each in readings(text)]
    assert found == [pytest.approx(each) for each in meanings]


def test_numbers_between_0_and_1_are_never_logarithms():
    with pytest.warns(UserWarning, match="stay as written"):
        assert probabilities("S a 0.30103\nS b 0.30103") == [0.30103, 0.30103]


def test_a_tiny_probability_is_no_cost():
    with pytest.warns(UserWarning, match="stay as written"):
        assert probabilities("S -> 'a' [0.001]") == [0.001]


@pytest.mark.parametrize(
    ("text", "weights", "message"),
    [
        ("S -> 'a' [0.7] | 'b' [0.7]", "probabilities", "sum to 1.4"),
        ("S -> 'a' [-1] | 'b' [-1]", "costs", "not negative"),
        ("S -> 'a' [3] | 'b'", "counts", "on each rule of S"),
        ("S -> 'a' [-1] | 'b' [2]", "scores", "not negative"),
        ("S -> 'a'", "counts", "expected weights"),
    ],
)
def test_numbers_that_cannot_be_of_that_kind(text, weights, message):
    with pytest.raises(GrammarError, match=message):
        read_grammar(text, weights=weights)


def test_an_unknown_kind():
    with pytest.raises(
        ValueError, match="probabilities, scores, counts, costs; not 'odds'"
    ):
        read_grammar(PARTIAL, weights="odds")


@pytest.mark.parametrize(
    "parser_class", [ViterbiCKYParser, ProbabilisticCKYParser, EarleyParser]
)
def test_a_forest_uses_the_weights_as_written(partial, parser_class):
    forest = pickle.loads(pickle.dumps(parser_class(partial))).forest(WORDS)
    assert [tree.prob() for tree in forest.kbest(3)] == pytest.approx([HIGH, LOW])
    assert forest.logprob() == pytest.approx(math.log2(HIGH + LOW))
    assert forest.marginals()["NP", 2, 5] == pytest.approx(LOW / (HIGH + LOW))
    drawn = forest.sample(1000, seed=1, weighted=True)
    assert 750 < sum(tree[1, 0] != "see" for tree in drawn) < 850


def test_other_tools_use_the_weights_as_written(partial):
    assert nltk.ViterbiParser(partial).parse_one(WORDS).prob() == pytest.approx(HIGH)
    saved = read_grammar(write_grammar(partial), weights="probabilities")
    for grammar in to_cnf(partial), to_cnf(partial, order="sipser"), saved:
        forest = ViterbiCKYParser(grammar).forest(WORDS)
        assert forest.logprob() == pytest.approx(math.log2(HIGH + LOW))
    fitted = inside_outside(partial, [WORDS], iterations=1)
    assert fitted.log_likelihoods[0] == pytest.approx(math.log2(HIGH + LOW))


def test_sentences_are_drawn_in_proportion():
    text = "S -> A [0.5] | 'b' [0.3]\nA -> 'a' [0.2]"
    drawn = generate(read_grammar(text, weights="probabilities"), seed=1)
    assert 200 < list(islice(drawn, 1000)).count(["a"]) < 300


def test_the_command(tmp_path):
    (tmp_path / "g").write_text("2 S a\n3 S b")
    result = run("parse", tmp_path / "g", "b", "--probability", "--weights", "costs")
    assert (result.exit_code, float(result.stdout), result.stderr) == (0, -3, "")


def test_comparing_needs_no_sums(tmp_path):
    (tmp_path / "g").write_text(PARTIAL)
    result = run("compare", tmp_path / "g", tmp_path / "g")
    assert (result.exit_code, result.stderr) == (0, "")


SCORED = st.dictionaries(
    st.tuples(st.sampled_from("SSAB"), st.text("SABaab", max_size=3)),
    st.sampled_from([0.1, 0.5, 0.8, 1.5, 7.0]),
    max_size=5,
)


@settings(max_examples=settings().max_examples // 3)
@given(SCORED, st.sampled_from(["a", "aa", "ab", "aab"]))
def test_scores_rank_trees_as_written(scores, words):
    lines = [
        f"{lhs} -> {' '.join(c if c.isupper() else repr(c) for c in rhs)} [{score}]"
        for (lhs, rhs), score in scores.items()
    ]
    lines += ["S -> 'a' 'b' [0.3] | 'a' [2] | S 'a' [0.4] | 'a' S [1.1]"]
    grammar = read_grammar(["%start S", *lines], format="nltk", weights="scores")
    oracle = BruteForce(grammar, words)
    assume(oracle.is_small())
    expected = sorted(map(oracle.tree_probability, oracle.trees()), reverse=True)
    try:
        forest = ViterbiCKYParser(grammar).forest(words)
        found = [tree.prob() for tree in [forest.best(), *forest.kbest(5)]]
    except ValueError as error:
        assert "No tree is best" in str(error)
        assert "cycle" in [problem.kind for problem in check_grammar(grammar)]
    else:
        assert found == pytest.approx([expected[0], *expected[:5]])


def test_a_cycle_that_gains_has_no_best_tree_and_no_draws():
    grammar = read_grammar("S -> S [2] | 'a' [1]", weights="scores")
    with pytest.raises(ValueError, match="No tree is best"):
        ViterbiCKYParser(grammar).parse_one(["a"])
    with pytest.raises(ValueError, match="no finite sum"):
        next(generate(grammar, seed=1))


def test_the_table_shows_scores(tmp_path):
    (tmp_path / "g").write_text("S -> N N [2]\nN -> 'a' [0.5] | 'b' [1.5]")
    result = run("chart", tmp_path / "g", "a b", "--weights", "scores")
    assert "S* 1.5" in result.stdout and "= 2 × 0.5 × 1.5" in result.stdout
