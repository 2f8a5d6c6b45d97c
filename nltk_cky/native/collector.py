"""Keeps Python's garbage collector out of work that makes many lasting objects."""

import gc
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def collector_paused(work: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Or it would scan them again and again. It is left as it was found."""

    @wraps(work)
    def paused(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        if not gc.isenabled():  # perhaps by another thread, which will enable it again
            return work(*arguments, **options)
        try:
            gc.disable()
            return work(*arguments, **options)
        finally:
            gc.enable()

    return paused
