import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from nltk import CFG, ChartParser, Tree

from nltk_cky import to_cnf
from tests.command import run

FLIGHT = "book the flight through Houston"


@pytest.fixture
def grammar_file(tmp_path):
    def write(text):
        (tmp_path / "g.cfg").write_text(text, encoding="utf-8")
        return tmp_path / "g.cfg"

    return write


def test_one_sentence_gives_a_tree_a_line():
    result = run("parse", "l1", FLIGHT)
    assert result.exit_code == 0
    assert [Tree.fromstring(line).leaves() for line in result.stdout.splitlines()] == [
        FLIGHT.split()
    ] * 3


@pytest.mark.parametrize("skipped", [0, 1, 2])
def test_trees_come_in_nltks_order(l1, skipped):
    lines = run("parse", "l1", FLIGHT, "--skip", skipped).stdout.splitlines()
    wanted = ChartParser(l1).parse_all(FLIGHT.split())
    assert list(map(Tree.fromstring, lines)) == wanted[skipped:]


def test_a_terminal_for_unknown_words(grammar_file):
    path = grammar_file("S -> 'a' N\nN -> 'b' | '<unk>'")
    assert run("parse", path, "a owl", "--unknown", "<unk>").stdout == "(S a (N owl))\n"
    assert "'UNK' is none" in run("parse", path, "a owl", "--unknown", "UNK").stderr
    refusal = run("parse", "english", "Owls hunt.", "--unknown", "UNK")
    assert "needs a grammar" in refusal.stderr


def test_the_limit_says_how_many_more():
    result = run("parse", "l1", FLIGHT, "--limit", 1)
    assert len(result.stdout.splitlines()) == 1
    assert "2 more trees" in result.stderr


@pytest.mark.parametrize("options", [[], ["--jobs", 2], ["--earley"]])
def test_output_lines_match_input_lines(options):
    result = run("parse", "l1", *options, input=f"{FLIGHT}\nbook the trip\n\nbook\n")
    assert [line.count("(S ") for line in result.stdout.splitlines()] == [3, 0, 0, 1]
    assert result.exit_code == 1
    assert result.stderr.startswith("line 2:")
    assert "lacks the word 'trip'" in result.stderr


def test_an_error_on_one_line_spares_the_rest():
    result = run(
        "parse", "l1", "--tagged", "--count", input="go/Verb\ngo\ngo/Verb it/Pronoun\n"
    )
    assert (result.exit_code, result.stdout) == (2, "1\n\n1\n")
    assert "line 2: error: 'go' is not of the form word/TAG" in result.stderr


def test_brackets_in_words(grammar_file):
    path = grammar_file("S -> '(' 'f(x)' ')'")
    assert Tree.fromstring(run("parse", path, "( f(x) )").stdout).leaves() == [
        "-LRB-",
        "f-LRB-x-RRB-",
        "-RRB-",
    ]
    record = json.loads(run("parse", path, "( f(x) )", "-f", "json").stdout)
    assert record["trees"] == [["S", "(", "f(x)", ")"]]


def test_probabilities(grammar_file):
    path = grammar_file(
        "S -> 'a' [0.25] | A [0.5] | 'b' [0.25]\nA -> 'a' [0.5] | 'b' [0.5]"
    )
    assert run("parse", path, "a", "--probability").stdout == "-1.0\n"
    record = json.loads(run("parse", path, "a", "-k", 5, "-f", "json").stdout)
    assert record["logprobs"] == [-2, -2]
    assert (
        run("parse", path, "c", "--best", "--unknown", "any", "--beam", 0.01).stdout
        == "(S c)\n"
    )
    assert "uniform_pcfg" in run("parse", "l1", "book", "--best").stderr


def test_fragments_still_count_as_a_failure():
    result = run("parse", "l1", "the the", "--fragments", "-q")
    assert (result.exit_code, result.stdout) == (1, "(FRAGMENTS (Det the) (Det the))\n")


def test_an_infinite_count(grammar_file):
    path = grammar_file("S -> S | 'a'")
    assert run("parse", path, "a", "-c").stdout == "inf\n"
    assert (
        json.loads(run("parse", path, "a", "-f", "json").stdout)["count"] == "infinite"
    )


@pytest.mark.parametrize("command", ["parse", "chart"])
def test_pictures(command, tmp_path):
    for name in "out.svg", "out.html":
        assert run(command, "l1", FLIGHT, "-o", tmp_path / name).exit_code == 0
    assert "Houston" in "".join(
        ElementTree.parse(tmp_path / "out.svg").getroot().itertext()
    )
    assert (tmp_path / "out.html").read_text("utf-8").startswith("<!DOCTYPE html>")
    assert "|" in run(command, "l1", FLIGHT, "-f", "text").stdout
    assert run(command, "l1", "the the").exit_code == 1


def test_cnf(l1):
    assert (
        CFG.fromstring(run("cnf", "l1").stdout).productions()
        == to_cnf(l1).productions()
    )
    assert "- S -> VP" in run("cnf", "l1", "--steps").stdout


def test_check(grammar_file):
    assert run("check", "l1").exit_code == 0
    result = run("check", grammar_file("S -> 'a' [0.5]"))
    assert (result.exit_code, result.stdout) == (
        1,
        "Notation: NLTK's syntax, weights in brackets\nStart symbol: S\nWords: 'a'\n"
        "probability: S has rules that sum to 0.5, not 1.\n",
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["parse", "missing.cfg", "a"], "missing.cfg: No such file"),
        (["parse", "l1", "-i", "missing.txt"], "missing.txt: No such file"),
        (["parse", "l1", "a", "--start", "Q"], "start symbol Q"),
        (["parse", "l1", "a", "--count", "--best"], "Choose one"),
        (["cnf", "l1", "-o", "missing/out.cfg"], "folder does not exist"),
        (["check", "l1", "--encoding", "klingon"], "no encoding"),
    ],
)
def test_mistakes(arguments, message):
    result = run(*arguments)
    assert result.exit_code == 2
    assert message in result.stderr


def test_a_closed_pipe_is_silent(tmp_path):
    (tmp_path / "in.txt").write_text(f"{FLIGHT}\n" * 3000)
    command = [
        sys.executable,
        "-m",
        "nltk_cky",
        "parse",
        "l1",
        "-i",
        tmp_path / "in.txt",
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert process.stdout.readline().startswith(b"(S ")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
