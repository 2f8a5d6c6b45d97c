"""How a long loop keeps to its limits."""

from time import perf_counter

from nltk_cky.native import COMPILED
from nltk_cky.native.limits import Limits

# A unit of work is about a nanosecond of compiled code, so this is a few milliseconds.
_WORK_BETWEEN_CHECKS = 3e6 if COMPILED else 3e4


class Budget:
    """Limits with a running clock. `memory` is always the bytes in use, roughly."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.started: float | None = perf_counter()
        self.work_left = _WORK_BETWEEN_CHECKS
        self.checks = 0

    def restart(self) -> None:
        """Gives the full time again, from the next check on."""
        self.started = None

    def spend(self, work: float, memory: float) -> None:
        """For a step too small for a check of its own."""
        self.work_left -= work
        if self.work_left < 0:
            self.check(memory)

    def check(self, memory: float) -> None:
        self.work_left = _WORK_BETWEEN_CHECKS
        self.checks += 1
        if self.started is None:
            self.started = perf_counter()
        self.limits.enforce(perf_counter() - self.started, memory)
