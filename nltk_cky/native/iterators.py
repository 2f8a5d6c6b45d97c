"""An iterator that never loses an item in silence."""

from collections.abc import Iterator
from typing import Any


class KeepsRaising:
    """Once interrupted, it keeps raising.

    What it wraps may have stopped halfway through an item, and `islice`, `chain` and
    generators would even pretend to be finished.
    """

    def __init__(self, items: Iterator[Any]) -> None:
        self.items = items
        self.interruption: BaseException | None = None

    def __iter__(self) -> "KeepsRaising":
        return self

    def __next__(self) -> Any:
        if self.interruption is not None:
            raise self.interruption.with_traceback(None)
        try:
            return next(self.items)
        except (StopIteration, ValueError, TypeError):
            raise  # the end, or a fault of the input
        except BaseException as interruption:
            self.interruption = interruption
            raise
