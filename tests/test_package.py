"""The shape of the package, and the commands in its docs."""

import ast
import re
import shlex
import shutil
import subprocess
import sys
from functools import cache
from graphlib import TopologicalSorter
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
    "notations",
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


@cache
def sources():
    paths = sorted((ROOT / "nltk_cky").rglob("*.py"))
    return [(path, ast.parse(path.read_text("utf-8"))) for path in paths]


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_imports_point_one_way(layer):
    imported = {
        node.module.split(".")[1]
        for path in (ROOT / "nltk_cky" / layer).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("nltk_cky.")
    }
    assert imported <= {"files", "showable", *LAYERS[: LAYERS.index(layer) + 1]}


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
    not_ours = {"_asdict", "_replace", "_repr_svg_", "_lhs", "_rhs", "_symbol"}
    return defined, {n for n in taken - not_ours if re.match("_[^_]", n)}


@pytest.mark.parametrize("layer", LAYERS)
def test_no_part_reaches_into_another(layer):
    files = {p: private_names(p) for p in (ROOT / "nltk_cky" / layer).rglob("*.py")}
    in_part = set().union(*(defined for defined, _ in files.values()))
    for path, (defined, taken) in files.items():
        # The families of models are parts of their own.
        assert taken <= (defined if layer in LAYERS[-3:] else in_part), path


def is_for_types_only(node):
    return isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"


def modules_imported(node):
    if isinstance(node, ast.ImportFrom):
        yield node.module
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    for child in ast.iter_child_nodes(node):
        if not is_for_types_only(child):
            yield from modules_imported(child)


def test_no_modules_import_each_other():
    imports = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): modules_imported(tree)
        for path, tree in sources()
        if path.stem != "__init__"
    }
    order = list(TopologicalSorter(imports).static_order())  # or a CycleError
    assert order.index("nltk_cky.display.markup") < order.index("nltk_cky.showable")


def is_dense(node):
    if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Tuple):
        return node.end_lineno > node.lineno
    is_loop = isinstance(node, ast.For)
    return is_loop and any(isinstance(part, ast.IfExp) for part in ast.walk(node.iter))


def test_no_wrapped_tuple_assignment_and_no_loop_over_a_conditional():
    assert not [
        f"{path}:{node.lineno}"
        for path, tree in sources()
        for node in filter(is_dense, ast.walk(tree))
    ]


def test_each_c_field_says_what_it_holds():
    fields = [
        line
        for path in (ROOT / "nltk_cky").rglob("*.pxd")
        if path.stem != "primitives"
        for line in re.findall(r"(?m)^    cdef [^(#\n]*(?:#.*)?$", path.read_text())
    ]
    assert fields and [line for line in fields if "#" not in line] == []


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


def commands_in_the_docs(neural):
    """Each with its output. Those of english-neural need its extra and its encoder."""
    text = "".join(page.read_text("utf-8") for page in PAGES)
    examples = re.findall(r"^\$ nltk-cky (.*)\n((?:[^$`].*\n)*)", text, re.MULTILINE)
    chosen = [each for each in examples if ("english-neural" in each[0]) == neural]
    assert chosen
    return chosen


def test_commands_in_the_docs():
    for command, output in commands_in_the_docs(neural=False):
        assert run(*shlex.split(command)).stdout.rstrip() == output.rstrip()


def test_links_in_the_docs():
    for page in PAGES:
        for target in re.findall(r"\]\(([\w./-]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_only_its_component_imports_spacy():
    importing = {
        path.parent.name
        for path, tree in sources()
        if any("spacy" in module for module in modules_imported(tree))
    }
    assert importing == {"spacy"}
