# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
"""Growable arrays. `at` is the first element, and moves when the array grows."""

from array import array
from collections.abc import Sequence

from nltk_cky.engine import native

_INTS, _FLOATS = array("i"), array("d")


class IntList:
    def __init__(self, values: Sequence[int] = ()) -> None:
        self.store = array("i", values) if values else native.empty_like(_INTS)
        self.size = self.capacity = len(self.store)
        self.at = native.ints(self.store)

    def reserve(self, capacity: int) -> int:
        if capacity > self.capacity:
            self.capacity = capacity + capacity // 2 + 120
            native.grow(self.store, self.capacity)
            self.at = native.ints(self.store)
        return 0

    def append(self, value: int) -> int:
        if self.size == self.capacity:
            self.reserve(self.size + 1)
        self.at[self.size] = value
        self.size += 1
        return 0

    def pop(self) -> int:
        self.size -= 1
        return self.at[self.size]

    def tolist(self) -> list[int]:
        return self.store[: self.size].tolist()


class FloatList:
    def __init__(self, values: Sequence[float] = ()) -> None:
        self.store = array("d", values) if values else native.empty_like(_FLOATS)
        self.size = self.capacity = len(self.store)
        self.at = native.floats(self.store)

    def reserve(self, capacity: int) -> int:
        if capacity > self.capacity:
            # Small arrays grow fast to save copying, and large ones slowly to save
            # room.
            self.capacity = capacity + capacity // 4 + min(2 * capacity + 64, 200_000)
            native.grow(self.store, self.capacity)
            self.at = native.floats(self.store)
        return 0

    def append(self, value: float) -> int:
        if self.size == self.capacity:
            self.reserve(self.size + 1)
        self.at[self.size] = value
        self.size += 1
        return 0

    def pad(self, size: int, value: float) -> int:
        """Append `value` until there are `size` elements."""
        self.reserve(size)
        at = self.at
        for index in range(self.size, size):
            at[index] = value
        self.size = size
        return 0

    def tolist(self) -> list[float]:
        return self.store[: self.size].tolist()


def zeros(size: int) -> IntList:
    result = IntList()
    result.reserve(size)
    at = result.at
    for index in range(size):
        at[index] = 0
    result.size = size
    return result
