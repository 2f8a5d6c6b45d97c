"""The steps of examples/build_english.py, one at a time."""

import subprocess

import joblib
import pytest
from english import grammars, paragraphs, spelling, treebanks
from english.conventions import with_usual_brackets, with_usual_words
from english.recombined import recombined
from english.small import without_the_unseen
from english.sources import Source
from english.texts import TEXTS
from english.trimming import trimmed
from nltk import Tree

from nltk_cky.models import TreebankParser, load_parser, storage
from nltk_cky.treebank import bracketed
from tests.models.test_models import TOY


def tree(text):
    return Tree.fromstring(f"(TOP {text})")


@pytest.mark.parametrize(
    ("later", "first"),
    [
        (
            "(S (REF (NP (NNP Kim))) (: :) (NP (PRP I)) (VP (VBP RSQUOm)))",
            "(S (NP (PRP I)) (VP (VBP 'm)))",
        ),
        (
            "(S (ADVP (RB So)) (NP (, ,) (PRP we)) (CODE {COM}) (VP (VBD went)))",
            "(S (ADVP (RB So)) (, ,) (NP (PRP we)) (VP (VBD went)))",
        ),
        (
            "(ADJP (ADJP (JJ close)) (PP (IN to) (NP (NN 1999))))",
            "(ADJP (JJ close) (PP (TO to) (NP (CD 1999))))",
        ),
        (
            "(ADJP (ADJP (JJ same)) (PP (IN as) (NP (PRP us))))",
            "(ADJP (ADJP (JJ same)) (PP (IN as) (NP (PRP us))))",
        ),
        (
            "(NP (QP (DT a) (NN lot) (IN of)) (NNS owls))",
            "(NP (NP (DT a) (NN lot)) (PP (IN of) (NP (NNS owls))))",
        ),
        (
            "(PP (IN by) (NP (NP (NN a)) (CODE -LRB-) (NP (NN b))) (CODE -RRB-))",
            "(PP (IN by) (NP (NP (NN a)) (-LRB- -LRB-) (NP (NN b)) (-RRB- -RRB-)))",
        ),
        ("(VP (VBG Hiding) (. .))", "(S (VP (VBG Hiding)) (. .))"),
    ],
)
def test_the_conventions_of_the_first_part(later, first):
    [marked] = spelling.with_usual_marks([with_usual_words(tree(later))])
    assert with_usual_brackets(marked) == tree(first)


def test_a_quotation_over_two_sentences():
    first = tree('(S (VBD said) (" ") (VB Go) (, !))')
    second = tree('(S (VB Run) (" ") (: —) (VBD said))')
    assert [each.pos() for each in spelling.with_usual_marks([first, second])] == [
        [("said", "VBD"), ("``", "``"), ("Go", "VB"), ("!", ".")],
        [("Run", "VB"), ("''", "''"), ("--", ":"), ("said", "VBD")],
    ]


def test_most_hyphenated_words_become_whole():
    split = "(NP (ADJP (RB well) (HYPH -) (VBN fed)) (NN ice) (HYPH -) (NNS owls))"
    found = spelling.variously_written([tree(split) for _ in range(30)])
    whole = found.count(tree("(NP (JJ well-fed) (NNS ice-owls))"))
    assert 15 < whole < 30 and found.count(tree(split)) == 30 - whole


def test_no_wsj_article_and_no_held_out_file_is_read(tmp_path):
    names = ["jokes1.mrg", "lw1.mrg", "wsj_0184.mrg", "wsj_1640.mrg-NEW.mrg"]
    for name in names:
        (tmp_path / name).touch()
    assert treebanks._usable_files(tmp_path) == [tmp_path / "jokes1.mrg"]


@pytest.mark.parametrize(
    ("licence", "pages"),
    [("[CC-BY]", ["An owl. It hid."]), ("[CC-BY-NC]", []), ("CC BY-NC-SA", [])],
)
def test_only_free_stories_are_read(tmp_path, licence, pages):
    story = f"# Owls\n\n##\nAn owl.\n\nIt hid.\n\n##\n* License: {licence}\n"
    (tmp_path / "story.md").write_text(story, "utf-8")
    assert paragraphs.story_pages(tmp_path / "story.md") == pages


def test_every_source_is_credited():
    notice = storage.BUNDLED["english"].with_suffix(".txt").read_text("utf-8")
    sources = [treebanks.MASC, treebanks.CRAFT, *(t.source for t in TEXTS.values())]
    assert [s.repository for s in sources if s.repository not in notice] == []


def test_an_interrupted_download_is_not_taken_for_a_whole_one(tmp_path, monkeypatch):
    def git(command, check):
        calls.append(command[3])
        if calls.count("checkout") == 1 and command[3] == "checkout":
            raise KeyboardInterrupt

    calls, source = [], Source("owls/mice", "0" * 40, ["*.txt"])
    monkeypatch.setattr(subprocess, "run", git)
    with pytest.raises(KeyboardInterrupt):
        source.fetched(tmp_path)
    assert source.fetched(tmp_path) == source.fetched(tmp_path)
    assert calls.count("checkout") == 2


def test_phrases_are_recombined_and_the_tests_sentences_left_out():
    given = tree("(S (NP (NNS cats)) (VP (TO to) (VP (VB chase) (NP (NN mice)))))")
    made = recombined([given])
    assert [" ".join(map("/".join, each.pos())) for each in made] == [
        "Chase/VB mice/NN ./.",
        "Cats/NNS chase/VBP mice/NN ./.",
        "How/WRB many/JJ cats/NNS chase/VBP mice/NN ?/.",
    ]
    assert without_the_unseen(made) == [made[0], made[2]]


def test_a_noun_with_a_past_borrows_an_object():
    given = [
        tree("(S (NP (NNS cats)) (VP (TO to) (VP (VB care) (NP (NN glue) (NN car)))))"),
        tree("(VP (VBD glued) (VBN glued) (VBD cared) (VBN cared))"),
    ]
    openings = {each.pos()[0] for each in recombined(given)}
    assert {word for word, tag in openings if tag == "VB"} == {"Care", "Glue"}


def test_grammars_of_different_mixes_make_one_model_and_resume(tmp_path, monkeypatch):
    def train():
        with joblib.parallel_config(backend="sequential"):
            return grammars.train_grammars(parts, tmp_path)

    monkeypatch.setattr(grammars, "_CYCLES", 3)
    order = tree("(S (VP (VB Hoot) (ADVP (RB softly))) (. !))")
    parts = dict.fromkeys(grammars.Mix._fields, TOY) | {"odd_texts": [order]}
    first = train()
    for gold in [*TOY, order]:
        assert first.parse_one(gold.leaves()) == gold
    (tmp_path / "2.json").unlink()
    written = (tmp_path / "3.json").stat().st_mtime_ns
    assert train()._model.data == first._model.data
    assert (tmp_path / "3.json").stat().st_mtime_ns == written


def test_a_trimmed_model_forgets_only_its_rarest_words(tmp_path):
    rare = [Tree.fromstring(bracketed(TOY[0]).replace("pasta", "gnocchi"))]
    whole = TreebankParser.train(rare + TOY * 3, latent=True, grammars=2, cycles=3)
    trimmed(whole).save(tmp_path / "model")
    loaded = load_parser(tmp_path / "model")
    known = [set(each._model.lexicon.by_word) for each in (whole, loaded)]
    assert known[0] - known[1] == {"gnocchi"}
    for words in map(Tree.leaves, TOY):
        assert loaded.parse_one(words) == whole.parse_one(words)


def test_a_trimmed_model_forgets_a_rule_that_was_seen_twice():
    common = tree("(S (NP (NNS owls)) (VP (VBP hunt) (NP (NNS mice))))")
    rare = tree("(S (VP (VBP hunt) (NP (NNS mice))) (NP (NNS owls)))")
    whole = TreebankParser.train([common] * 3 + [rare] * 2, latent=True, cycles=1)
    smaller = trimmed(whole)
    assert smaller.parse_one(common.leaves()) == common
    assert whole.parse_one(rare.leaves()) == rare
    assert smaller.parse_one(rare.leaves()) != rare
