"""The commands destroy no file and drop no input."""

import csv
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.command import run

FILES = {
    "g.cfg": "S -> 'a' [0.5] | 'b' [0.5]\n",
    "w.rules": "1 S N\n",
    "w.lex": "a N 1\n",
    "t.mrg": "(S (N a))\n",
    "u.mrg": "(S (N b))\n",
    "out.txt": "old\n",
    "other.json": '{"format": "mine"}',
    "notes/a.txt": "a\n",
    "notes/more/b.txt": "b\nc\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    monkeypatch.chdir(tmp_path)
    Path("notes/more").mkdir(parents=True)
    for name, text in FILES.items():
        Path(name).write_text(text)
    os.link("g.cfg", "link.txt")


def assert_nothing_changed():
    assert {name: Path(name).read_text() for name in FILES} == FILES


@pytest.mark.parametrize(
    "command",
    [
        "train t.mrg -o t.mrg",
        "train t.mrg --dev u.mrg -m span -o u.mrg",
        "parse g.cfg a -o ./g.cfg",
        "parse g.cfg a -o link.txt",
        "parse g.cfg -i out.txt -o out.txt",
        "parse g.cfg -i notes -o notes/more/b.txt",
        "parse w.rules a -o w.lex",
        "parse w.rules a --lexicon w.lex -o w.lex",
        "find g.cfg out.txt --output out.txt",
        "find g.cfg -r --output out.txt",
        "chart g.cfg a --check out.txt -o out.txt",
        "cnf g.cfg -o g.cfg",
        "generate g.cfg -o g.cfg",
        "test g.cfg out.txt -o out.txt",
        "eval t.mrg u.mrg -o u.mrg",
        "eval t.mrg u.mrg -p out.txt -o out.txt",
    ],
)
def test_an_input_is_not_overwritten(command):
    result = run(*command.split())
    assert (result.exit_code, "it is also an input" in result.stderr) == (2, True)
    assert_nothing_changed()


def redirected(command, **streams):
    arguments = [sys.executable, "-m", "nltk_cky", *command.split()]
    return subprocess.run(arguments, timeout=60, **streams).returncode


def test_what_the_shell_redirects():
    with open("out.txt") as text:
        assert redirected("parse g.cfg -o out.txt", stdin=text) == 2
    with open("notes/a.txt", "a") as text:
        assert redirected("find g.cfg -r notes", stdout=text) == 2
    with open("notes/z.txt", "w") as text:
        assert redirected("find g.cfg -rN --no-filename notes", stdout=text) == 0
    assert Path("notes/z.txt").read_text() == "a\nb\n"
    assert_nothing_changed()


@pytest.mark.parametrize(
    "command",
    [
        "train -o t.mrg u.mrg",
        "train t.mrg -o other.json",
        "train t.mrg -o notes",
        "find g.cfg typo.txt --output out.txt",
        "find g.cfg notes/a.txt typo.txt --output out.txt",
        "parse g.cfg -i notes/a.txt -i typo.txt -o out.txt",
        "parse g.cfg -i notes --tagged -o out.txt",
        "parse g.cfg 'a a' -o out.txt",
        "generate g.cfg --max-length 0 -o out.txt",
    ],
)
def test_a_failure_leaves_the_old_file(command):
    assert run(*shlex.split(command)).exit_code != 0
    assert_nothing_changed()


def test_train_replaces_a_model_and_looks_at_its_output_first():
    for name in "t.mrg", "u.mrg":
        assert run("train", name, "-o", "model").exit_code == 0
    assert "'b'" in run("check", "model").stdout
    assert "folder does not exist" in run("train", "g.cfg", "-o", "no/model").stderr


def test_several_files_and_folders():
    inputs = "-i", "notes", "-i", "notes/a.txt"
    names = [str(Path("notes/a.txt")), *[str(Path("notes/more/b.txt"))] * 2, inputs[3]]
    result = run("parse", "g.cfg", *inputs, "-qf", "json")
    found = list(map(json.loads, result.stdout.splitlines()))
    assert [own["file"] for own in found] == names
    assert [own["tokens"] for own in found] == [["a"], ["b"], ["c"], ["a"]]
    assert result.stderr == f"{names[1]}, line 2: no parse\n"
    rows = run("parse", "g.cfg", *inputs, "--surprisal").stdout.splitlines()
    assert [row["file"] for row in csv.DictReader(rows, delimiter="\t")] == names
    # No sentence runs from one file into the next.
    conllu = run("parse", "english", *inputs, "-f", "conllu").stdout
    for number, name, text in (1, 0, "a"), (2, 1, "b c"), (3, 3, "a"):
        assert (
            f"sent_id = {number}\n# file = {names[name]}\n# text = {text}\n" in conllu
        )


@pytest.mark.parametrize("name", ["out.txt", "notes"])
def test_the_name_of_a_file_is_no_sentence(name):
    result = run("parse", "english", name)
    assert (result.exit_code, f"-i {name}" in result.stderr) == (2, True)


def test_no_word_is_a_formula():
    Path("any.cfg").write_text("S -> /.+/ S [0.5] | [0.5]")
    words = "=1+1 +A1 -2*3 @SUM(A1) '=1 + 's a=b"
    result = run("parse", "any.cfg", words, "--surprisal", "--pretokenized")
    cells = [row.split("\t")[2] for row in result.stdout.splitlines()[1:]]
    assert cells == "'=1+1 '+A1 '-2*3 '@SUM(A1) ''=1 + 's a=b".split()


def test_the_encoding_of_a_text_does_not_garble_the_grammar():
    Path("pl.cfg").write_bytes("S -> 'człowiek'".encode())
    Path("pl.txt").write_bytes("człowiek".encode("cp1250"))
    search = "find pl.cfg pl.txt -c --encoding cp1250".split()
    assert "--grammar-encoding utf-8" in run(*search).stderr
    assert run(*search, "--grammar-encoding", "utf-8").stdout == "pl.txt:1\n"
    Path("pl.cfg").write_bytes("S -> 'człowiek'".encode("cp1250"))
    assert run(*search).stdout == "pl.txt:1\n"
    Path("w.lex").write_bytes("człowiek N 1".encode("cp1250"))
    assert run("parse", "w.rules", "człowiek", "--encoding", "cp1250").exit_code == 0
