"""What compiled code stands on: buffers, primitives, and limits.

A module with a `.pxd` beside it is compiled when the package is built, and runs as it
stands when there is no compiler. Compiled modules share C types, so it is all or none.
"""

import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec
from importlib.util import spec_from_file_location
from typing import Any

_PACKAGE = os.path.dirname(os.path.dirname(__file__))
_ONLY_INLINED = "primitives.pxd", "vectors.pxd"


def _compiled_modules() -> dict[str, str]:
    """By each one's name, its path without a suffix."""
    found = {}
    for folder, subfolders, names in os.walk(_PACKAGE):
        subfolders[:] = [name for name in subfolders if name != "__pycache__"]
        for name in names:
            if name.endswith(".pxd") and name not in _ONLY_INLINED:
                stem = os.path.join(folder, name.removesuffix(".pxd"))
                module = stem.removeprefix(_PACKAGE).replace(os.sep, ".")
                found[f"nltk_cky{module}"] = stem
    return found


_SOURCES = _compiled_modules()


class _SourceFinder:
    """Passes over whatever part of the core is compiled."""

    @staticmethod
    def find_spec(name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        stem = _SOURCES.get(name)
        return spec_from_file_location(name, f"{stem}.py") if stem else None


COMPILED = os.environ.get("NLTK_CKY_TEST_INTERPRETED") != "1" and all(
    any(os.path.exists(stem + suffix) for suffix in EXTENSION_SUFFIXES)
    for stem in _SOURCES.values()
)
if not COMPILED:
    sys.meta_path.insert(0, _SourceFinder)
