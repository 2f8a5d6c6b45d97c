"""`ignore_case`, against the same grammar and words in small letters."""

import math
import pickle

import nltk
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import CFG, Production

from nltk_cky import (
    CKYParser,
    EarleyParser,
    FeatureCKYParser,
    ProbabilisticCKYParser,
    ViterbiCKYParser,
    read_grammar,
    run_suite,
)
from tests.command import run
from tests.parsers.test_patterns import from_text
from tests.strategies import grammars, with_sentence


@given(with_sentence(grammars()), st.randoms(use_true_random=False))
def test_the_trees_are_those_of_small_letters(make_parser, example, random):
    grammar, words = example

    def any_case(part):
        return random.choice([part, part.upper()]) if isinstance(part, str) else part

    rules = grammar.productions() * 2
    mixed = [Production(rule.lhs(), list(map(any_case, rule.rhs()))) for rule in rules]
    parser = make_parser(CFG(grammar.start(), mixed), ignore_case=True)
    tokens = list(map(any_case, words))
    found, wanted = parser.forest(tokens), CKYParser(grammar).forest(words)
    assert found.count() == wanted.count()
    assert [str(tree).lower() for tree in found[:5]] == [
        str(tree).lower() for tree in wanted[:5]
    ]
    assert all(tree.leaves() == tokens and tree in found for tree in found[:5])


@pytest.mark.parametrize(
    ("rules", "text", "tokens"),
    [
        ("S -> 'Straße' 'ΟΔΌΣ'", "STRASSE οδός", ["STRASSE", "οδός"]),
        ("S -> 'strasse' ','", "Straße,", ["Straße", ","]),
        ("S -> 'New York' 'go ' 'up'", "NEW  york GO Up", ["NEW york", "GO ", "Up"]),
        ("S -> '/[a-z]+[0-9]/' '/[a-f]/'", "AB1 F", ["AB1", "F"]),
        ("S -> '/straße/'", "STRASSE", ["STRASSE"]),
        ("S -> '/masse/' '/.{4}/'", "Maße Fuß!", ["Maße", "Fuß!"]),
        ("S -> 'a' S 'b' | 'a' 'b'", "aABb", ["a", "A", "B", "b"]),
    ],
)  # fmt: skip
def test_words_phrases_and_patterns(rules, text, tokens):
    parser = CKYParser(from_text(rules), ignore_case=True)
    assert parser.parse_one(parser.tokenize(text)).leaves() == tokens
    assert not CKYParser(from_text(rules)).recognize(tokens)


def test_a_word_and_a_pattern_still_give_one_tree():
    parser = CKYParser(from_text("S -> 'May' '!' | '/[a-z]+/' '!'"), ignore_case=True)
    assert [parser.count([word, "!"]) for word in ("MAY", "may", "June")] == [1, 1, 1]


@pytest.mark.parametrize("kind", [ProbabilisticCKYParser, ViterbiCKYParser])
def test_probabilities_of_spellings_add(kind):
    grammar = nltk.PCFG.fromstring("S -> 'The' [0.1] | 'the' [0.3] | 'a' [0.6]")
    parser = pickle.loads(pickle.dumps(kind(grammar, ignore_case=True)))
    (tree,) = parser.parse(["THE"])
    assert math.isclose(tree.prob(), 0.4) and tree[0] == "THE"
    assert len(parser.grammar().productions()) == 3


def test_features():
    grammar = read_grammar(
        "S -> N[NUM=?n] V[NUM=?n]\nN[NUM=pl] -> 'owls' | 'Owls'\n"
        "V[NUM=pl] -> 'hunt'\nV[NUM=sg] -> /hunt[s]/"
    )
    parser = pickle.loads(pickle.dumps(FeatureCKYParser(grammar, ignore_case=True)))
    assert [tree.leaves() for tree in parser.parse(["OWLS", "Hunt"])] == [
        ["OWLS", "Hunt"]
    ]
    assert parser.explain(["OWLS", "HUNTS"]).clashes
    assert parser.explain(["HUNTS"]).stuck_at == 0


def test_what_speaks_of_the_grammar_keeps_its_spelling(l1):
    parser = EarleyParser(l1, ignore_case=True)
    assert "Houston" in parser.begin().feed("BOOK").next_words()
    unused = run_suite(parser, ["BOOK houston"]).unused_rules
    assert unused == run_suite(CKYParser(l1), ["book Houston"]).unused_rules


def test_the_commands(tmp_path):
    assert (
        run("parse", "l1", "BOOK", "--ignore-case").stdout == "(S (VP (Verb BOOK)))\n"
    )
    assert run("chart", "l1", "BOOK", "--ignore-case").exit_code == 0
    assert run("test", "l1", "-", "--ignore-case", input="BOOK").exit_code == 0
    assert run("parse", "english", "Go.", "--ignore-case").exit_code == 2
