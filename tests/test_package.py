"""The shape of the package, and the commands in its docs."""

import ast
import re
import shlex
from pathlib import Path

import pytest

import nltk_cky
import nltk_cky.models
import nltk_cky.treebank
from tests.test_cli import run

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
LAYERS = [
    "grammar",
    "engine",
    "forest",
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
    assert imported <= {"showable", "textfiles", *LAYERS[: LAYERS.index(layer) + 1]}


def test_every_module_with_types_is_built():
    listed = re.findall(
        r'sources = \["(.*?)\.py"\]', (ROOT / "pyproject.toml").read_text()
    )
    typed = {
        path.relative_to(ROOT).with_suffix("").as_posix()
        for path in ROOT.glob("nltk_cky/*/*.pxd")
    }
    assert set(listed) == typed - {"nltk_cky/engine/native"}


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
        assert run(*shlex.split(command)).stdout == output


def test_links_in_the_docs():
    for page in PAGES:
        for target in re.findall(r"\]\(([\w./-]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
