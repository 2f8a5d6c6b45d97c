"""Why a sentence has no parse, and why it has many."""

from itertools import product

from hypothesis import assume, given
from hypothesis import strategies as st
from nltk import CFG, Nonterminal, edit_distance

from nltk_cky import CKYParser
from tests.oracle import BruteForce
from tests.strategies import WORDS, grammars, with_sentence


@given(grammars(), st.text("abx", max_size=4))
def test_the_repair_is_a_smallest_one(grammar, text):
    parser = CKYParser(grammar)
    found = parser.explain(text)
    assert found.parsed == parser.recognize(text)
    assume(not found.parsed)
    sentences = [
        s for n in range(7) for s in product(WORDS, repeat=n) if parser.recognize(s)
    ]
    if found.repair is None:
        assert not sentences
        return
    edits, repaired = found.repair
    assert parser.recognize(repaired)
    assert all(len(edits) <= edit_distance(tuple(text), other) for other in sentences)
    tokens = list(text)
    for kind, position, word in reversed(edits):
        tokens[position : position + (kind != "insert")] = [word] * (kind != "delete")
    assert tuple(tokens) == repaired


def test_unknown_words(make_parser, l1):
    found = make_parser(l1).explain("Book the flihgt".split())
    assert {word: close[0] for word, close in found.unknown_words.items()} == {
        "Book": "book",
        "flihgt": "flight",
    }
    assert found.repair.tokens == ("book", "the", "flight")
    assert "Did you mean 'flight'?" in str(found)


def test_a_sentence_that_ends_early(make_parser, l1):
    found = make_parser(l1).explain(["the", "flight"])
    assert (found.stuck_at, found.could_end) == (2, False)
    assert set(map(str, found.expected_classes)) == {"Noun", "Verb", "Preposition"}
    assert found.other_starts == [Nonterminal("NP")]
    assert found.fragments == [(Nonterminal("NP"), 0, 2)]
    assert "ends too early" in str(found)


def test_long_input_is_still_located(make_parser):
    found = make_parser(CFG.fromstring("S -> S 'a' | 'b'")).explain(
        "b" + "a" * 3000 + "b"
    )
    assert (found.stuck_at, found.expected_words, found.repair) == (3001, ["a"], None)
    assert "too long" in str(found)


@given(with_sentence(grammars()))
def test_ambiguities_equal_brute_force(make_parser, case):
    grammar, words = case
    oracle = BruteForce(grammar, words)
    expected = {
        item: {rule for rule, _ in oracle.layouts[item]}
        for item in oracle.below(oracle.root) | {oracle.root}
        if len(oracle.layouts.get(item, ())) > 1
    }
    forest = make_parser(grammar).forest(words)
    found = {
        ambiguity[:3]: ambiguity.alternatives for ambiguity in forest.ambiguities()
    }
    assert {
        item: {(way.rule.lhs(), way.rule.rhs()) for way in ways}
        for item, ways in found.items()
    } == expected
    if oracle.root in found:
        assert sum(way.trees for way in found[oracle.root]) == forest.count()


def test_a_rule_that_competes_with_itself():
    ambiguities = (
        CKYParser(CFG.fromstring("S -> S S | 'a'")).forest("aaa").ambiguities()
    )
    ((way,),) = [ambiguity.alternatives for ambiguity in ambiguities]
    assert (way.trees, way.splits) == (2, [(0, 1, 3), (0, 2, 3)])
    assert "[a] [a a]" in str(ambiguities)
