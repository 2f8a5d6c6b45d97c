"""Keeps Python's garbage collector out of work that makes many lasting objects."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Or it would scan them again and again. It is left as it was found."""
    if not gc.isenabled():  # perhaps by another thread, which will enable it again
        yield
        return
    try:
        gc.disable()
        yield
    finally:
        gc.enable()
