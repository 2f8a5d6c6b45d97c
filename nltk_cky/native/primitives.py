"""Small operations that compiled code takes from `primitives.pxd`, as C.

Compiled code reads an array through a pointer; here the array stands in for it.
"""

import math
from array import array
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from nltk_cky.native.tasks import Task

Ints: TypeAlias = "array[int]"
Floats: TypeAlias = "array[float]"
Singles: TypeAlias = Any  # a pointer to 32-bit floats, a flat NumPy array, or None


def no_ints() -> Ints:
    """An empty array. In C it is a null pointer."""
    return array("i")


def no_words() -> Ints:
    return array("Q")


def no_floats() -> Floats:
    return array("d")


def grow_ints(values: "array[Any]", length: int) -> "array[Any]":
    """Gives the longer array. New elements must be written before they are read."""
    values.frombytes(bytes(max(length - len(values), 0) * values.itemsize))
    return values


grow_words = grow_ints


def grow_floats(values: Floats, size: int, length: int) -> Floats:
    """In C the first `size` move to a cache line, so that no vector straddles two."""
    return grow_ints(values, length)


def free(values: "array[Any]") -> None:
    """In C, this returns the memory."""


free_floats = free


def singles(values: Any) -> Singles:
    """For None, or a contiguous NumPy array that its owner keeps alive."""
    return None if values is None else values.reshape(-1)


ints = singles


def singles_from(values: Singles, first: int) -> Singles:
    return None if values is None else values[first:]


ints_from = singles_from


def as_shorts(values: Floats) -> Ints:
    """The same memory as 16-bit numbers without a sign. The array may not grow."""
    return memoryview(values).cast("B").cast("H")  # type: ignore[return-value]


def borrowed(values: list[bytes]) -> list[bytes]:
    """A list that its owner keeps alive and unchanged, for `flags_at`."""
    return values


def flags_at(flags: list[bytes], index: int) -> bytes:
    return flags[index]


def list_from_stack(list_class: type, stack: list[Any], first: int, end: int) -> Any:
    """`list_class(reversed(stack[first:end]))`, without running its constructor."""
    made: list[Any] = list.__new__(list_class)
    list.extend(made, reversed(stack[first:end]))
    return made


def collect_last(container: list[Any]) -> None:
    """Moves it to the end of the garbage collector's queue. No result changes."""


def packed(values: Ints, size: int) -> bytes:
    return values[:size].tobytes()


def unpack(record: bytes, values: Ints, first: int) -> None:
    """Copies what `packed` gave into an array that has the room."""
    values[first : first + len(record) // 4] = array("i", record)


def bit(position: int) -> int:
    return 1 << position


def bits_between(first: int, last: int) -> int:
    """With both, which are from 0 to 63. No bits, if `first` is the greater."""
    return -bit(first) & (bit(last + 1) - 1)


def lowest_bit(word: int) -> int:
    return (word & -word).bit_length() - 1


def power_of_two(exponent: float) -> float:
    return 2.0**exponent if exponent < 1024 else math.inf


def doubled(times: int) -> float:
    """`power_of_two`, but quicker, for a whole number from -1022 to 1023."""
    return 2.0**times


def logarithm(value: float) -> float:
    return math.log2(value) if value else -math.inf


def exponent_of(value: float) -> int:
    return math.frexp(value)[1]


def rounded(value: float) -> int:
    return round(value)


def without_gil(task: "Task") -> bool:
    return task.run()
