"""Lets `finally` blocks run when the process is told to end."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn

_SIGNALS = [signal.SIGTERM, *([signal.SIGHUP] if hasattr(signal, "SIGHUP") else [])]


class Terminated(BaseException):
    """Like `KeyboardInterrupt`, for the signals that Python leaves to the system."""


@contextmanager
def unwinding_if_terminated(
    end: Callable[[int], None] = signal.raise_signal,
) -> Iterator[None]:
    """Inside, such a signal raises. Once that has left the block, the process ends.

    `end` is given the signal first, and by default lets it take its usual course.
    A program that has its own handler, or ignores the signal, keeps that.
    """
    is_main = threading.current_thread() is threading.main_thread()
    ours = [n for n in _SIGNALS if is_main and signal.getsignal(n) == signal.SIG_DFL]
    received = []

    def unwind(number: int, _: object) -> NoReturn:
        received.append(number)
        raise Terminated

    try:
        for number in ours:
            signal.signal(number, unwind)
        yield
    finally:
        for number in ours:
            signal.signal(number, signal.SIG_DFL)
        if received:
            end(received[0])
            raise SystemExit(128 + received[0])
