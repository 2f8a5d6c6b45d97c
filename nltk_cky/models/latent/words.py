"""The words of a latent grammar, as rows of its tables."""

import numpy as np
from numpy.typing import NDArray

from nltk_cky.models.latent.preferences import Preferences, SparseRows
from nltk_cky.models.latent.rounded import Table, nonzero

_RARE = 10  # occurrences

Entry = tuple[int, int, int]  # a tag, and the rows of a shape and a word, or -1


def _shape(word: str) -> str:
    """A letter for each of its marks, and then its ending."""
    capital = "C" if word[:1].isupper() else "c"
    digit = "D" if not word.isalpha() and any(map(str.isdigit, word)) else "d"
    hyphen = "H" if "-" in word else "h"
    return f"{capital}{digit}{hyphen}{word[-3:].lower()}"


class WordRows:
    """Each word has a row under each of its tags, in lower case. So has each shape."""

    def __init__(self, counts: list[tuple[str, int, int, int]], symbols: int) -> None:
        """Each of `counts` begins with a word, its tag and how often they were seen."""
        self.symbols = symbols
        self.of_word: list[dict[str, int]] = [{} for _ in range(symbols)]  # by tag
        self.of_shape: list[dict[str, int]] = [{} for _ in range(symbols)]
        words: list[str] = []  # by row
        shapes: list[int] = []  # by row: that of the word's first spelling
        shape_tags: list[int] = []
        totals: dict[str, int] = {}
        for word, tag, count, _ in counts:
            lower = word if word.islower() else word.lower()  # which makes a copy
            totals[lower] = totals.get(lower, 0) + count
            if lower not in self.of_word[tag]:
                self.of_word[tag][lower] = len(words)
                words.append(lower)
                shape = self.of_shape[tag].setdefault(_shape(word), len(shape_tags))
                shapes.append(shape)
                if shape == len(shape_tags):
                    shape_tags.append(tag)
        self.shapes, self.shape_count = np.array(shapes), len(shape_tags)
        self.tags = np.array(shape_tags)[self.shapes]
        self.is_rare = np.array([totals[word] for word in words]) <= _RARE

    def entry(self, tag: int, word: str) -> Entry:
        row = self.of_word[tag].get(word.lower())
        if row is None:
            return tag, self.of_shape[tag].get(_shape(word), -1), -1
        return tag, self.shapes.item(row), row

    def every_entry(self) -> list[Entry]:
        """Those of the words' rows, in order."""
        tags, shapes = self.tags.tolist(), self.shapes.tolist()
        return list(zip(tags, shapes, range(len(tags)), strict=True))

    def preferences(self, table: Table, sizes: NDArray) -> Preferences:
        """From the expected counts of the words, by substate."""
        if table.shape[0] != len(self.tags):
            raise ValueError("a latent grammar has the counts of other words")
        words, substates, counts = nonzero(table)
        stride, rare_counts = table.shape[1], counts * self.is_rare[words]

        def sums(groups: NDArray, size: int, weights: NDArray) -> NDArray:
            cells = groups[words] * stride + substates
            return np.bincount(cells, weights, size * stride).reshape(size, stride)

        exists = np.arange(stride) < sizes[:, None]
        of_all = _normalized(sums(self.tags, self.symbols, counts) + 1e-9 * exists)
        of_rare = _normalized(sums(self.tags, self.symbols, rare_counts) + of_all)
        by_shape = sums(self.shapes, self.shape_count, rare_counts)
        return Preferences(
            SparseRows(table.shape, words, substates, counts),
            SparseRows((self.shape_count, stride), *nonzero(by_shape)),
            of_rare,
            of_all,
        )


def summed(rows: NDArray, groups: NDArray, size: int) -> NDArray:
    """The sum of the rows in each group."""
    columns = [np.bincount(groups, column, size) for column in rows.T.copy()]
    return np.stack(columns, 1).astype(np.float32)


def _normalized(rows: NDArray) -> NDArray:
    return rows / rows.sum(1, keepdims=True)
