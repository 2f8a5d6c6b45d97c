"""Inside scores under the backbone itself, whose symbols have no substates.

That grammar is small, and nearly every symbol covers nearly every span. So the chart is
a full table, and one step applies a rule to all the spans of a width. A cell's scores
are kept near 1, with a power of two beside them.
"""

import numpy as np

from nltk_cky.models.latent.allowed import AllowedChains
from nltk_cky.models.latent.unsplit_rules import Group, UnsplitRules
from nltk_cky.native import buffers, primitives, vectors
from nltk_cky.native.budget import Budget
from nltk_cky.native.primitives import Singles

VARIANT = vectors.widest_variant()
_EMPTY = -(1 << 24)  # the exponent of a cell without scores
# Within these bounds, products stay about within the range of a 32-bit float.
_LEAST_SCORE, _MOST_HALVINGS = 1e-15, 50
_TAG_FIRST, _NO_TAG, _RARE, _TAG_LAST, _TWO_TAGS, _OVER_A_PHRASE, _OVER_A_TAG = Group
_GROUPS = len(Group)


class UnsplitChart:
    """An item is a symbol over a span: at the `top` of its cell, after any unary rule,
    or at the `bottom`, before it. Only cells of one word have rows for the tags.

    `inside` has the items cell by cell. `by_width` has the top ones again, with the
    spans of one width side by side.
    """

    def __init__(
        self,
        rules: UnsplitRules,
        seeds: list[dict[int, float]],
        allowed: AllowedChains,
        narrow: int,
        budget: Budget,
    ) -> None:
        """`seeds` has the probability of each word under its tags.

        Rules for two phrases take most of the time, since they are tried at every
        split. So the rare ones are tried only over spans of up to `narrow` words.
        """
        self.backbone, self.phrases = rules.backbone, rules.phrases
        self.symbol, self.row = rules.symbol, rules.row
        self.seeds, self.length = seeds, len(seeds)
        if not self.length or not allowed.fits(self.backbone, self.length):
            raise IndexError("The allowed chains must be for these words.")
        self.allowed, self.narrow, self.budget = allowed, narrow, budget
        self.variant = VARIANT
        self.chosen = chosen = rules.for_tags(set().union(*seeds))
        self.firsts = primitives.ints(chosen.firsts)
        self.numbers = primitives.ints(chosen.numbers)
        self.lefts = primitives.ints(chosen.lefts)
        self.rights = primitives.ints(chosen.rights)
        self.weights = primitives.singles(chosen.weights)
        self.make_room()

    def make_room(self) -> None:
        # With what the choice of likely edges adds, a cell takes 36 bytes a phrase.
        self.budget.check(18.0 * self.length * self.length * self.phrases)
        self.first_item = buffers.zeros(self.length + 2)
        self.first_by_width = buffers.zeros(self.length + 2)
        items = scores = 0
        for width in range(1, self.length + 1):
            items += 2 * self.rows_of(width) * self.spans_of(width)
            scores += self.rows_of(width) * self.stride_of(width)
            self.first_item.at[width + 1] = items
            self.first_by_width.at[width + 1] = scores
        self.items = items
        self.exponents = buffers.zeros((self.length + 1) * self.length)
        self.arrays: list[object] = []
        self.inside = self.zeros(items)
        self.by_width = self.zeros(scores + self.stride_of(1))  # which is read past
        self.sums = self.zeros(self.phrases * self.stride_of(1))
        self.factors = self.zeros(self.stride_of(1))

    def zeros(self, size: int) -> Singles:
        array = np.zeros(size, np.float32)
        self.arrays.append(array)
        return primitives.singles(array)

    def fill(self) -> None:
        for i in range(self.length):
            for tag, chance in self.seeds[i].items():
                self.inside[self.bottom(i, i + 1) + self.row.at[tag]] = chance
        for width in range(1, self.length + 1):
            if width > 1:
                self.join(width)
            for i in range(self.spans_of(width)):
                self.apply_unary_rules(i, i + width)
                self.rescale(i, i + width)

    def rows_of(self, width: int) -> int:
        return self.backbone.size if width == 1 else self.phrases

    def spans_of(self, width: int) -> int:
        return self.length - width + 1

    def stride_of(self, width: int) -> int:
        return 8 * ((self.spans_of(width) + 7) // 8)

    def top(self, i: int, j: int) -> int:
        """The number of that cell's first top item."""
        return self.first_item.at[j - i] + 2 * i * self.rows_of(j - i)

    def bottom(self, i: int, j: int) -> int:
        return self.top(i, j) + self.rows_of(j - i)

    def cell(self, i: int, j: int) -> int:
        return (j - i) * self.length + i

    def binary_groups(self, i: int, k: int, j: int) -> tuple[int, int]:
        """The first that fits this split, and the one after the last."""
        first = _TAG_FIRST if k == i + 1 else _NO_TAG
        if k == j - 1:
            last = _TWO_TAGS if k == i + 1 else _TAG_LAST
        else:
            last = _RARE if j - i <= self.narrow else _NO_TAG
        return first, last + 1

    def first_rule(self, row: int, group: int) -> int:
        return self.firsts[row * _GROUPS + group]

    def unary_rules(self, row: int, width: int) -> tuple[int, int]:
        """The first that fits this width, and the one after the last."""
        if row >= self.phrases:
            return 0, 0
        last = _OVER_A_TAG if width == 1 else _OVER_A_PHRASE
        return self.first_rule(row, _OVER_A_PHRASE), self.first_rule(row, last + 1)

    def exponent_of_split(self, i: int, k: int, j: int) -> int:
        return self.exponents.at[self.cell(i, k)] + self.exponents.at[self.cell(k, j)]

    def scale(self, i: int, k: int, j: int) -> float:
        """What brings a product from the cells [i, k] and [k, j] to that of [i, j]."""
        shift = self.exponent_of_split(i, k, j) - self.exponents.at[self.cell(i, j)]
        if shift < -_MOST_HALVINGS or shift > _MOST_HALVINGS:
            return 0.0
        return primitives.doubled(shift)

    def join(self, width: int) -> None:
        """Gives scores to the bottom items of this width."""
        spans, stride = self.spans_of(width), self.stride_of(width)
        exponents, first = self.exponents.at, self.cell(0, width)
        for i in range(spans):
            exponents[first + i] = _EMPTY
        for split in range(1, width):
            for i in range(spans):
                exponent = self.exponent_of_split(i, i + split, i + width)
                exponents[first + i] = max(exponents[first + i], exponent)
        for at in range(self.phrases * stride):
            self.sums[at] = 0
        for split in range(1, width):
            self.add_split(width, split)
        for i in range(spans):
            bottom = self.bottom(i, i + width)
            for row in range(1, self.phrases):
                self.inside[bottom + row] = self.sums[row * stride + i]

    def add_split(self, width: int, split: int) -> None:
        spans, rest = self.spans_of(width), width - split
        for i in range(spans):
            self.factors[i] = self.scale(i, i + split, i + width)
        first_group, end_group = self.binary_groups(0, split, width)
        starts = self.first_by_width.at
        vectors.add_products(
            self.variant,
            primitives.ints_from(self.firsts, first_group),
            primitives.ints_from(self.firsts, end_group),
            _GROUPS,
            self.phrases,
            self.lefts,
            self.rights,
            self.weights,
            primitives.singles_from(self.by_width, starts[split]),
            self.stride_of(split),
            primitives.singles_from(self.by_width, starts[rest] + split),
            self.stride_of(rest),
            self.factors,
            self.sums,
            self.stride_of(width),
        )
        self.budget.spend(self.phrases * (spans + 16), 0)

    def apply_unary_rules(self, i: int, j: int) -> None:
        tops = primitives.singles_from(self.inside, self.top(i, j))
        bottoms = primitives.singles_from(self.inside, self.bottom(i, j))
        is_free = self.allowed.is_free(i, j)
        for row in range(1, self.rows_of(j - i)):
            score = 0.0
            if is_free or self.allowed.allows_bare(self.symbol.at[row], i, j):
                score = bottoms[row]
            first, end = self.unary_rules(row, j - i)
            for rule in range(first, end):
                if is_free or self.allowed.allows(self.numbers[rule], i, j):
                    score += self.weights[rule] * bottoms[self.lefts[rule]]
            tops[row] = score

    def rescale(self, i: int, j: int) -> None:
        """Brings the cell's best top item near 1, and copies those to `by_width`."""
        scores = primitives.singles_from(self.inside, self.top(i, j))
        rows, best = self.rows_of(j - i), 0.0
        for row in range(rows):
            best = max(best, scores[row])
        shift, factor = primitives.exponent_of(best), 0.0
        if best and shift >= -_MOST_HALVINGS:
            self.exponents.at[self.cell(i, j)] += shift
            factor = primitives.doubled(-shift)
        else:
            self.exponents.at[self.cell(i, j)] = _EMPTY
        for at in range(2 * rows):
            scores[at] *= factor
        first, stride = self.first_by_width.at[j - i] + i, self.stride_of(j - i)
        for row in range(rows):
            scores[row] = scores[row] if scores[row] > _LEAST_SCORE else 0
            self.by_width[first + row * stride] = scores[row]
