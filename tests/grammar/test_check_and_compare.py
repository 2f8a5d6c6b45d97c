from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import CFG, PCFG, Nonterminal, Production

from nltk_cky import CKYParser, check_grammar, compare_grammars, to_cnf
from nltk_cky.grammar import language
from tests.strategies import NONTERMINALS, WORDS, grammars


def problems(grammar):
    return [(p.kind, " ".join(map(str, p.symbols))) for p in check_grammar(grammar)]


def test_a_sound_grammar_has_no_problems(l1):
    assert check_grammar(l1) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S -> 'a' | B", [("undefined", "B")]),
        ("S -> 'a' 'b'\nB -> 'b'", [("unreachable", "B")]),
        ("S -> 'a' | B\nB -> B 'b'", [("unproductive", "B")]),
        ("S -> 'a' | B\nB -> E S E\nE ->", [("cycle", "S B")]),
        ("S -> 'a' | 'a'", [("duplicate", "S")]),
        ("N -> 'n'\nS -> N 'v'", [("start", "N"), ("unreachable", "S")]),
        ("%start T\nS -> 'a'", [("start", "T"), ("unreachable", "S")]),
    ],
)
def test_each_kind_of_problem(text, expected):
    assert problems(CFG.fromstring(text)) == expected


def test_sums_that_nltk_lets_pass():
    grammar = PCFG.fromstring("S -> 'a' [0.5] | 'b' [0.495]")
    assert problems(grammar) == [("probability", "S")]


@given(grammars(), grammars())
def test_weak_equivalence_finds_a_shortest_counterexample(first, second):
    one, other = CKYParser(first), CKYParser(second)
    sentences = [words for n in range(5) for words in product(WORDS, repeat=n)]
    differing = [s for s in sentences if one.recognize(s) != other.recognize(s)]
    result = compare_grammars(first, second, 4)
    assert bool(result) == (not differing)
    if differing:
        assert result.counterexample in differing
        assert len(result.counterexample) == len(differing[0])
        assert (result.accepted_by == "first") == one.recognize(result.counterexample)


@given(grammars(), st.permutations(NONTERMINALS))
def test_renaming_keeps_strong_equivalence(grammar, names):
    new = dict(zip(NONTERMINALS, names, strict=True))
    rules = [
        Production(new[rule.lhs()], [new.get(part, part) for part in rule.rhs()])
        for rule in reversed(grammar.productions())
    ]
    assert compare_grammars(grammar, CFG(new[grammar.start()], rules), 4, strong=True)


def test_one_renaming_must_fit_all_sentences():
    one = CFG.fromstring("S -> A\nA -> 'a' | 'b'")
    other = CFG.fromstring("S -> A | B\nA -> 'a'\nB -> 'b'")
    assert compare_grammars(one, other, strong=True).accepted_by == "both"


def test_cnf_is_weakly_but_not_strongly_equivalent(l1):
    assert "at most 7 words. Longer" in str(compare_grammars(l1, to_cnf(l1), 7))
    assert compare_grammars(l1, to_cnf(l1), strong=True).counterexample == ("book",)


def test_the_bound_is_real():
    one, other = CFG.fromstring("S -> 'a' S |"), CFG.fromstring("S -> 'a' | 'a' 'a' |")
    assert compare_grammars(one, other, 2)
    assert str(compare_grammars(one, other, 3)).endswith('first derives "a a a".')


def test_too_many_sentences(l1, monkeypatch):
    monkeypatch.setattr(language, "_MOST_STRINGS", 100)
    with pytest.raises(ValueError, match="too many sentences"):
        compare_grammars(l1, CFG(Nonterminal("S"), l1.productions()), 9)


def test_too_many_sentences_are_refused_before_they_are_made(monkeypatch):
    words = " | ".join(f"'w{n}' | 'w{n}' 'w{n}' 'w{n}' 'w{n}'" for n in range(100))
    grammar = CFG.fromstring(
        f"S -> A | B | C | D\nW -> {words}".split("\n")
        + [f"{symbol} -> W W W" for symbol in "ABCD"]
    )
    joined, join = [], language.Language.join
    monkeypatch.setattr(
        language.Language,
        "join",
        lambda *parts: joined.append(len(parts[1]) * len(parts[2])) or join(*parts),
    )
    with pytest.raises(ValueError, match="agree on those shorter than 3"):
        compare_grammars(grammar, grammar)
    assert 0 < sum(joined) < 200_000
