"""The few operations that `native.pxd` turns into single C expressions.

Compiled code reads an array through a pointer; here the array stands in for it.
"""

import math
from array import array
from typing import Any, TypeAlias

Ints: TypeAlias = "array[int]"
Floats: TypeAlias = "array[float]"


def ints(values: Ints) -> Ints:
    return values


def floats(values: Floats) -> Floats:
    return values


def bit_words(values: Ints) -> Ints:
    return values


def grow(values: "array[Any]", length: int) -> None:
    """Lengthen an array. The new elements must be written before they are read."""
    values.frombytes(bytes((length - len(values)) * values.itemsize))


def empty_like(values: "array[Any]") -> "array[Any]":
    return array(values.typecode)


def empty_list(list_class: type[list[object]]) -> list[object]:
    """An instance of a subclass of list, without running its constructor."""
    return list.__new__(list_class)


def bit(position: int) -> int:
    return 1 << position


def lowest_bit(word: int) -> int:
    return (word & -word).bit_length() - 1


def power_of_two(exponent: float) -> float:
    return 2.0**exponent if exponent < 1024 else math.inf


def logarithm(value: float) -> float:
    return math.log2(value) if value else -math.inf


def append(values: list[object], value: object) -> None:
    values.append(value)
