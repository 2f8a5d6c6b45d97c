"""Where results are written, and in what form."""

import gzip
import os
import re
import stat
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import CFG, Nonterminal, Tree

from nltk_cky import CKYParser, write_grammar
from nltk_cky.files import replacing_folder
from tests.command import run

posix = pytest.mark.skipif(os.name != "posix", reason="needs modes and devices")


@pytest.mark.parametrize("command", ["parse l1 book", "chart l1 book", "cnf l1"])
@pytest.mark.parametrize("name", ["tree.jpg", "table.DOCX"])
def test_a_format_that_is_not_written_is_refused(tmp_path, command, name):
    result = run(*command.split(), "-o", tmp_path / name)
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert "It can be saved as" in result.stderr


def test_a_known_suffix_gets_its_format(tmp_path):
    run("parse", "l1", "book", "-o", tmp_path / "t.SVG.gz")
    assert gzip.decompress((tmp_path / "t.SVG.gz").read_bytes()).startswith(b"<svg")
    run("cnf", "l1", "--steps", "-o", tmp_path / "steps.html")
    assert "<html" in (tmp_path / "steps.html").read_text("utf-8")


@posix
def test_standard_output_is_written_through(tmp_path):
    (tmp_path / "log").write_text("earlier\n")
    with open(tmp_path / "log", "a") as log:
        arguments = "-m nltk_cky parse l1 book -o /dev/stdout".split()
        subprocess.run([sys.executable, *arguments], stdout=log, check=True)
    assert (tmp_path / "log").read_text() == "earlier\n(S (VP (Verb book)))\n"


@posix
def test_links_pipes_and_modes(tmp_path, l1):
    real, soft, hard, pipe = (tmp_path / name for name in "abcd")
    real.write_text("old")
    real.chmod(0o640)
    soft.symlink_to(real)
    text = write_grammar(l1, soft)
    assert (soft.is_symlink(), real.read_text()) == (True, text)
    assert stat.S_IMODE(real.stat().st_mode) == 0o640
    os.link(real, hard)
    assert write_grammar(CFG.fromstring("S -> 'a'"), real) == hard.read_text()
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        assert write_grammar(l1, pipe) == reader.read()


@posix
def test_a_saved_folder_follows_the_umask_and_ignores_a_file_managers_files(tmp_path):
    (tmp_path / "model").mkdir()
    (tmp_path / "model" / ".DS_Store").touch()
    (tmp_path / "usual").touch()
    with replacing_folder(tmp_path / "model") as folder:
        (folder / "weights").touch(0o600)
    assert (tmp_path / "model/weights").stat().st_mode == (
        tmp_path / "usual"
    ).stat().st_mode


SHAPES = st.recursive(
    st.none(), lambda parts: st.lists(parts, min_size=1, max_size=3), max_leaves=9
)


@given(st.lists(SHAPES, min_size=1, max_size=3))
def test_leaves_stand_in_order_in_every_picture(shape):
    words, labels = iter(range(99)), iter(range(99))

    def build(part):
        if part is None:
            return f"w{next(words)}"
        return Tree(f"N{next(labels)}", list(map(build, part)))

    tree = build(shape)
    forest = CKYParser(CFG(Nonterminal("N0"), tree.productions())).forest(tree.leaves())
    picture = str(forest).partition("#0")[2]
    assert re.findall(r"w\d+", picture) == tree.leaves()

    drawing = next(s for s in re.findall(r"<svg.*</svg>", forest._repr_html_(), re.S))
    texts = ElementTree.fromstring(drawing).iterfind(".//{*}text")
    placed = sorted((float(node.get("x")), node.text) for node in texts)
    assert [word for _, word in placed if word[0] == "w"] == tree.leaves()
