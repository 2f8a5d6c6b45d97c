"""How setuptools builds the package. It compiles every module with a `.pxd`, or none.

It is loaded by itself while the package is built, and never by the package.
"""

import gc
import os
import shutil
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import Any

from setuptools import Extension
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist

_DIRECTIVES = {
    "annotation_typing": False,  # the C types are in the .pxd files
    "infer_types": True,
    "cdivision": True,
    "auto_pickle": False,
    "emit_code_comments": False,
    "binding": False,  # introspection would add to the C code of every module
}
_ONLY_INLINED = "primitives", "vectors"
# By folder, the modules with the innermost loops. Others gain little from more than
# -O1, which compiles in two thirds of the time.
_HOT = {
    "native": ["buffers", "int_map", "linked_lists"],
    "cky": ["pruning"],
    "engine": ["corners", "earley", "edits", "semirings", "spans"],
    "features": ["network"],
    "forest": ["best", "contexts", "packed", "ranking", "rescoring", "sweep", "walk"],
    "latent": ["hypergraph", "likely_edges", "preferences"],
}
# These also need their steps inlined, which takes -O3.
_HOTTEST = {
    "cky": ["backward_joins", "chart", "joins", "outside", "row", "span_masks"],
    "forest": ["edges", "order", "shortlist", "trees"],
    "forward": ["chart", "table"],
    "latent": ["inside_outside", "unsplit"],
    "rough": ["chart", "selection"],
}


def _extensions() -> list[Extension]:
    return [
        Extension(
            ".".join(path.with_suffix("").parts),
            [path.with_suffix(".py").as_posix()],
            include_dirs=["."],
            optional=True,
        )
        for path in sorted(Path("nltk_cky").rglob("*.pxd"))
        if path.stem not in _ONLY_INLINED
    ]


def _remove_compiled(folder: Path) -> None:
    for path in list(folder.glob("nltk_cky/**/*")):
        if path.name.endswith(EXTENSION_SUFFIXES[0]):
            path.unlink()


class AllOrNothing(build_ext):
    def finalize_options(self) -> None:
        self.distribution.ext_modules = _extensions()
        super().finalize_options()
        self.parallel: Any = self.parallel or min(os.cpu_count() or 1, 8)

    def build_extensions(self) -> None:
        # A file from an earlier build must not pass for this one's, or hide a source.
        _remove_compiled(Path(self.build_lib))
        if self.editable_mode:
            _remove_compiled(Path())
        try:
            if os.environ.get("NLTK_CKY_PURE") != "1":
                self._translate()
                if self.compiler.compiler_type == "unix":
                    self._choose_flags()
                super().build_extensions()
        except Exception as error:
            print(f"warning: the core could not be compiled: {error}", file=sys.stderr)
        built = [Path(self.get_ext_fullpath(each.name)) for each in self.extensions]
        if not all(path.exists() for path in built):
            print("warning: nltk_cky will run without its core.", file=sys.stderr)
            _remove_compiled(Path(self.build_lib))
            self.distribution.ext_modules = []

    def _translate(self) -> None:
        from Cython.Build import cythonize

        gc.disable()  # it finds no garbage here, and takes a tenth of the time
        options = {
            "compiler_directives": _DIRECTIVES,
            "build_dir": self.build_temp,
            "force": True,  # Cython misses some changes to an imported .pxd
            "quiet": True,
        }
        try:
            translated = cythonize(self.extensions, nthreads=self.parallel, **options)
        except (OSError, NotImplementedError):  # this system cannot start workers
            translated = cythonize(self.extensions, **options)
        for extension, result in zip(self.extensions, translated, strict=True):
            extension.sources = result.sources

    def _choose_flags(self) -> None:
        # The largest go first, so that no core is left waiting for one at the end.
        self.extensions.sort(key=lambda each: -os.path.getsize(each.sources[0]))
        for extension in self.extensions:
            *_, folder, module = extension.name.split(".")
            level = ["-O1"]
            if module in _HOT.get(folder, ()):
                level = ["-O2", "-ftree-vectorize"]
            elif module in _HOTTEST.get(folder, ()):
                level = ["-O3"]
            extension.extra_compile_args = [*level, "-g0", "-w"]
            # Without two parts of Cython's boilerplate, C compiles an eighth faster.
            extension.define_macros = [("CYTHON_COMPRESS_STRINGS", "0")]
            if module != "buffers":  # whose constructors are called all the time
                extension.define_macros.append(("CYTHON_VECTORCALL_TPNEW", "0"))


class Wheel(bdist_wheel):
    """Without the compiled core, it is tagged for any Python and any platform."""

    def run_command(self, command: str) -> None:
        if command == "build":  # or modules that an earlier version had would stay
            built = self.get_finalized_command("build").build_lib
            shutil.rmtree(Path(built, "nltk_cky"), ignore_errors=True)
        super().run_command(command)
        self.root_is_pure = not self.distribution.ext_modules


class Sdist(sdist):
    """With all that the tests read."""

    def make_distribution(self) -> None:
        for folder in "tests", "docs", "examples":
            self.filelist.graft(folder)
        self.filelist.global_exclude("*.pyc")
        self.filelist.sort()
        self.filelist.remove_duplicates()
        super().make_distribution()
