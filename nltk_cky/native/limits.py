"""Limits on the time and memory that one piece of work may take."""

import time
import warnings
from numbers import Real
from typing import NamedTuple

from nltk_cky.native import COMPILED

DEFAULT_MAX_MEMORY = 2 * 1024**3
# Charts are indexed by 32-bit integers.
_ADDRESSABLE = 12 * 1024**3
_SLOW_SECONDS = 1.0
_warned = False


class Limits(NamedTuple):
    max_time: float | None = None
    max_memory: float | None = DEFAULT_MAX_MEMORY

    def validated(self) -> "Limits":
        for name, unit in ("max_time", "seconds"), ("max_memory", "bytes"):
            value = getattr(self, name)
            if value is not None and not isinstance(value, Real):
                raise TypeError(f"{name} takes a number of {unit} or None: {value!r}")
            if value is not None and not float(value) >= 0:
                raise ValueError(f"{name} must be zero or more {unit}: {value!r}")
        return self


class Budget:
    """Limits with a running clock.

    This module is never compiled: a call from a compiled loop into the
    interpreter is what delivers Ctrl-C and lets other threads run.
    """

    slowness = 1 if COMPILED else 100

    def __init__(self, limits: Limits) -> None:
        self.max_time, self.max_memory = self.limits = limits
        self.started = time.perf_counter()

    def allows(self, memory: float) -> bool:
        return memory <= _ADDRESSABLE and (
            self.max_memory is None or memory <= self.max_memory
        )

    def check(self, memory: float = 0) -> None:
        """Stop if time is up, or if the work needs too many bytes of `memory`."""
        elapsed = time.perf_counter() - self.started
        if self.max_time is not None and elapsed > self.max_time:
            raise TimeoutError(
                f"Parsing passed its time limit, max_time={self.max_time} seconds. "
                "Pass max_time=None to lift it."
            )
        if self.max_memory is not None and memory > self.max_memory:
            raise MemoryError(
                f"This input needs about {_size(memory)} or more, which is over the "
                f"limit max_memory={self.max_memory} ({_size(self.max_memory)}). "
                "Split it into sentences, or raise max_memory."
            )
        if memory > _ADDRESSABLE:
            raise MemoryError(
                f"This input needs about {_size(memory)} or more. Whatever "
                f"max_memory is, a chart holds at most {_size(_ADDRESSABLE)}."
            )
        if not COMPILED and elapsed > _SLOW_SECONDS:
            _warn_once()


def _size(memory: float) -> str:
    for unit, size in ("GiB", 1024**3), ("MiB", 1024**2), ("KiB", 1024):
        if memory >= size:
            return f"{memory / size:.1f} {unit}"
    return f"{memory:.0f} bytes"


def _warn_once() -> None:
    global _warned
    if not _warned:
        _warned = True
        warnings.warn(
            "nltk_cky is running without its compiled core, which is about 100 times "
            "faster. Install a C compiler, then reinstall the package.",
            RuntimeWarning,
            stacklevel=2,
        )
