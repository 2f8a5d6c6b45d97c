"""The bundled model, from Python and from the command line."""

import json
import re
import zipfile

import pytest
from nltk import Tree
from nltk.parse import DependencyGraph

from nltk_cky import COMPILED, phrases
from nltk_cky.models import TreebankParser, load_parser, storage
from nltk_cky.treebank import normalize, parseval, read_trees, to_dependencies
from tests.command import run
from tests.corpora import outside_file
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
    assert storage.ENGLISH.stat().st_size < 5e6
    notice = storage.ENGLISH.with_suffix(".txt").read_text("utf-8")
    assert "American National Corpus" in notice and "CC BY 3.0" in notice


@pytest.mark.skipif(not COMPILED, reason="parses 500 sentences")
def test_accuracy_on_masc(english, tmp_path):
    with zipfile.ZipFile(
        outside_file("masc.zip", "see docs/development.md")
    ) as archive:
        archive.extractall(tmp_path, [n for n in archive.namelist() if "/dev/" in n])
    gold = map(normalize, read_trees(tmp_path / "masc" / "dev"))
    gold = [tree for tree in gold if 0 < len(tree.leaves()) <= 40]
    assert parseval(gold, [english.parse_one(t.leaves()) for t in gold]).strict.f1 > 88
