"""Growable arrays. `at` is the first element, and moves when the array grows.

A capacity is raised only once the memory is there, so a `MemoryError` changes nothing.
"""

from array import array
from collections.abc import Sequence

from nltk_cky.native import primitives

_INTS, _FLOATS, _WORDS = array("i"), array("d"), array("Q")


class IntList:
    def __init__(self, values: Sequence[int] = ()) -> None:
        self.store = array("i", values) if values else primitives.empty_like(_INTS)
        self.size = self.capacity = len(self.store)
        self.at = primitives.ints(self.store)

    def reserve(self, capacity: int) -> None:
        if capacity > self.capacity:
            self.grow(capacity + capacity // 2 + 120)

    def grow(self, capacity: int) -> None:
        primitives.grow(self.store, capacity)
        self.at, self.capacity = primitives.ints(self.store), capacity

    def append(self, value: int) -> None:
        self.reserve(self.size + 1)
        self.at[self.size] = value
        self.size += 1

    def pop(self) -> int:
        self.size -= 1
        return self.at[self.size]

    def pad(self, size: int, value: int) -> None:
        """Append `value` until there are `size` elements."""
        self.reserve(size)
        at = self.at
        for index in range(self.size, size):
            at[index] = value
        self.size = max(size, self.size)

    def tolist(self) -> list[int]:
        return self.store[: self.size].tolist()


class FloatList:
    def __init__(self, values: Sequence[float] = ()) -> None:
        self.store = primitives.empty_like(_FLOATS)
        self.size = self.capacity = 0
        self.at = primitives.floats(self.store)
        for value in values:
            self.append(value)

    def reserve(self, capacity: int) -> None:
        if capacity > self.capacity:
            # Small arrays grow fast to save copying, and large ones slowly to save
            # room.
            self.grow(capacity + capacity // 16 + min(2 * capacity + 64, 200_000))

    def grow(self, capacity: int) -> None:
        self.at = primitives.grow_aligned(self.store, self.at, self.capacity, capacity)
        self.capacity = capacity

    def append(self, value: float) -> None:
        self.reserve(self.size + 1)
        self.at[self.size] = value
        self.size += 1

    def pad(self, size: int, value: float) -> None:
        """Append `value` until there are `size` elements."""
        self.reserve(size)
        at = self.at
        for index in range(self.size, size):
            at[index] = value
        self.size = max(size, self.size)

    def tolist(self) -> list[float]:
        return [self.at[index] for index in range(self.size)]


class BitWords:
    """Words of 64 bits. The first `size` begin clear."""

    def __init__(self, size: int) -> None:
        self.store, self.size = primitives.empty_like(_WORDS), size
        self.grow(size + 1)
        self.clear()

    def grow(self, capacity: int) -> None:
        primitives.grow(self.store, capacity)
        self.at = primitives.bit_words(self.store)

    def clear(self) -> None:
        at = self.at
        for index in range(self.size):
            at[index] = 0


def zeros(size: int) -> IntList:
    result = IntList()
    result.grow(size + 1)
    result.pad(size, 0)
    return result
