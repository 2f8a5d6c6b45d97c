"""The bundled model, from Python and from the command line."""

import json
import re
import sys

import pytest
from english.small import UNSEEN
from nltk import Tree
from nltk.parse import DependencyGraph

from nltk_cky import COMPILED, phrases
from nltk_cky.models import TreebankParser, load_parser, storage
from nltk_cky.parsers import parallel
from nltk_cky.treebank import bracketed, parseval, to_dependencies
from tests.command import run
from tests.corpora import masc_dev
from tests.models.test_models import TOY

TEXT = "Dr. Lee didn't see\nthe owls. Were they hiding?"
SENTENCES = ["Dr. Lee did n't see the owls .", "Were they hiding ?"]


@pytest.fixture(scope="module")
def english():
    return load_parser("english")


def sentences_in(output):
    return [" ".join(Tree.fromstring(line).leaves()) for line in output.splitlines()]


def test_running_text(english):
    statement, question = english.parse_text(TEXT)
    assert [statement[0].label(), question[0].label()] == ["S", "SQ"]
    assert statement[0, 0].pos() == [("Dr.", "NNP"), ("Lee", "NNP")]
    assert sentences_in(run("parse", "english", TEXT).stdout) == SENTENCES
    assert sentences_in(run("parse", "english", input=TEXT).stdout) == SENTENCES


def test_workers_give_the_same_trees_with_their_places(english, monkeypatch, capsys):
    monkeypatch.setattr(parallel, "SECONDS_ALONE", 0)
    monkeypatch.setattr(parallel, "_SLOW_ROUNDS_TO_GIVE_UP", 10**6)
    text, calls, parse = "Owls  hunt. Go! " * 3, [], english.parse
    alone = english.parse_text(text)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(
        TreebankParser, "parse", lambda _, words: calls.append(1) or parse(words)
    )
    shared = english.parse_text(text, n_jobs=2, progress=True)
    assert shared == alone and len(calls) < 6
    assert "6/6" in capsys.readouterr().err
    assert [(own.start, own.text) for own in phrases(shared, "TOP")][-2:] == [
        (32, "Owls  hunt."),
        (44, "Go!"),
    ]


def test_text_is_parsed_where_there_is_no_stderr(english, monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    assert len(english.parse_text("Go. " * 21)) == 21


def test_the_command_writes_each_tree_before_it_parses_the_next(monkeypatch):
    printed, parse = [], TreebankParser.tagged_parse

    def noting(parser, pairs):
        printed.append(sys.stdout.buffer.getvalue().count(b"\n"))
        return parse(parser, pairs)

    monkeypatch.setattr(TreebankParser, "tagged_parse", noting)
    assert run("parse", "english", input="Go home. " * 4).exit_code == 0
    assert printed == [0, 1, 2, 3]


def test_input_that_is_split_already():
    result = run("parse", "english", "--pretokenized", input="It's. Ok\nGo\n")
    assert sentences_in(result.stdout) == ["It's. Ok", "Go"]


def test_a_sentence_past_the_limit_does_not_stop_the_rest():
    result = run("parse", "english", "-f", "json", input=f"Go. {'A ' * 500}\n\nStop.")
    found = [json.loads(line)["parsed"] for line in result.stdout.splitlines()]
    assert (found, result.exit_code) == ([True, False, True], 2)
    assert "sentence 2: error: This sentence has 500 words" in result.stderr


def test_conllu(english, tmp_path):
    assert run("parse", "english", TEXT, "-o", tmp_path / "a.conllu").exit_code == 0
    *blocks, end = (tmp_path / "a.conllu").read_text("utf-8").split("\n\n")
    assert end == "" and len(blocks) == 2
    for number, (block, tree) in enumerate(
        zip(blocks, english.parse_text(TEXT), strict=True)
    ):
        name, text, *rows = block.split("\n")
        assert name == f"# sent_id = {number + 1}"
        assert text == "# text = " + " ".join(phrases(tree)[0].text.split())
        read = DependencyGraph(rows, cell_separator="\t", top_relation_label="root")
        for address, node in to_dependencies(tree).nodes.items():
            assert read.nodes[address]["head"] == node["head"]
            assert read.nodes[address]["word"] == node["word"]
        for address, *_, head, relation, _, notes in map(str.split, rows):
            label = to_dependencies(tree).nodes[int(address)]["rel"]
            wanted = ("root", "_") if head == "0" else ("dep", f"Phrase={label}")
            assert (relation, re.sub("\\|?SpaceAfter=No", "", notes) or "_") == wanted


def test_a_saved_model_of_that_name_comes_first(english, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "english").mkdir()  # but not a folder of texts
    assert len(load_parser("english").grammar().productions()) > 10_000
    (tmp_path / "english").rmdir()
    TreebankParser.train(TOY).save("english")
    assert len(load_parser("english").grammar().productions()) < 100


def test_its_size_and_credits():
    assert storage.BUNDLED["english"].stat().st_size < 3e6
    notice = storage.BUNDLED["english"].with_suffix(".txt").read_text("utf-8")
    assert "American National Corpus" in notice and "CC BY 3.0" in notice


@pytest.mark.skipif(not COMPILED, reason="parses 500 sentences")
def test_accuracy_on_masc(english):
    gold = masc_dev(40)
    assert parseval(gold, [english.parse_one(t.leaves()) for t in gold]).strict.f1 > 90


def assert_reads_typeset_tokens(parser):
    for text, tokens in [
        ("“I don’t know—ask Kim’s owl…”", "“ I do n’t know — ask Kim ’s owl … ”"),
        ("He said ‘no’ and left.", "He said ‘ no ’ and left ."),
    ]:
        [wanted], found = parser.parse_text(text), parser.parse_one(tokens.split())
        assert found.leaves() == tokens.split()
        assert [node.label() for node in found.subtrees()] == [
            node.label() for node in wanted.subtrees()
        ]


def assert_reads_everyday_sentences(parser):
    order, statement, question, quotation = [
        tree[0] for sentence in UNSEEN for tree in parser.parse_text(sentence)
    ]
    assert bracketed(order) == "(S (VP (VB Book) (NP (DT that) (NN flight))) (. .))"
    assert bracketed(statement[1]) == "(VP (VBP chase) (NP (NNS mice)))"
    assert [question.label(), question[0].label()] == ["SBARQ", "WHNP"]
    assert question[0].leaves() == ["How", "many", "owls"]
    assert quotation.label() == "SINV"


def test_typeset_tokens(english):
    assert_reads_typeset_tokens(english)


def test_everyday_sentences(english):
    assert_reads_everyday_sentences(english)
