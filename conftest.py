"""Settings for the tests and for the examples in docstrings and docs."""

import os
import sys
from importlib.machinery import PathFinder
from importlib.util import spec_from_file_location
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

IN_CI = os.environ.get("CI") == "true"
INTERPRETED = os.environ.get("NLTK_CKY_TEST_INTERPRETED") == "1"

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("NLTK_CKY_TEST_EXAMPLES", 150)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


class SourceFinder:
    """Imports the .py file that stands beside each compiled module."""

    @staticmethod
    def find_spec(name, path=None, target=None):
        spec = name.startswith("nltk_cky.") and PathFinder.find_spec(name, path)
        if not spec or not (spec.origin or "").endswith((".so", ".pyd")):
            return None
        source = Path(spec.origin).with_name(name.rpartition(".")[2] + ".py")
        return spec_from_file_location(name, source)


if INTERPRETED:
    sys.meta_path.insert(0, SourceFinder)


def pytest_ignore_collect(collection_path):
    # pytest cannot match a compiled module to its source. None holds examples.
    if collection_path.with_suffix(".pxd").exists():
        return True
    # Nor does the neural package, which needs PyTorch to be imported at all.
    return collection_path.name == "neural" or None


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    from tests.corpora import MissingData

    try:
        return (yield)
    except MissingData as missing:
        if IN_CI:
            raise
        pytest.skip(str(missing))


@pytest.fixture(autouse=True)
def _examples_write_to_a_scratch_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(
            request.getfixturevalue("tmp_path")
        )
