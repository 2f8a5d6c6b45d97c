"""Which substates of its tag a word prefers.

P(word | tag, substate) is the plain lexicon's P(word | tag), times the ratio of
P(substate | tag, word) to P(substate | tag). A word borrows from the rare words of its
shape, and a shape from all the tag's rare words.
"""

from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from nltk_cky.models.latent.rounded import Table

_RARE = 10  # occurrences
# How many observations a broader estimate counts for.
_SHAPE, _TAG = 2.0, 2.0
_SMOOTHING = 0.1  # toward no preference


def _shape(word: str) -> Hashable:
    has_digit = not word.isalpha() and any(map(str.isdigit, word))
    return word[:1].isupper(), has_digit, "-" in word, word[-3:].lower()


class WordRows:
    """A row for each word under each tag, then for each shape, then for each tag."""

    def __init__(self, entries: list[tuple[str, int, int, int]], symbols: int) -> None:
        """An entry is a word, its tag, and counts."""
        self.of_word: dict[tuple[int, str], int] = {}
        self.of_shape: dict[tuple[int, Hashable], int] = {}
        of_word, of_shape = self.of_word, self.of_shape
        totals: dict[str, int] = {}
        shapes: list[int] = []
        for word, tag, count, _ in entries:
            lower = word.lower()
            totals[lower] = totals.get(lower, 0) + count
            if of_word.setdefault((tag, lower), len(shapes)) == len(shapes):
                shapes.append(of_shape.setdefault((tag, _shape(word)), len(of_shape)))
        self.symbols = symbols
        self.shapes = np.array(shapes)
        self.shape_tags = np.array([tag for tag, _ in of_shape])
        self.tags = self.shape_tags[self.shapes]
        self.is_rare = np.array([totals[word] for _, word in of_word]) <= _RARE
        # For every row: its tag, and which of the shapes and tags it borrows from.
        broader_tags = np.concatenate([self.shape_tags, np.arange(symbols)])
        self.lenders = np.concatenate([self.shapes, np.arange(len(broader_tags))])
        self.all_tags = broader_tags[self.lenders]

    def row(self, tag: int, word: str) -> int:
        row = self.of_word.get((tag, word.lower()))
        if row is None:
            row = self.of_shape.get((tag, _shape(word)), len(self.of_shape) + tag)
            row += len(self.tags)
        return row


class Preferences:
    """From the expected counts of the words, by substate."""

    def __init__(self, rows: WordRows, counts: Table, sizes: NDArray) -> None:
        if counts.shape[0] != len(rows.tags):
            raise ValueError("a latent grammar has the counts of other words")
        self.rows, self.counts = rows, counts
        stride, shape_count = counts.shape[1], len(rows.shape_tags)
        words, substates = counts.nonzero()
        values = counts[words, substates]

        def sums(groups: NDArray, size: int, weights: NDArray) -> NDArray:
            places = groups[words] * stride + substates
            totals = np.bincount(places, weights, size * stride)
            return totals.astype(np.float32).reshape(size, stride)

        exists = (np.arange(stride) < sizes[:, None]).astype(np.float32)
        overall = _normalized(sums(rows.tags, rows.symbols, values) + 1e-9 * exists)
        of_rare = values * rows.is_rare[words]
        by_tag = _normalized(sums(rows.tags, rows.symbols, of_rare) + overall)
        by_shape = sums(rows.shapes, shape_count, of_rare)
        by_shape = _normalized(by_shape + _TAG * by_tag[rows.shape_tags])
        self.borrowed = _SHAPE * np.concatenate([by_shape, by_tag])
        self.factors = (1 - _SMOOTHING) / np.maximum(overall, 1e-12)
        self.floors = _SMOOTHING * exists

    def ratios(self, rows: NDArray) -> NDArray:
        """For these rows alone: all of them would be most of a model's memory."""
        counts = self.borrowed[self.rows.lenders[rows]]
        is_word = rows < len(self.rows.tags)
        counts[is_word] += self.counts[rows[is_word]]
        tags = self.rows.all_tags[rows]
        return _normalized(counts) * self.factors[tags] + self.floors[tags]


def summed(rows: NDArray, groups: NDArray, size: int) -> NDArray:
    """The sum of the rows in each group."""
    columns = [np.bincount(groups, column, size) for column in rows.T.copy()]
    return np.stack(columns, 1).astype(np.float32)


def _normalized(rows: NDArray) -> NDArray:
    return rows / np.maximum(rows.sum(1, keepdims=True), 1e-30)
