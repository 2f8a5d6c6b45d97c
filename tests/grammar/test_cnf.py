import pickle
from collections import Counter
from itertools import product

import nltk
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from nltk import CFG, PCFG, Tree

from nltk_cky import CKYParser, read_grammar, to_cnf, write_grammar
from nltk_cky.treebank import tokenize
from tests.corpora import counted_sentences, large_grammar
from tests.oracle import BruteForce, frozen
from tests.strategies import WORDS, grammars, pcfgs, with_sentence

FACTORS = st.sampled_from(["left", "right", "compact", "sipser"])


def convert(grammar, factor=None, **named):
    named |= {"order": factor} if factor == "sipser" else {"factor": factor}
    try:
        return to_cnf(grammar, **named)
    except ValueError as error:
        assert "language of this grammar is empty" in str(error)
        return None


def table(grammar, sentence):
    chart = CKYParser(grammar).chart_parse(sentence.split())
    spans = [(i, j) for j in range(chart.num_leaves() + 1) for i in range(j)]
    return {
        span: " ".join(sorted(map(str, chart[span]))) for span in spans if chart[span]
    }


def test_figure_17_10(l1):
    expected = CFG.fromstring("""
        S -> NP VP | X1 VP | 'book' | 'include' | 'prefer'
        S -> Verb NP | X2 PP | Verb PP | VP PP
        X1 -> Aux NP
        NP -> 'I' | 'she' | 'me' | 'NWA' | 'Houston' | Det Nominal
        Nominal -> 'book' | 'flight' | 'meal' | 'money' | Nominal Noun | Nominal PP
        VP -> 'book' | 'include' | 'prefer' | Verb NP | X2 PP | Verb PP | VP PP
        X2 -> Verb NP
        PP -> Preposition NP
    """).productions()
    expected += [rule for rule in l1.productions() if rule.is_lexical()]
    assert Counter(to_cnf(l1).productions()) == Counter(expected)


def test_figure_17_11(l1):
    assert table(to_cnf(l1), "book the flight through Houston") == {
        (0, 1): "Nominal Noun S VP Verb",
        (1, 2): "Det",
        (2, 3): "Nominal Noun",
        (3, 4): "Preposition",
        (4, 5): "NP Proper-Noun",
        (1, 3): "NP",
        (0, 3): "S VP X2",
        (3, 5): "PP",
        (2, 5): "Nominal",
        (1, 5): "NP",
        (0, 5): "S VP X2",
    }


def test_the_worked_examples_table(park):
    cells = table(to_cnf(park, "right"), "an park by Bob walked an park with Bob")
    # The worked example calls X1 and X2 X and Y.
    assert {span: cell for span, cell in cells.items() if span[1] - span[0] > 1} == {
        **dict.fromkeys([(0, 2), (5, 7)], "NP"),
        **dict.fromkeys([(0, 4), (5, 9)], "NP X1"),
        **dict.fromkeys([(1, 4), (6, 9)], "X2"),
        **dict.fromkeys([(2, 4), (7, 9)], "PP"),
        **dict.fromkeys([(4, 7), (4, 9)], "VP"),
        **dict.fromkeys([(0, 7), (3, 7), (0, 9), (3, 9)], "S"),
    }


@given(grammars(), FACTORS, st.booleans())
def test_form_and_language(grammar, factor, keep_empty):
    cnf, parser = convert(grammar, factor, keep_empty=keep_empty), CKYParser(grammar)
    sentences = [words for n in range(5) for words in product(WORDS, repeat=n)]
    expected = [s for s in sentences if parser.recognize(s) and (s or keep_empty)]
    assert expected == ([*filter(CKYParser(cnf).recognize, sentences)] if cnf else [])
    assume(cnf)
    for rule in cnf.productions():
        kinds = [isinstance(part, nltk.Nonterminal) for part in rule.rhs()]
        assert kinds in ([True, True], [False]) or (
            not kinds and rule.lhs() == cnf.start()
        )
        assert () not in expected or cnf.start() not in rule.rhs()
    assert CFG.fromstring(write_grammar(cnf)).productions() == cnf.productions()


@given(with_sentence(grammars()), FACTORS)
def test_restore_gives_each_original_tree_once(case, factor):
    grammar, words = case
    oracle, cnf = BruteForce(grammar, words), convert(grammar, factor)
    assume(cnf and oracle.is_small())
    parser = CKYParser(cnf)
    parses = parser.parse(words) if parser.recognize(words) else []
    restored = [frozen(tree) for parse in parses for tree in cnf.restore(parse)]
    assert Counter(restored) == Counter(oracle.trees())


@given(with_sentence(pcfgs(), longest=3), FACTORS)
def test_every_string_keeps_its_probability(case, factor):
    grammar, words = case
    expected, cnf = BruteForce(grammar, words).probability(), convert(grammar, factor)
    assume(cnf and expected is not None)
    assert isinstance(cnf, PCFG)
    reread = PCFG.fromstring(write_grammar(cnf))
    assert BruteForce(reread, words).probability() == pytest.approx(expected, rel=1e-6)


def test_an_infinite_sum_is_an_error():
    with pytest.raises(ValueError, match="under S have no finite sum"):
        to_cnf(PCFG.fromstring("S -> S [1.0] | 'a' [0.005]"))


def test_new_names_are_readable_and_distinct():
    cnf = to_cnf(CFG.fromstring("S -> N '+' | '-' N | 'n' 'N' X1\nN -> 'n'\nX1 -> 'x'"))
    names = {str(rule.lhs()) for rule in cnf.productions()}
    assert names == {"S", "N", "X1", "PLUS_SIGN", "HYPHEN_MINUS", "N_2", "N_3", "X2"}
    assert not CKYParser(cnf).recognize(["n", "-"])


@pytest.mark.parametrize("factor", ["left", "right", "compact"])
def test_forty_nullable_symbols_give_a_quadratic_grammar(factor):
    rules = [f"A{n} -> 'a{n}' |" for n in range(40)]
    cnf = to_cnf(
        CFG.fromstring(["S -> " + " ".join(f"A{n}" for n in range(40)), *rules]), factor
    )
    assert len(cnf.productions()) < 2000
    (tree,) = cnf.restore(CKYParser(cnf).parse_one(["a3", "a30"]))
    assert (len(tree), tree.leaves()) == (40, ["a3", "a30"])


def test_restoring_a_deep_tree():
    cnf = to_cnf(CFG.fromstring("S -> 'a' S | 'b'"))
    tree = Tree("S", ["b"])
    for _ in range(3000):
        tree = Tree("S", [Tree("A", ["a"]), tree])
    assert next(cnf.restore(tree))[1][1][0] == "a"


@pytest.mark.parametrize(("factor", "most"), [("left", 16_000), ("compact", 12_395)])
def test_atis(factor, most):
    cnf = to_cnf(large_grammar("atis"), factor)
    assert len(cnf.productions()) <= most
    parser = CKYParser(cnf)
    for count, words in counted_sentences("atis"):
        if 0 < count < 10:
            assert (
                sum(1 for tree in parser.parse(words) for _ in cnf.restore(tree))
                == count
            )


def test_steps_replay_the_conversion(l1):
    cnf = pickle.loads(pickle.dumps(to_cnf(l1)))
    assert [step.name for step in cnf.steps] == [
        "Remove unit rules",
        "Split long rules",
    ]
    rules = set(l1.productions())
    for step in cnf.steps:
        rules = rules - set(step.removed) | set(step.added)
    assert rules == set(cnf.productions())
    assert "  + X1 -> Aux NP" in str(cnf.steps)


def test_nltks_left_corner_parser_takes_the_result(l1):
    words = "book the flight through Houston".split()
    assert len(nltk.LeftCornerChartParser(to_cnf(l1)).parse_all(words)) == 3


def test_errors(l1):
    with pytest.raises(ValueError, match="is empty"):
        to_cnf(CFG.fromstring("S -> S 'a'"))
    with pytest.raises(ValueError, match="factor"):
        to_cnf(l1, "middle")
    with pytest.raises(ValueError, match="no rule S -> VP"):
        to_cnf(l1).restore(Tree.fromstring("(S (VP book))"))


@pytest.mark.parametrize("order", ["textbook", "sipser"])
@pytest.mark.parametrize(
    "options",
    [
        {"ignore_case": True, "unknown": "any"},
        {"unknown": "any"},
        {"unknown": lambda word: "<unk>"},
        {"unknown": lambda word: "KIM", "ignore_case": True},
    ],
)
def test_words_are_restored_as_the_parser_took_them(options, order):
    grammar = read_grammar("""
        S -> NP V NP | NP V
        NP -> N | Name
        N -> 'owls' | 'bill' | '<unk>' | /[a-z]ats/
        Name -> 'Kim' | 'Bill'
        V -> 'see'
    """)
    cnf, counts = to_cnf(grammar, order=order), []
    for text in "bill see OWLS", "Zed see Bill", "CATS SEE":
        words = tokenize(text)
        expected = CKYParser(grammar, **options).parse_all(words)
        trees = pickle.loads(pickle.dumps(CKYParser(cnf, **options).parse_all(words)))
        counts.append(len(expected))
        restored = [own for tree in trees for own in cnf.restore(tree)]
        assert sorted(restored) == sorted(expected)
        assert all(hasattr(tree.leaves()[0], "start") for tree in restored)
    assert max(counts) > 0
