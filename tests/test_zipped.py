"""Every reader takes what `nltk.data.find` gives for data that is still zipped."""

import gzip
import zipfile

import pytest
from nltk import Tree
from nltk.data import ZipFilePathPointer, find

from nltk_cky import CKYParser, GrammarError, load_grammar, run_suite
from nltk_cky.treebank import HeadRules, find_head, parseval, read_trees

FILES = {
    "g.cfg": "S -> 'café'".encode(),
    "g.cfg.gz": gzip.compress("S -> 'café'".encode()),
    "bad.cfg": b"S -> 'a",
    "w.rules": b"1 S N",
    "w.lex": b"owls N 1",
    "suite.txt": "café\n* café café".encode(),
    "trees/README": b"Not (a tree).",
    "trees/a.mrg": b"(S (A a) (B b))",
    "trees/more/b.mrg": b"(S (A c))",
    "right.heads": b"S right B",
    "short.prm": b"CUTOFF_LEN 7",
}


@pytest.fixture
def zipped(tmp_path, monkeypatch):
    monkeypatch.setattr("nltk.data.path", [str(tmp_path)])
    with zipfile.ZipFile(tmp_path / "own.zip", "w") as archive:
        for name, content in FILES.items():
            archive.writestr(f"own/{name}", content)
    assert isinstance(find("own.zip/own/g.cfg"), ZipFilePathPointer)
    return lambda name: find(f"own.zip/own/{name}")


@pytest.mark.parametrize("name", ["g.cfg", "g.cfg.gz"])
def test_grammars_and_suites(zipped, name):
    report = run_suite(CKYParser(load_grammar(zipped(name))), zipped("suite.txt"))
    assert (bool(report), report.sentences) == (True, 2)


def test_a_lexicon(zipped):
    grammar = load_grammar(zipped("w.rules"), lexicon=zipped("w.lex"))
    assert CKYParser(grammar).recognize(["owls"])


def test_errors_name_the_place(zipped):
    with pytest.raises(GrammarError, match=r"own.zip.own.bad.cfg, line 1"):
        load_grammar(zipped("bad.cfg"))
    with pytest.raises(IsADirectoryError, match="trees"):
        load_grammar(zipped("trees/"))


def test_treebanks(zipped):
    tree = Tree.fromstring("(S (A a) (B b))")
    assert list(read_trees(zipped("trees/a.mrg"))) == [tree]
    assert list(read_trees(zipped("trees/"))) == [tree, Tree.fromstring("(S (A c))")]
    assert find_head(tree, HeadRules.load(zipped("right.heads"))).label() == "B"
    assert parseval([tree], [tree], zipped("short.prm")).cutoff == 7
