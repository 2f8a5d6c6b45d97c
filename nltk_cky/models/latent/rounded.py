"""Counts as a saved model holds them: a byte each, packed as text."""

import base64
import zlib
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

# A byte is 0, or this many steps for each doubling from the least count.
_STEPS, LEAST = 3, 0.01
_COUNTS = np.array([0, *(LEAST * 2 ** (np.arange(255) / _STEPS))], np.float32)

Table: TypeAlias = Any  # of counts: an array, or `Rounded`


class Rounded:
    """Reads like an array of counts, in a quarter of the memory."""

    def __init__(self, codes: NDArray) -> None:
        self.codes, self.shape = codes, codes.shape

    def __getitem__(self, index: Any) -> NDArray:
        return _COUNTS.take(self.codes[index])


def nonzero(table: Table) -> tuple[NDArray, NDArray, NDArray]:
    """The row, the column and the value of each count that is not 0, row by row."""
    is_rounded = isinstance(table, Rounded)
    values = (table.codes if is_rounded else table).ravel()
    # NumPy searches a flat array of truth values many times faster.
    places = np.flatnonzero(values != 0)
    rows = places // table.shape[1]
    counts = _COUNTS.take(values[places]) if is_rounded else values[places]
    return rows, places - rows * table.shape[1], counts


def rounded(counts: NDArray) -> NDArray:
    """The byte for each count. A row keeps its largest, however small."""
    steps = np.rint(_STEPS * np.log2(np.maximum(counts, 1e-30) / LEAST)) + 1
    is_largest = counts == counts.max(1, keepdims=True)
    return np.clip(steps, is_largest & (counts > 0), 255)


def packed(values: NDArray) -> str:
    compressed = zlib.compress(values.astype(np.uint8).tobytes(), 9)
    return base64.b64encode(compressed).decode()


def unpacked(text: str) -> NDArray:
    return np.frombuffer(zlib.decompress(base64.b64decode(text)), np.uint8)
