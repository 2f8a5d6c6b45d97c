"""The shape of the package, and the commands in its docs."""

import ast
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import nltk_cky
import nltk_cky.models
import nltk_cky.treebank
from tests.command import run

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
LAYERS = [
    "native",
    "text",
    "grammar",
    "engine",
    "features",
    "forest",
    "diagnosis",
    "generation",
    "teaching",
    "results",
    "parsers",
    "treebank",
    "models",
    "display",
    "cli",
]


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_imports_point_one_way(layer):
    imported = {
        node.module.split(".")[1]
        for path in (ROOT / "nltk_cky" / layer).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("nltk_cky.")
    }
    assert imported <= {"showable", "old_pickles", *LAYERS[: LAYERS.index(layer) + 1]}


def private_names(path):
    """Those that a file defines, and those that it takes from other objects."""
    defined, taken = set(), set()
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.FunctionDef):
            defined.add(node.name)
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("nltk_cky"):
            taken.update(alias.name for alias in node.names)
        elif isinstance(node, ast.Attribute):
            is_own = getattr(node.value, "id", "") in ("self", "cls")
            (defined if is_own or isinstance(node.ctx, ast.Store) else taken).add(
                node.attr
            )
    not_ours = {"_replace", "_repr_svg_"}
    return defined, {n for n in taken - not_ours if re.match("_[^_]", n)}


@pytest.mark.parametrize("layer", LAYERS)
def test_no_part_reaches_into_another(layer):
    files = {p: private_names(p) for p in (ROOT / "nltk_cky" / layer).rglob("*.py")}
    in_part = set().union(*(defined for defined, _ in files.values()))
    for path, (defined, taken) in files.items():
        # The families of models are parts of their own.
        assert taken <= (defined if layer in LAYERS[-3:] else in_part), path


def test_a_partly_compiled_package_runs_from_source(tmp_path):
    shutil.copytree(Path(nltk_cky.__file__).parent, tmp_path / "nltk_cky")
    for path in (tmp_path / "nltk_cky" / "forest").glob("walk.*"):
        if path.suffix in (".so", ".pyd"):
            path.unlink()
    program = (
        "from nltk_cky import *;"
        "print(COMPILED, CKYParser(example_grammar('l1')).parse_one(['book']).height())"
    )
    output = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path)
    assert output.split() == [b"False", b"4"]


@pytest.mark.parametrize("module", [nltk_cky, nltk_cky.treebank, nltk_cky.models])
def test_public_names_exist_and_are_in_the_reference(module):
    reference = (ROOT / "docs" / "api.md").read_text("utf-8")
    for name in module.__all__:
        assert hasattr(module, name)
        assert f"`{name}" in reference


def test_commands_in_the_docs():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    examples = re.findall(r"^\$ nltk-cky (.*)\n((?:[^$`].*\n)*)", text, re.MULTILINE)
    assert examples
    for command, output in examples:
        assert run(*shlex.split(command)).stdout.rstrip() == output.rstrip()


def test_links_in_the_docs():
    for page in PAGES:
        for target in re.findall(r"\]\(([\w./-]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
