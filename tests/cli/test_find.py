"""`nltk-cky find`, against grep where a regular expression says the same."""

import gzip
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.command import run

RULES = "Date -> Day Month\nDay -> /[0-9]{1,2}/\nMonth -> 'May' | 'June'"
NOTES = "On 5 May or 6 June.\nNot 123 May.\n\n7 MAY, then 8\nJune\t9 June"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("dates").write_text(RULES)
    Path("a.txt").write_text(NOTES)
    Path("b.txt").write_text("nothing\n")


def find(*arguments, **more):
    result = run("find", "dates", *arguments, **more)
    return result.stdout.splitlines(), result.exit_code


@pytest.mark.skipif(not shutil.which("grep"), reason="needs grep")
@pytest.mark.parametrize(
    "flags", ["-n", "-o", "-i", "-io", "-v", "-c", "-l", "-q", "-vc"]
)
@pytest.mark.parametrize("names", ["a.txt", "b.txt", "b.txt a.txt", "none a.txt"])
def test_as_grep_does(flags, names):
    command = ["grep", "-EwHn", flags, "[0-9]{1,2} +(May|June)", *names.split()]
    grep = subprocess.run(command, capture_output=True, text=True)
    assert find(flags, *names.split()) == (grep.stdout.splitlines(), grep.returncode)


def test_standard_input_and_prefixes():
    assert find(input="x\n5 May") == (["2:5 May"], 0)
    assert find("-NH", "-", input="5 May") == (["(standard input):5 May"], 0)
    assert find("-oN", "--no-filename", "--start", "Month", "a.txt")[0][:2] == [
        "May",
        "June",
    ]


def test_a_match_across_lines():
    assert find("-U", "--no-filename", "a.txt")[0][1:] == [
        "4:7 MAY, then 8",
        "5:June\t9 June",
    ]
    assert find("-Uo", "a.txt")[0][2:] == ["a.txt:4:8 June", "a.txt:5:9 June"]
    assert find("-Uvc", "a.txt") == (["a.txt:2"], 0)


@pytest.mark.parametrize("flags", [["--json"], ["-Uf", "json"]])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_json_has_places_in_the_file(flags, encoding):
    text = f"Café\n{NOTES}"
    Path("c.gz").write_bytes(gzip.compress(text.replace("\n", "\r\n").encode(encoding)))
    found = list(map(json.loads, find(*flags, "--encoding", encoding, "c.gz")[0]))
    assert len(found) == len(flags) + 2
    assert found[0]["tree"] == ["Date", ["Day", "5"], ["Month", "May"]]
    for match in found:
        assert text[match["start"] : match["end"]] == match["text"]
        line = text.split("\n")[match["line"] - 1]
        assert line[match["column"] - 1] == match["text"][0]


def test_a_pcfg_gives_its_best_tree():
    Path("dates").write_text("S -> A [0.25] | B [0.75]\nA -> 'x' [1.0]\nB -> 'x' [1.0]")
    assert find("--output", "found.jsonl", input="a x") == ([], 0)
    match = json.loads(Path("found.jsonl").read_text())
    assert (match["tree"], round(2 ** match["logprob"], 9)) == (["S", ["B", "x"]], 0.75)


def test_folders():
    Path("in/.git").mkdir(parents=True)
    for name in "in/z", "in/.git/x", "in/.x":
        Path(name).write_text("5 May")
    assert find("-rl") == (
        [os.path.join(".", "a.txt"), os.path.join(".", "in", "z")],
        0,
    )
    result = run("find", "dates", "in", "a.txt", "-l")
    assert (result.stdout, result.exit_code) == ("a.txt\n", 2)
    assert result.stderr.startswith("error: in: ")


def test_an_error_names_its_place():
    result = run("find", "dates", "a.txt", "--max-time", "0")
    assert result.exit_code == 2 and "a.txt, line 1: Parsing passed" in result.stderr
    for arguments in ["english"], ["dates", "-c", "--json"], ["dates", "-vo"]:
        assert run("find", *arguments, input="5 May").exit_code == 2


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_colour_on_a_terminal_alone():
    ours, theirs = os.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""}
    environment["PYTHONPATH"] = str(Path(__file__).parents[2])
    command = [sys.executable, "-m", "nltk_cky", "find", "dates", "-N"]
    subprocess.run(command, input=b"\x1b[2J 5 May!", stdout=theirs, env=environment)
    os.close(theirs)
    with open(ours, "rb", buffering=0) as terminal:
        assert terminal.read(99) == b"\\x1b[2J \x1b[31m\x1b[1m5 May\x1b[0m!\r\n"
    assert "\x1b" not in find("a.txt")[0][0]
    assert "\x1b[31m" in find("--color", "always", "a.txt")[0][0]
