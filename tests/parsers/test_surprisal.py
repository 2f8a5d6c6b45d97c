import copy
import json
import math
import pickle
import re
from collections import defaultdict
from itertools import pairwise

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from nltk import PCFG, Nonterminal

from nltk_cky import (
    CKYParser,
    EarleyParser,
    FeatureCKYParser,
    ProbabilisticCKYParser,
    ViterbiCKYParser,
    read_grammar,
    uniform_pcfg,
)
from nltk_cky.engine.forward import chart, prefix
from tests.corpora import missing, tag_grammars, tag_sentences
from tests.oracle import BruteForce, prefix_total
from tests.strategies import WORDS, pcfgs, with_sentence

INF = math.inf


def as_written(text):
    return read_grammar(text, weights="probabilities")


def bits(*probabilities):
    return pytest.approx([-math.log2(p) for p in probabilities], rel=1e-11, abs=1e-11)


def with_end(scores):
    return [*scores, scores.end]


def fed(parser, words):
    sentence = parser.begin()
    for word in words:
        sentence.feed(word)
    return sentence


@pytest.fixture(params=[1e-100, 0.05], ids=["numbers", "floor"], scope="module")
def each_floor(request):
    """A high floor sends short sentences the way of long ones, and on to logarithms."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(prefix, "_FLOOR", request.param)
        yield


@given(with_sentence(pcfgs()))
def test_surprisal_follows_the_definition(each_floor, case):
    grammar, words = case
    totals = [prefix_total(grammar, words[:n]) for n in range(len(words) + 1)]
    totals.append(BruteForce(grammar, words).probability())
    assume(None not in totals)
    scores = CKYParser(grammar).surprisal(words)
    steps = pairwise(totals)
    expected = [math.log2(before / after) if after else INF for before, after in steps]
    assert with_end(scores) == pytest.approx(expected, abs=1e-8)


@given(with_sentence(pcfgs()), st.booleans())
def test_next_probabilities_agree_and_add_up(each_floor, case, asks_each_time):
    grammar, words = case
    parser = EarleyParser(grammar)
    assume(sum(parser.surprisal(words)) < INF and (words or parser.recognize([])))
    assume(words or parser.surprisal([]).end < INF)
    sentence = parser.begin()
    for word in words:
        if asks_each_time:
            sentence.next_probabilities()
        sentence.feed(word)
    found = sentence.next_probabilities()
    expected = {word: 2 ** -parser.surprisal([*words, word])[-1] for word in WORDS}
    expected[None] = 2 ** -parser.surprisal(words).end
    assert found == pytest.approx({word: p for word, p in expected.items() if p})
    assert sum(found.values()) == pytest.approx(1, abs=1e-7)
    assert list(found.values()) == sorted(found.values(), reverse=True)


def test_a_finite_language_by_enumeration():
    grammar = PCFG.fromstring("""
        S -> NP VP [0.7] | VP [0.3]
        NP -> D N [0.6] | N N [0.4]
        D -> 'the' [0.5] | [0.5]
        N -> 'fish' [0.8] | 'can' [0.2]
        VP -> 'can' VP2 [0.25] | VP2 [0.75]
        VP2 -> 'fish' [0.6] | 'can' NP [0.4]""")

    def expansions(symbols):
        if not symbols:
            yield (), 1.0
        elif not isinstance(symbols[0], Nonterminal):
            yield from (((symbols[0], *w), p) for w, p in expansions(symbols[1:]))
        else:
            for rule in grammar.productions(symbols[0]):
                for words, p in expansions([*rule.rhs(), *symbols[1:]]):
                    yield words, p * rule.prob()

    following = defaultdict(lambda: defaultdict(float))
    for words, p in expansions([grammar.start()]):
        for n, word in enumerate([*words, None]):
            following[words[:n]][word] += p
    assert len(following) > 100
    for words, counts in following.items():
        expected = {word: p / sum(counts.values()) for word, p in counts.items()}
        found = fed(EarleyParser(grammar), words).next_probabilities()
        assert found == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    "rules, probabilities",
    [
        ("S -> S 'a' [0.25] | 'a' [0.75]", [1, 0.25, 0.25, 0.75]),
        ("S -> 'a' S [0.25] | [0.75]", [0.25, 0.25, 0.25, 0.75]),
        (
            "S -> A [0.5] | 'a' [0.5]\nA -> S [0.5] | 'a' S [0.5]",
            [1, 1 / 3, 1 / 3, 2 / 3],
        ),
        # By the Catalan numbers, lengths 1, 2 and 3 have 1/2, 1/8 and 1/16.
        ("S -> S S [0.5] | 'a' [0.5]", [1, 1 / 2, 3 / 4, 1 / 6]),
        # Only a third of the derivations end, as if the weights had changed places.
        ("S -> S S [0.75] | 'a' [0.25]", [1, 1 / 4, 7 / 16, 9 / 14 * 3 / 4]),
        ("S -> S S [0.25] | 'a' [0.75]", [1, 1 / 4, 7 / 16, 9 / 14 * 3 / 4]),
        ("S -> 'a' S [0.5] | 'a' [0.1] | 'a' X [0.4]\nX -> X 'a' [1]", [1, *[0.5] * 3]),
        ("S -> 'a' S [0.5] | 'a' [1e-300]", [1, 0.5, 0.5, 0.5]),
        ("S -> E 'a' S [0.5] | [0.5]\nE -> E E [0.25] | [0.75]", [0.5] * 4),
        ("S -> 'a' S [0.5] | [0.5]\nU -> U U [0.502] | 'a' [0.502]", [0.5] * 4),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_closed_forms(each_floor, rules, probabilities):
    scores = CKYParser(as_written(rules)).surprisal("aaa")
    assert with_end(scores) == bits(*probabilities)


@pytest.mark.parametrize(
    "kind", [CKYParser, EarleyParser, ProbabilisticCKYParser, ViterbiCKYParser]
)
def test_every_parser_of_a_pcfg_has_it(kind, park):
    parser, words = kind(uniform_pcfg(park)), "Bob saw a cat with John".split()
    scores = parser.surprisal(iter(words))
    assert sum(with_end(scores)) == pytest.approx(-parser.forest(words).logprob())
    assert pickle.loads(pickle.dumps(parser)).surprisal(words) == scores


def test_a_thousand_words_do_not_underflow():
    parser = CKYParser(as_written("S -> S 'a' [0.001] | 'a' [0.999]"))
    assert with_end(parser.surprisal("a" * 1000)) == bits(1, *[0.001] * 999, 0.999)


def test_a_reading_too_improbable_for_a_float_can_still_win():
    parser = EarleyParser(
        as_written("""
            S -> A 'x' [0.5] | B 'y' [0.5]
            A -> A 'a' [0.5] | 'a' [0.5]
            B -> B 'a' [1e-10] | 'a' [1]""")
    )
    expected = -math.log2(1e-10) * 59 - 59
    assert parser.surprisal("a" * 60 + "y")[-1] == pytest.approx(expected)
    assert parser.surprisal("a" * 60 + "x")[-1] == pytest.approx(1)
    assert fed(parser, "a" * 60 + "y").next_probabilities() == {None: pytest.approx(1)}


def test_it_is_infinite_from_the_first_word_that_cannot_come():
    parser = CKYParser(as_written("S -> 'a' 'b' [0.5] | 'b' [0.5] | 'a' 'a' [0]"))
    assert with_end(parser.surprisal("bab")) == [1, INF, INF, INF]
    assert with_end(parser.surprisal("aa")) == [1, INF, INF]
    assert with_end(parser.surprisal("a")) == [1, INF]
    with pytest.raises(ValueError, match="probability zero"):
        fed(EarleyParser(parser.grammar()), "aa").next_probabilities()
    endless = CKYParser(PCFG.fromstring("S -> 'a' S [1]"))
    assert with_end(endless.surprisal("a")) == [INF, INF]


def test_a_pattern_counts_as_one_word():
    parser = EarleyParser(
        read_grammar("""
            S -> 'go' 'a' N [0.2] | 'go' /[a-z]/ N [0.3] | N [0.5]
            N -> /[0-9]+/ [0.75] | '7' [0.25]""")
    )
    for words, chances in [
        (["go", "a", "7"], [0.5, 1, 1, 1]),
        (["go", "b", "12"], [0.5, 0.6, 0.75, 1]),
    ]:
        assert with_end(parser.surprisal(words)) == bits(*chances)
        assert 2 ** parser.forest(words).logprob() == pytest.approx(math.prod(chances))
    found = parser.begin().feed("go").next_probabilities()
    assert found == pytest.approx({re.compile("[a-z]"): 0.6, "a": 0.4})


def test_unknown_words_and_case():
    grammar = read_grammar("S -> 'a' N [0.5] | N [0.5]\nN -> 'x' [0.75] | 'UNK' [0.25]")
    with pytest.raises(ValueError, match=r"does not cover.*'owl'"):
        CKYParser(grammar).surprisal(["a", "owl"])
    as_unk = EarleyParser(grammar, unknown=lambda word: "UNK")
    assert as_unk.surprisal(["a", "owl"]) == bits(0.5, 0.25)
    assert fed(as_unk, ["owl"]).next_probabilities() == {None: 1}
    as_any = EarleyParser(grammar, unknown="any")
    assert as_any.surprisal(["x"]) == bits(0.375)
    with pytest.raises(ValueError, match="lacks 'owl'"):
        as_any.surprisal(["owl"])
    with pytest.raises(ValueError, match="lacks 'owl'"):
        fed(as_any, ["owl"]).next_probabilities()
    assert CKYParser(grammar, ignore_case=True).surprisal("AX") == bits(0.5, 0.75)
    assert CKYParser(grammar, fragments=True).surprisal(["a", "owl"]) == [1, INF]


def test_grammars_that_give_words_no_probability(l1):
    for ask in (
        lambda: CKYParser(l1).surprisal(["book"]),
        EarleyParser(l1).begin().next_probabilities,
    ):
        with pytest.raises(ValueError, match=r"needs a PCFG.*uniform_pcfg"):
            ask()
    with pytest.raises(ValueError, match="needs a PCFG"):
        FeatureCKYParser(read_grammar("S[N=1] -> 'a'")).surprisal("a")
    with pytest.raises(ValueError, match="no finite sum"):
        CKYParser(as_written("S -> S 'a' [1] | 'a' [1e-25]")).surprisal("a")
    heavy = "S -> S S [0.504] | 'a' [0.504]"
    with pytest.raises(ValueError, match=r"no finite sum.*of S add up to 1\.008"):
        CKYParser(read_grammar(heavy)).surprisal("a")
    assert CKYParser(read_grammar(heavy, weights="counts")).surprisal("aa") == bits(
        1, 0.5
    )


@pytest.fixture
def columns(monkeypatch):
    """The length of a chart at each word that it is fed. None makes a word fail."""
    lengths = []

    class Watched:
        def __init__(self, *arguments):
            self.chart = chart.ForwardChart(*arguments)

        def __getattr__(self, name):
            return getattr(self.chart, name)

        def feed(self, seeds, budget):
            self.chart.feed(seeds, budget)
            if lengths[-1:] == [None]:
                self.chart.feed(seeds, budget)
                lengths.clear()
                raise KeyboardInterrupt
            lengths.append(self.chart.length)

    monkeypatch.setattr(prefix, "ForwardChart", Watched)
    return lengths


def test_one_more_word_is_one_more_column(columns):
    sentence = EarleyParser(as_written("S -> S S [0.5] | 'a' [0.5]")).begin()
    for _ in range(5):
        sentence.feed("a").next_probabilities()
    assert columns == [1, 2, 3, 4, 5]


def test_asking_for_probabilities_changes_no_other_answer():
    grammar = as_written("S -> 'a' S [0.5] | 'b' [0.5] | 'c' S [0]")
    sentence = EarleyParser(grammar).begin()
    sentence.next_probabilities()
    assert sentence.feed("a").feed("a").next_words() == ["b", "a", "c"]
    assert sentence.feed("a").feed("c").feed("b").is_complete()
    with pytest.raises(ValueError, match="No sentence has 'a' as token 5"):
        sentence.feed("a")


def test_copies_and_interruptions_leave_a_sentence_whole(columns):
    sentence = fed(EarleyParser(as_written("S -> S S [0.5] | 'a' [0.5]")), "a")
    assert sentence.next_probabilities() == pytest.approx({"a": 0.5, None: 0.5})
    for twin in copy.copy(sentence), pickle.loads(pickle.dumps(sentence)):
        assert twin.feed("a").next_probabilities()["a"] == pytest.approx(0.75)
    assert sentence.next_probabilities()["a"] == pytest.approx(0.5)
    columns.append(None)
    with pytest.raises(KeyboardInterrupt):
        sentence.feed("a").next_probabilities()
    assert sentence.next_probabilities()["a"] == pytest.approx(0.75)


def test_the_limits_apply():
    grammar = as_written("S -> S S [0.5] | 'a' [0.5]")
    with pytest.raises(TimeoutError):
        CKYParser(grammar, max_time=0.05).surprisal("a" * 20_000)
    with pytest.raises(MemoryError):
        CKYParser(grammar, max_memory=20_000).surprisal("a" * 20_000)


def test_the_result_is_a_list_of_floats():
    scores = CKYParser(as_written("S -> 'a' S [0.25] | 'b' [0.75]")).surprisal("aab")
    assert json.dumps(scores[:2]) == repr(scores[:2]) == "[2.0, 2.0]"
    for twin in copy.deepcopy(scores), pickle.loads(pickle.dumps(scores)):
        assert (twin, twin.end, str(twin)) == (scores, 0, str(scores))


def test_it_goes_into_a_data_frame():
    try:
        from pandas import DataFrame
    except ImportError:
        missing("pandas: pip install pandas")
    scores = CKYParser(as_written("S -> 'a' S [0.5] | 'b' [0.5]")).surprisal("ab")
    assert DataFrame(scores).to_dict("list") == {"word": [*"ab"], "surprisal": [1, 1]}
    assert DataFrame({"bits": scores, "ms": [310, 280]})["bits"].dtype == float


@pytest.mark.parametrize("name", ["plain", "markovised"])
def test_treebank_grammars_add_up(name):
    parser = EarleyParser(tag_grammars()[name])
    sentences = [tags for tags in tag_sentences("dev") if len(tags) < 9][:4]
    for tags in sentences:
        logprob = parser.forest(tags).logprob()
        assert sum(with_end(parser.surprisal(tags))) == pytest.approx(-logprob)
    following = fed(parser, sentences[0][:3]).next_probabilities()
    assert sum(following.values()) == pytest.approx(1, abs=1e-12)


def test_a_treebank_grammar_follows_the_definition():
    grammar, tags = tag_grammars()["plain"], "DT VBZ DT NN , NNP NNP NN WDT VBZ".split()
    scores = CKYParser(grammar).surprisal(tags)
    for length in 1, 5, 10:
        expected = -math.log2(prefix_total(grammar, tags[:length]))
        assert sum(scores[:length]) == pytest.approx(expected, abs=1e-9)


def test_a_cycle_of_probability_one_gives_no_figure():
    parser = CKYParser(read_grammar("B -> B B [0.5] | [0.5] | 'a' [1e-25]"))
    with pytest.raises(ValueError, match="no finite sum"):
        parser.surprisal(["a"])
    with pytest.raises(ValueError, match="no finite sum"):
        parser.forest(["a"]).logprob()
    wordless = CKYParser(read_grammar("S -> 'a' B [1.0]\nB -> B B [0.5] | [0.5]"))
    assert wordless.surprisal(["a"]) == [0] and wordless.forest(["a"]).logprob() == 0


@pytest.mark.parametrize("rare", [1e-6, 1e-9, 1e-12, 1e-13, 1e-14, 1e-15])
def test_next_to_such_a_cycle_a_figure_is_right_or_refused(rare):
    rules = f"B -> B B [0.5] | [{0.5 - rare:.17f}] | 'a' [{rare:.17f}]"
    try:
        first, second = CKYParser(PCFG.fromstring(rules)).surprisal("aa")
    except ValueError:
        assert rare < 1e-12
    else:  # B is empty with the probability 1 - sqrt(2 * rare)
        assert first == pytest.approx(-math.log2(2 * rare) / 2, abs=1e-3)
        assert second == pytest.approx(1, abs=1e-3)


def test_trees_of_infinite_mean_size_have_no_marginals_and_keep_to_the_limit():
    grammar = read_grammar("S -> 'a' B [1.0]\nB -> B B [0.5] | [0.5]")
    forest = CKYParser(grammar, max_memory=10**6).forest(["a"])
    with pytest.raises(ValueError, match="infinitely many empty nodes"):
        forest.marginals()["B", 1, 1]
    with pytest.raises(MemoryError):
        forest.sample(10_000, weighted=True)
