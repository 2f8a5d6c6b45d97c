"""Limits on the time and memory that one piece of work may take."""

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
    # The rest words the errors. Some callers have no max_memory to raise.
    is_option: bool = True
    cause: str = ""
    advice: str = ""

    def validated(self) -> "Limits":
        for name, unit in ("max_time", "seconds"), ("max_memory", "bytes"):
            value = getattr(self, name)
            if value is not None and not isinstance(value, Real):
                raise TypeError(f"{name} takes a number of {unit} or None: {value!r}")
            if value is not None and not float(value) >= 0:
                raise ValueError(f"{name} must be zero or more {unit}: {value!r}")
        return self

    def blaming(self, cause: str, advice: str) -> "Limits":
        """For work that a shorter sentence would not make any lighter."""
        return self._replace(cause=cause, advice=advice)

    def most_bytes(self) -> float:
        if self.max_memory is None or self.max_memory > _ADDRESSABLE:
            return _ADDRESSABLE
        return self.max_memory

    def allows(self, memory: float) -> bool:
        return memory <= self.most_bytes()

    def enforce(self, seconds: float, memory: float) -> None:
        """Raises if work that has run this long, and needs these bytes, must stop.

        This module is never compiled: a call from a compiled loop into the interpreter
        is what delivers Ctrl-C and lets other threads run.
        """
        if self.max_time is not None and seconds > self.max_time:
            reason = f"Parsing passed its time limit, max_time={self.max_time} seconds."
            advice = self.advice or "Raise the limit to wait longer."
            raise TimeoutError(f"{self.cause} {reason} {advice}".lstrip())
        if not self.allows(memory):
            raise MemoryError(f"{self.cause} {self._too_large(memory)}".lstrip())
        if not COMPILED and seconds > _SLOW_SECONDS:
            _warn_once()

    def _too_large(self, memory: float) -> str:
        advice = self.advice or "Split it into sentences."
        if self.max_memory is None or memory <= self.max_memory:
            limit = f"the {_size(_ADDRESSABLE)} that a chart can hold"
        elif self.is_option:
            limit = f"the limit max_memory={self.max_memory} ({_size(self.max_memory)})"
            if not self.advice and memory <= _ADDRESSABLE:
                advice += " In Python, you can also raise max_memory."
        else:
            limit = f"the limit of {_size(self.max_memory)}"
        need = f"This input needs about {_size(memory)} or more"
        return f"{need}, which is over {limit}. {advice}"


FIXED_LIMITS = Limits(is_option=False)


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
