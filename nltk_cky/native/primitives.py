"""The few operations that `native.pxd` turns into single C expressions.

Compiled code reads an array through a pointer; here the array stands in for it.
"""

import math
import operator
from array import array
from collections.abc import Callable
from typing import Any, TypeAlias

from nltk_cky.native.tasks import Task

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


def grow_aligned(values: Floats, first: Floats, size: int, length: int) -> Floats:
    """`grow`, with the elements moved to where a vector never straddles cache lines."""
    grow(values, length)
    return values


def borrowed(values: list[bytes]) -> list[bytes]:
    """A list that its owner keeps alive and unchanged, for `flags_at`."""
    return values


def flags_at(flags: list[bytes], index: int) -> bytes:
    return flags[index]


def without_gil(task: Task) -> bool:
    """Other threads run meanwhile."""
    return task.run()


def empty_like(values: "array[Any]") -> "array[Any]":
    return array(values.typecode)


def list_from_stack(list_class: Any, stack: list[Any], top: int, count: int) -> Any:
    """An instance of a subclass of list, without running its constructor. It holds
    the `count` elements below `top`, from the top down."""
    made = list.__new__(list_class)
    list.extend(made, reversed(stack[top - count : top]))
    return made


def packed(values: Ints, size: int) -> bytes:
    return values[:size].tobytes()


def unpack(record: bytes, values: Ints, first: int) -> None:
    """Copies what `packed` gave into an array that has the room."""
    values[first : first + len(record) // 4] = array("i", record)


def bit(position: int) -> int:
    return 1 << position


def lowest_bit(word: int) -> int:
    return (word & -word).bit_length() - 1


def power_of_two(exponent: float) -> float:
    return 2.0**exponent if exponent < 1024 else math.inf


def logarithm(value: float) -> float:
    return math.log2(value) if value else -math.inf


def widest_variant() -> int:
    """Of the vector instructions in `vectors.h` that this processor has, from 0."""
    return 0


def having_bit(variant: int, masks: Ints, count: int, bit: int, found: Ints) -> int:
    """Lists the masks that have the bit, and counts them. Both arrays need 16 spare
    elements."""
    numbers = [number for number in range(count) if masks[number] >> bit & 1]
    found[: len(numbers)] = array("i", numbers)
    return len(numbers)


def max_plus(variant: int, *arrays: Any) -> int:
    return _combine(max, operator.add, *arrays)


def sum_product(variant: int, *arrays: Any) -> int:
    return _combine(operator.add, operator.mul, *arrays)


def _combine(
    plus: Callable[[float, float], float],
    times: Callable[[float, float], float],
    row: Floats,
    k: int,
    blocks: int,
    selected: Ints,
    count: int,
    joins: Ints,
    weights: Floats,
    runs: Ints,
    extents: Ints,
    scores: Floats,
) -> int:
    """`Semiring.combine`, whose comments explain it."""
    reach = 0
    for join in selected[:count]:
        parent, left, right = joins[3 * join : 3 * join + 3]
        run = 4 * runs[right + k]
        offset, _, _, last = extents[run : run + 4]
        factor, reach = times(weights[join], row[left + k]), max(reach, last)
        for j in range(max(extents[run + 1], k + 1), last + 1):
            row[parent + j] = plus(row[parent + j], times(factor, scores[offset + j]))
    return reach


def singles(values: Any) -> Any:
    """For a contiguous NumPy array of 32-bit floats that its owner keeps, or None."""
    return None if values is None else values.reshape(-1)


def singles_from(values: Any, first: int) -> Any:
    return None if values is None else values[first:]


def ints_from(values: Ints, first: int) -> Any:
    return memoryview(values)[first:]


def exponent_of(value: float) -> int:
    return math.frexp(value)[1]


def mix(variant: int, *arguments: Any) -> int:
    """Adds one rule's part to the inside scores of its parent's substates."""
    rows, _, _, on_left, on_right = _rule(*arguments[:7])
    factor, to = arguments[7:]
    to[: rows.shape[1]] += factor * (on_left * on_right) @ rows
    return 0


def unmix(variant: int, *arguments: Any) -> float:
    """Passes the outside scores `above` to both children, and gives the rule's
    posterior. `counts`, times the weights, are its expected counts."""
    import numpy as np

    rows, lefts, rights, on_left, on_right = _rule(*arguments[:7])
    factor, above, to_left, to_right, counts = arguments[7:]
    (count, width), stride = rows.shape, arguments[3]
    shares = factor * (rows @ above[:width])
    np.add.at(to_left, lefts, shares * on_right)
    np.add.at(to_right, rights, shares * on_left)
    if counts is not None:
        added = np.outer(factor * on_left * on_right, above[:width])
        counts[: count * stride].reshape(count, stride)[:, :width] += added
    return float(shares @ (on_left * on_right))


def _rule(
    weights: Any,
    pairs: Any,
    count: int,
    stride: int,
    blocks: int,
    left: Any,
    right: Any,
) -> tuple[Any, ...]:
    """A row of weights for each pair of the children's substates, by the parent's."""
    lefts, rights = list(pairs[: 2 * count : 2]), list(pairs[1 : 2 * count : 2])
    rows = weights[: count * stride].reshape(count, stride)[:, : 8 * blocks]
    return rows, lefts, rights, left[lefts], right[rights]


def rounded(value: float) -> int:
    return round(value)
