"""How setuptools compiles the core: every module with a `.pxd` beside it, or none.

It is loaded by itself while the package is built, and never by the package.
"""

import os
import sys
from pathlib import Path
from typing import Any

from setuptools import Extension
from setuptools.command.build_ext import build_ext

_DIRECTIVES = {
    "annotation_typing": False,  # the C types are in the .pxd files
    "infer_types": True,
    "cdivision": True,
    "auto_pickle": False,
}
_FLAGS = {"unix": ["-O3", "-g0"]}
_HEADER = "nltk_cky/native/vectors.h"


def _extensions() -> list[Extension]:
    paths = sorted(Path("nltk_cky").rglob("*.pxd"))
    return [
        Extension(
            ".".join(path.with_suffix("").parts),
            [path.with_suffix(".py").as_posix()],
            include_dirs=["."],
            depends=[_HEADER],
            optional=True,
        )
        for path in paths
        if path.stem not in ("primitives", "vectors")  # they are only ever inlined
    ]


class AllOrNothing(build_ext):
    def finalize_options(self) -> None:
        self.distribution.ext_modules = _extensions()
        super().finalize_options()
        self.parallel: Any = self.parallel or min(os.cpu_count() or 1, 4)

    def build_extensions(self) -> None:
        try:
            self._translate()
            super().build_extensions()
        except Exception as error:
            print(f"warning: the core could not be compiled: {error}", file=sys.stderr)
        built = [Path(self.get_ext_fullpath(each.name)) for each in self.extensions]
        if self._failed or not all(path.exists() for path in built):
            print("warning: nltk_cky will run without its core.", file=sys.stderr)
            in_place = [Path(self.get_ext_filename(e.name)) for e in self.extensions]
            for path in built + in_place * self.editable_mode:
                path.unlink(missing_ok=True)

    def _translate(self) -> None:
        from Cython.Build import cythonize

        self._failed = True
        translated = cythonize(
            self.extensions,
            compiler_directives=_DIRECTIVES,
            build_dir=self.build_temp,
            force=True,  # Cython misses some changes to an imported .pxd
            quiet=True,
        )
        for extension, result in zip(self.extensions, translated, strict=True):
            extension.sources = result.sources
            extension.extra_compile_args = _FLAGS.get(self.compiler.compiler_type, [])
            # A file from an earlier build must not pass for this one's.
            Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
        self._failed = False
