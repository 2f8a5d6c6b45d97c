"""An iterator that never loses an item in silence."""

import gc
from collections.abc import Iterator
from typing import TypeVar

Item = TypeVar("Item")


class KeepsRaising(Iterator[Item]):
    """Once interrupted, it raises the same error again each time.

    What it wraps may have stopped halfway through an item, and `islice`, `chain` and
    generators would even pretend to be finished.
    """

    def __init__(self, items: Iterator[Item]) -> None:
        self._items = items
        self._interruption: BaseException | None = None

    def __next__(self) -> Item:
        if self._interruption is not None:
            raise self._interruption.with_traceback(None)
        try:
            return next(self._items)
        except (StopIteration, ValueError, TypeError):
            raise  # the end, or a fault of the input
        except BaseException as interruption:
            self._interruption = interruption
            raise


class MakesNoGarbage(KeepsRaising[Item]):
    """For items without cycles. The garbage collector is paused while each is made.

    So `list(items)` sets off no collection. Each would scan the items so far.
    """

    def __next__(self) -> Item:
        # As `collector_paused` does, but that would itself set off a collection.
        if not gc.isenabled():
            return KeepsRaising.__next__(self)
        try:
            gc.disable()
            return KeepsRaising.__next__(self)
        finally:
            gc.enable()
