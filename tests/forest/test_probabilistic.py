import math
import pickle
from collections import Counter
from itertools import islice, pairwise

import nltk
import pytest
from hypothesis import assume, given
from nltk import CFG, PCFG, Nonterminal, ProbabilisticTree, Tree
from pytest import approx

from nltk_cky import COMPILED, ProbabilisticCKYParser, ViterbiCKYParser, uniform_pcfg
from nltk_cky.models import inside_outside
from tests.corpora import tag_grammars, tag_sentences
from tests.oracle import BruteForce, frozen, spans
from tests.strategies import pcfgs, with_sentence

FLIGHT = "book the flight through Houston".split()


@pytest.mark.usefixtures("each_fill")
class TestAgainstBruteForce:
    @given(with_sentence(pcfgs()))
    def test_every_tree_best_first(self, case):
        grammar, words = case
        oracle = BruteForce(grammar, words)
        assume(oracle.is_small())
        trees = ProbabilisticCKYParser(grammar).parse_all(words)
        assert Counter(map(frozen, trees)) == Counter(oracle.trees())
        for tree in trees[:20]:
            for node in tree.subtrees():
                assert node.prob() == approx(
                    oracle.tree_probability(frozen(node)), rel=1e-9, abs=0
                )
                assert 2 ** node.logprob() == approx(node.prob(), rel=1e-9, abs=0)
        expected = sorted(map(oracle.tree_probability, oracle.trees()), reverse=True)
        assert [tree.prob() for tree in trees] == approx(expected, rel=1e-9, abs=0)
        assert all(a.prob() >= b.prob() for a, b in pairwise(trees))
        assert ViterbiCKYParser(grammar).parse_all(words) == trees[:1]

    @given(with_sentence(pcfgs(), longest=3))
    def test_sums_and_marginals(self, case):
        grammar, words = case
        oracle, forest = (
            BruteForce(grammar, words),
            ViterbiCKYParser(grammar).forest(words),
        )
        total = oracle.probability()
        assume(total is not None)
        assert 2 ** forest.logprob() == approx(total, rel=1e-6, abs=0)
        assume(total)
        marginals, expected = forest.marginals(), {}
        for symbol, i, j in oracle.layouts:
            # An item's expected count is the slope of the log sum in its log weight.
            lowered = oracle.probability(boosted=[(symbol, i, j)], boost=1 - 1e-7)
            assume(lowered is not None)
            if total - lowered > total * 1e-13:
                expected[symbol.symbol(), i, j] = (1 - lowered / total) / 1e-7
            assert marginals[symbol, i, j] == approx(
                expected.get((symbol.symbol(), i, j), 0), rel=1e-3, abs=1e-5
            )
        assert (
            {key for key, value in marginals.items() if value > 1e-4}
            <= set(expected)
            <= set(marginals)
        )

    @given(with_sentence(pcfgs(), longest=3))
    def test_one_step_of_inside_outside(self, case):
        grammar, words = case
        oracle = BruteForce(grammar, words)
        total, counts = oracle.probability(), {}
        assume(total)
        for rule, weight in oracle.weights.items():
            lowered = oracle.probability(oracle.weights | {rule: weight * (1 - 1e-7)})
            assume(lowered is not None)
            counts[rule] = (1 - lowered / total) / 1e-7
        for rule in inside_outside(grammar, [words], 1).grammar.productions():
            uses = sum(count for (lhs, _), count in counts.items() if lhs == rule.lhs())
            if uses > 1e-2:
                assert rule.prob() == approx(
                    counts[rule.lhs(), rule.rhs()] / uses, abs=1e-3
                )

    def test_samples_follow_the_posterior(self):
        grammar = PCFG.fromstring(
            "S -> S S [0.3] | S [0.1] | 'a' [0.3] | 'a' 'a' [0.2] | [0.1]"
        )
        forest, oracle = (
            ViterbiCKYParser(grammar).forest("aa"),
            BruteForce(grammar, "aa"),
        )
        assert forest.sample(5, seed=3) == forest.sample(5, seed=3)
        for tree, times in Counter(map(frozen, forest.sample(4000))).most_common(4):
            chance = oracle.tree_probability(tree) / oracle.probability()
            assert times / 4000 == approx(chance, abs=0.025)


@given(with_sentence(pcfgs()))
def test_best_scores_equal_nltks_where_it_is_right(case):
    grammar, words = case
    rules = [(rule.lhs(), rule.rhs()) for rule in grammar.productions()]
    assume(grammar.is_nonempty() and len(set(rules)) == len(rules) and words)
    theirs = [tree.prob() for tree in nltk.ViterbiParser(grammar).parse(words)]
    assert [tree.prob() for tree in ViterbiCKYParser(grammar).parse(words)] == approx(
        theirs
    )


def test_trees_equal_nltks():
    grammar = PCFG.fromstring("""
        S -> NP V NP [0.9] | S 'with' NP [0.1]
        NP -> 'I' [0.3] | 'owls' [0.4] | NP 'with' NP [0.3]
        V -> 'see' [1.0]
    """)
    words = "I see owls with owls".split()
    assert ViterbiCKYParser(grammar).parse_all(words) == nltk.ViterbiParser(
        grammar
    ).parse_all(words)
    theirs = nltk.InsideChartParser(grammar).parse_all(words)
    assert ProbabilisticCKYParser(grammar).parse_all(words) == theirs


@given(with_sentence(pcfgs()))
def test_most_expected_brackets(case):
    grammar, words = case
    oracle, forest = BruteForce(grammar, words), ViterbiCKYParser(grammar).forest(words)
    assume(oracle.is_small() and oracle.probability())
    marginals = forest.marginals()

    def worth(tree):
        return sum(
            marginals[span] - 0.2 for span in set(spans(tree)) if span[1] < span[2]
        )

    def repeats(tree):
        solid = [span for span in spans(tree) if span[1] < span[2]]
        return len(set(solid)) < len(solid)

    found = forest.most_expected_brackets(penalty=0.2)
    assert found in forest
    assert worth(frozen(found)) == approx(
        max(worth(t) for t in oracle.trees() if not repeats(t))
    )


@pytest.mark.parametrize("words", [["a"], ["a", "a"]])
@pytest.mark.parametrize("probability", [0.0, 1e-200])
def test_most_expected_brackets_may_be_those_of_an_improbable_tree(words, probability):
    rhs = " ".join(map(repr, words))
    grammar = nltk.PCFG.fromstring(f"""
        S -> Deep [0.5] | Flat [0.5]
        Deep -> Deeper [1.0]
        Deeper -> {rhs} [1.0]
        Flat -> {rhs} [{probability:.200f}] | 'b' [1.0]
    """)
    forest = ViterbiCKYParser(grammar).forest(words)
    assert forest.most_expected_brackets(penalty=0)[0].label() == "Deep"
    assert forest.most_expected_brackets(penalty=9)[0].label() == "Flat"


def test_any_parsers_forest_is_weighted(make_parser, l1):
    grammar = uniform_pcfg(l1)
    forest = pickle.loads(pickle.dumps(make_parser(grammar).forest(FLIGHT)))
    expected = ProbabilisticCKYParser(grammar).parse_all(FLIGHT)
    assert (forest.best(), list(forest.kbest(2))) == (expected[0], expected[:2])
    assert 2 ** forest.logprob() == approx(sum(tree.prob() for tree in expected))
    assert isinstance(forest.sample(1, weighted=True)[0], ProbabilisticTree)


def test_no_parse(l1):
    forest = ViterbiCKYParser(uniform_pcfg(l1)).forest(["the"])
    assert (forest.best(), forest.logprob(), dict(forest.marginals())) == (
        None,
        -math.inf,
        {},
    )


@pytest.mark.parametrize("rare", [1e-9, 1e-200])
def test_300_rare_words(rare):
    A, B, S = map(Nonterminal, "ABS")
    rules = [(S, [A], 0.6), (S, [B], 0.4)]
    for symbol, chance in (A, rare), (B, rare * 1.01):
        rules += [(symbol, ["w", symbol], chance), (symbol, ["end"], 1 - chance)]
    grammar = PCFG(S, [nltk.ProbabilisticProduction(*r[:2], prob=r[2]) for r in rules])
    forest = ViterbiCKYParser(grammar).forest(["w"] * 299 + ["end"])
    best, gain = forest.best(), 0.4 * 1.01**299
    assert (best[0].label(), best.prob()) == ("B", 0.0)
    assert best.logprob() == approx(299 * math.log2(rare) + math.log2(gain), abs=1e-6)
    assert forest.logprob() == approx(
        299 * math.log2(rare) + math.log2(0.6 + gain), abs=1e-6
    )
    assert forest.marginals()["A", 150, 300] == approx(0.6 / (0.6 + gain))


def test_a_parse_far_less_probable_than_its_dead_rivals():
    grammar = PCFG.fromstring("""
        S -> A 'x' [0.5] | B 'y' [0.5]
        A -> 'w' A [0.000001] | 'w' [0.999999]
        B -> 'w' B [0.9] | 'w' [0.1]
    """)
    forest = ViterbiCKYParser(grammar).forest("w" * 100 + "x")
    assert forest.logprob() == approx(forest.best().logprob())


def test_a_divergent_sum_is_an_error_only_where_it_takes_part():
    grammar = PCFG.fromstring("S -> A [0.5] | 'b' [0.5]\nA -> A [1.0] | 'a' [0.005]")
    parser = ViterbiCKYParser(grammar)
    assert parser.forest("b").logprob() == -1
    assert parser.parse_one("a").prob() == approx(0.0025)
    with pytest.raises(ValueError, match="no finite sum"):
        parser.forest("a").logprob()


def test_a_critical_grammar_of_empty_rules():
    forest = ViterbiCKYParser(PCFG.fromstring("S -> S S [0.5] | [0.5]")).forest([])
    assert forest.logprob() == approx(0, abs=1e-6)


def test_ranking_is_lazy_among_countless_ties():
    parser = ProbabilisticCKYParser(PCFG.fromstring("S -> S S [0.3] | 'a' [0.7]"))
    assert len(set(map(frozen, islice(parser.parse("a" * 50), 100)))) == 100


def test_a_grammar_without_probabilities(make_parser, l1):
    with pytest.raises(ValueError, match="uniform_pcfg"):
        ViterbiCKYParser(l1)
    with pytest.raises(ValueError, match="uniform_pcfg"):
        make_parser(l1).forest(FLIGHT).best()


def test_workers_keep_probabilities(l1):
    parser = ProbabilisticCKYParser(uniform_pcfg(l1), fragments=True)
    sentences = [FLIGHT, ["the", "the"]]
    assert list(map(list, parser.parse_sents(sentences, n_jobs=2))) == list(
        map(parser.parse_all, sentences)
    )


def test_a_treebank_grammar_against_nltk_and_under_a_beam():
    grammar, sentences = tag_grammars()["plain"], tag_sentences("dev")
    exact, narrow = ViterbiCKYParser(grammar), ViterbiCKYParser(grammar, beam=0.05)
    shortest = min(sentences, key=len)
    theirs = nltk.ViterbiParser(grammar).parse_one(shortest)
    assert exact.parse_one(shortest).prob() == approx(theirs.prob(), rel=1e-9, abs=0)
    losses = [
        exact.parse_one(tags).logprob() - narrow.parse_one(tags).logprob()
        for tags in [tags for tags in sentences if len(tags) < 16][
            : 60 if COMPILED else 15
        ]
    ]
    assert min(losses) == approx(0)
    assert max(losses) > 0.01


def test_the_likelihood_never_falls(l1):
    corpus = [FLIGHT, "I prefer a meal on the flight".split(), ["the"], ["unseen"]]
    with pytest.raises(ValueError, match=r"index 2\. errors='skip'"):
        inside_outside(l1, corpus)
    with pytest.warns(UserWarning, match="2 of 4 sentences"):
        grammar, history = inside_outside(l1, corpus, 8, tolerance=0, errors="skip")
    assert all(later >= earlier - 1e-9 for earlier, later in pairwise(history))
    assert history[-1] > history[0] + 10
    parser = ViterbiCKYParser(grammar)
    assert sum(parser.forest(words).logprob() for words in corpus[:2]) == approx(
        history[-1]
    )


class TestRealInput:
    @pytest.fixture(params=["plain", "viterbi"])
    def parser_for(self, request, make_parser):
        if request.param == "plain":
            return make_parser
        return lambda grammar, **options: ViterbiCKYParser(
            uniform_pcfg(grammar), **options
        )

    def test_tags_need_no_lexical_rules(self, parser_for):
        parser = parser_for(CFG.fromstring("S -> DT NN 'now' | NN NN\nNN -> 'the'"))
        (tree,) = parser.tagged_parse([("the", "DT"), ("owl", "NN"), ("now", None)])
        assert frozen(tree) == ("S", ("DT", "the"), ("NN", "owl"), "now")
        with pytest.raises(ValueError, match=r"'nn' of word 0.*Did you mean 'NN'"):
            parser.tagged_parse([("owl", "nn")])
        with pytest.raises(TypeError, match="pair"):
            parser.tagged_parse(["an", "ox"])

    def test_tags_may_be_the_grammars_terminals(self, parser_for):
        pairs = [("the", "DT"), ("owl", "NN")]
        (tree,) = parser_for(CFG.fromstring("S -> 'DT' N\nN -> 'NN'")).tagged_parse(
            pairs
        )
        assert tree.pos() == pairs

    def test_unknown_words(self, parser_for, l1):
        words = ["book", "that", "Zeppelin"]
        for unknown in "any", lambda word: "flight":
            tree = parser_for(l1, unknown=unknown).parse_one(words)
            assert tree.pos()[-1] == ("Zeppelin", "Noun")
        with pytest.raises(ValueError, match="'zeppelin', which is not a terminal"):
            parser_for(l1, unknown=str.lower).parse(words)

    def test_fragments(self, parser_for, l1):
        parser, words = (
            parser_for(l1, fragments=True),
            "the flight the near Houston".split(),
        )
        (tree,) = parser.parse(words)
        assert [tree.label(), *map(Tree.label, tree)] == [
            "FRAGMENTS",
            "NP",
            "Det",
            "PP",
        ]
        assert tree.leaves() == words
        assert not parser.recognize(words)
        assert parser.parse_one(FLIGHT).label() == "S"
