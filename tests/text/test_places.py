"""Tokens that know their place, and the phrases made of them."""

import copy
import json
import pickle
import re
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import Nonterminal, Tree
from nltk.grammar import FeatStructNonterminal

from nltk_cky import CKYParser, FeatureCKYParser, phrases, read_grammar
from nltk_cky.models import load_parser
from nltk_cky.parsers import parallel
from nltk_cky.treebank import split_sentences, tokenize
from tests.command import run
from tests.parsers.test_patterns import from_text

TEXT = "\ufeff“Owls don’t  hunt\r\nin the U.S.” They — sadly — do…\n\nSee www.a.org."
PARTS = [
    *"\"'`“”‘’—….-,()$£ \n\xa0😍",
    "''",
    "-\n",
    "´t",
    "[1]",
    "Owl",
    "it",
    "U.S.",
    "can't",
    "www.a.org",
]


@pytest.fixture(scope="module")
def english():
    return load_parser("english")


def written(tokens, text):
    return [text[token.start : token.end] for token in tokens]


def test_tokens_point_at_their_own_spelling():
    assert [written(words, TEXT) for words in split_sentences(TEXT)] == [
        ["“", "Owls", "do", "n’t", "hunt", "in", "the", "U.S.", ".", "”"],
        ["They", "—", "sadly", "—", "do", "…"],
        ["See", "www.a.org", "."],
    ]


@given(st.lists(st.sampled_from(PARTS), max_size=12).map("".join))
def test_english_tokens_cover_the_text_in_order(text):
    sentences = [word for words in split_sentences(text) for word in words]
    for tokens in tokenize(text), sentences:
        left = list(text)
        for token, own in zip(tokens, written(tokens, text), strict=True):
            letters = [re.sub(r"\W", "", spelling) for spelling in (token, own)]
            assert letters[0] == letters[1] and own == own.strip() != ""
            left[token.start : token.end] = " " * len(own)
        assert not "".join(left).strip()
        assert [t.start for t in tokens] == sorted({t.start for t in tokens})


@given(
    st.lists(st.sampled_from(["é", "a a", " ", "/[0-9]+/", "/.+/", "하"]), min_size=1),
    st.lists(st.sampled_from(["e\u0301", "é", "a", " ", "\n ", "12", "\u1112\u1161"])),
)
def test_a_grammars_tokens_point_at_their_own_spelling(terminals, parts):
    text = "".join(parts[:8])
    parser = CKYParser(from_text("S -> S S | " + " | ".join(map(repr, terminals))))
    tokens = parser.tokenize(text)
    for token, own in zip(tokens, written(tokens, text), strict=True):
        assert unicodedata.normalize("NFC", own).split() == token.split()
    assert "".join("".join(written(tokens, text)).split()) == "".join(text.split())


def test_a_word_that_a_line_breaks():
    text = "A govern-\n  ment."
    assert written(tokenize(text), text) == ["A", "govern-\n  ment", "."]


def test_tokens_are_strings_to_other_code():
    words = tokenize("It's “odd”.")
    plain = ["It", "'s", "``", "odd", "''", "."]
    assert words == plain and set(words) == set(plain) and repr(words) == repr(plain)
    assert json.loads(json.dumps(words)) == plain
    assert type(str(words[0])) is str


def test_phrases_are_slices_of_the_text(english):
    trees = english.parse_text(TEXT)
    found = phrases(trees)
    assert [id(p.tree) for p in found] == [id(n) for t in trees for n in t.subtrees()]
    assert all(phrase.text == TEXT[phrase.start : phrase.end] for phrase in found)
    assert found[0].text == "“Owls don’t  hunt\r\nin the U.S.”"
    assert [p.text for p in phrases(trees[0], "NP")] == ["Owls", "the U.S."]


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickled_tree_has_its_places_and_no_other_sentence(english, protocol):
    tree = english.parse_text(TEXT)[1]
    pickled = pickle.dumps(tree, protocol)
    assert b"Owls" not in pickled and b"www" not in pickled
    for again in pickle.loads(pickled), copy.deepcopy(tree), tree.copy(deep=True):
        assert phrases(again) == phrases(tree)
    assert b"They \xe2\x80\x94" not in pickle.dumps(english._model._emissions)


def test_tokens_of_a_long_text_pickle_without_it(l1):
    text = "secret " * 1000 + "book\n that  flight"
    tree = CKYParser(l1).parse_one(tokenize(text)[-3:])
    assert b"secret" not in pickle.dumps(tree)
    assert phrases(pickle.loads(pickle.dumps(tree)))[0].text == "book\n that  flight"


def test_places_come_back_from_workers(english, l1, monkeypatch):
    monkeypatch.setattr(parallel, "SECONDS_ALONE", 0)
    sentences = split_sentences("book  that flight\n\n" * 6)
    for parser in english, CKYParser(l1):
        trees = [next(trees) for trees in parser.parse_sents(sentences, n_jobs=2)]
        found = [(p.text, p.start) for p in (phrases(tree)[0] for tree in trees)]
        assert found == [("book  that flight", 19 * n) for n in range(6)]


def test_words_that_the_caller_left_out_stay_in_the_text(l1):
    words = [word for word in tokenize("book that (!) flight.") if word.isalpha()]
    assert phrases(CKYParser(l1).parse_one(words), "NP")[0].text == "that (!) flight"


def test_words_from_no_text_are_counted():
    tree = Tree.fromstring("(S (A ) (NP the owl) (VP (V hunts) (NP )))")
    assert [(p.label, p.text, p.start, p.end) for p in phrases(tree)] == [
        ("S", "the owl hunts", 0, 3),
        ("A", "", 0, 0),
        ("NP", "the owl", 0, 2),
        ("VP", "hunts", 2, 3),
        ("V", "hunts", 2, 3),
        ("NP", "", 3, 3),
    ]
    two_texts = Tree("S", tokenize("  an owl") + tokenize("hunts"))
    assert phrases(two_texts, Nonterminal("S"))[0][2:] == ("an owl hunts", 0, 3)
    with pytest.raises(TypeError, match="Tree, not NoneType"):
        phrases(None)


def test_labels_with_features():
    rules = "S -> N[NUM=sg] N[NUM=pl]\nN[NUM=sg] -> 'owl'\nN[NUM=pl] -> 'eyes'"
    parser = FeatureCKYParser(read_grammar(rules))
    tree = parser.parse_one(parser.tokenize("owl eyes"))
    assert [p.text for p in phrases(tree, "N")] == ["owl", "eyes"]
    for plural in "N[NUM=pl]", FeatStructNonterminal("N[NUM=pl]"):
        assert [p.text for p in phrases(tree, plural)] == ["eyes"]


def test_a_deep_tree():
    tree = Tree("S", ["a"])
    for _ in range(3000):
        tree = Tree("X", [tree])
    assert [(p.start, p.end) for p in phrases(tree, "S")] == [(0, 1)]


def test_the_table_keeps_text_as_text():
    table = phrases(Tree("<i>", ["<b>", "\x1b[0m"]))
    assert "<b>" not in table._repr_html_() and "<i>" not in table._repr_html_()
    assert str(table).splitlines()[1].split() == ["<i>", "0", "2", "<b>", r"\x1b[0m"]


def test_offsets_in_json(tmp_path):
    (tmp_path / "text").write_bytes(TEXT.encode())
    text = (tmp_path / "text").read_text("utf-8-sig")
    output = run("parse", "english", "-i", tmp_path / "text", "-f", "json").stdout
    found = [json.loads(line)["offsets"] for line in output.splitlines()]
    assert [[text[i:j] for i, j in offsets] for offsets in found] == [
        written(words, TEXT) for words in split_sentences(TEXT)
    ]
    output = run("parse", "l1", "-f", "json", input="book\n  book  it").stdout
    found = [json.loads(line)["offsets"] for line in output.splitlines()]
    assert found == [[[0, 4]], [[2, 6], [8, 10]]]


def test_conllu_words_spell_the_real_text():
    texts = []
    output = run("parse", "english", TEXT, "-f", "conllu").stdout
    for block in output.split("\n\n")[:-1]:
        _, text, *rows = block.split("\n")
        cells = [row.split("\t") for row in rows]
        spelt = "".join(c[1] + " " * ("SpaceAfter=No" not in c[9]) for c in cells)
        assert text == f"# text = {spelt[:-1]}"
        texts.append(spelt[:-1])
    assert texts[:2] == ["“Owls don’t hunt in the U.S.”", "They — sadly — do…"]


@pytest.mark.parametrize("kind", [list, tuple, set, iter])
def test_phrases_with_any_of_several_labels(kind):
    tree = Tree.fromstring("(S (NP I) (VP (V see) (NP it)))")
    found = phrases(tree, kind(["VP", "NP"]))
    assert [phrase.text for phrase in found] == ["I", "see it", "it"]
