"""Which substates of its tag a word prefers.

P(word | tag, substate) is the plain lexicon's P(word | tag), times the ratio of
P(substate | tag, word) to P(substate | tag). A word borrows from the rare words of its
shape, and a shape from all the tag's rare words.
"""

import numpy as np
from numpy.typing import NDArray

from nltk_cky.native import primitives
from nltk_cky.native.primitives import Singles

# How many observations a broader estimate counts for.
_SHAPE, _TAG = 2.0, 2.0
_SMOOTHING = 0.1  # toward no preference


class SparseRows:
    """A table of counts that are mostly 0."""

    def __init__(
        self, shape: tuple[int, int], rows: NDArray, columns: NDArray, counts: NDArray
    ) -> None:
        """The counts are given row by row."""
        self.height, self.width = shape
        fits = len(rows) == len(columns) == len(counts)
        if not fits or np.any((columns < 0) | (columns >= self.width)):
            raise IndexError("A count lies outside its table.")
        firsts = np.bincount(rows + 1, minlength=self.height + 1).cumsum(dtype=np.intc)
        self.arrays = firsts, columns.astype(np.intc), counts.astype(np.float32)
        self.firsts = primitives.ints(self.arrays[0])
        self.columns = primitives.ints(self.arrays[1])
        self.counts = primitives.singles(self.arrays[2])

    def add_row(self, row: int, to: Singles) -> float:
        """Gives the row's total. One that the table does not have adds nothing."""
        total = 0.0
        if 0 <= row < self.height:
            for at in range(self.firsts[row], self.firsts[row + 1]):
                to[self.columns[at]] += self.counts[at]
                total += self.counts[at]
        return total


class Preferences:
    """It keeps counts. The ratios of all words would be most of a model's memory."""

    def __init__(
        self,
        by_word: SparseRows,
        by_shape: SparseRows,
        of_rare_words: NDArray,
        of_all_words: NDArray,
    ) -> None:
        """The last two have P(substate | tag), by tag."""
        self.by_word, self.by_shape = by_word, by_shape
        self.tags, self.stride = of_all_words.shape
        if not self.by_word.width == self.by_shape.width == self.stride:
            raise ValueError("the tables of a latent lexicon do not fit together")
        self.tables = np.empty((3, self.tags, self.stride), np.float32)
        self.tables[0] = _TAG * of_rare_words
        self.tables[1] = (1 - _SMOOTHING) / np.maximum(of_all_words, 1e-12)
        self.tables[2] = _SMOOTHING * (of_all_words > 0)
        self.priors = primitives.singles(self.tables[0])
        self.factors = primitives.singles(self.tables[1])
        self.floors = primitives.singles(self.tables[2])

    def ratios(self, entries: list[tuple[int, int, int]]) -> NDArray:
        """A row for each entry: a tag, and the rows of a shape and a word, or -1."""
        table = np.zeros((len(entries), self.stride), np.float32)
        ratios = primitives.singles(table.ravel())
        for tag, shape, word in entries:
            if not 0 <= tag < self.tags:
                raise IndexError(f"There is no tag {tag}.")
            self.fill(ratios, tag * self.stride, shape, word)
            ratios = primitives.singles_from(ratios, self.stride)
        return table

    def fill(self, ratios: Singles, of_tag: int, shape: int, word: int) -> None:
        for x in range(self.stride):
            ratios[x] = self.priors[of_tag + x]
        of_shape = _TAG + self.by_shape.add_row(shape, ratios)
        self.scale(ratios, _SHAPE / of_shape)
        of_word = _SHAPE + self.by_word.add_row(word, ratios)
        self.scale(ratios, 1 / of_word)
        for x in range(self.stride):
            ratios[x] = ratios[x] * self.factors[of_tag + x] + self.floors[of_tag + x]

    def scale(self, counts: Singles, factor: float) -> None:
        for x in range(self.stride):
            counts[x] *= factor
