"""Inside and outside scores under the backbone itself, to find the likely items.

That grammar is small, and nearly every symbol covers nearly every span. So the chart is
a full table, and one step applies a rule to all the spans of a width. A cell's inside
scores are kept near 1, with a power of two beside them. Its outside scores are scaled
so that the two multiply to posteriors.
"""

import numpy as np
from numpy.typing import NDArray

from nltk_cky.models.latent.allowed import AllowedChains
from nltk_cky.models.latent.unsplit_rules import Group, UnsplitRules
from nltk_cky.native import buffers, primitives, vectors
from nltk_cky.native.budget import Budget
from nltk_cky.native.buffers import IntList
from nltk_cky.native.primitives import Singles

VARIANT = vectors.widest_variant()
_EMPTY = -(1 << 24)  # the exponent of a cell without scores
# Within these bounds, no product leaves the range of a 32-bit float.
_LEAST_SCORE, _MOST_HALVINGS = 1e-15, 50
_LEAST_POSTERIOR = 1e-9
_PARENT, _LEFT, _RIGHT = 0, 1, 2
_TAG_FIRST, _NO_TAG, _TAG_LAST, _TWO_TAGS, _UNARY = Group  # as C integers


class UnsplitChart:
    """A score stands at `start_of(width) + row[symbol] * stride + i`.

    Inside scores are those after a span's unary rule. Outside scores are too, until
    their width is done, and from then on they are those below it.
    """

    def __init__(
        self,
        rules: UnsplitRules,
        seeds: list[dict[int, float]],
        allowed: AllowedChains,
        budget: Budget,
    ) -> None:
        """`seeds` has the probability of each word under its tags."""
        self.backbone = rules.backbone
        self.probability = rules.probability
        self.row, self.phrases = rules.row, rules.phrases
        self.seeds, self.length = seeds, len(seeds)
        if not self.length or not allowed.fits(self.backbone, self.length):
            raise IndexError("The allowed chains must be for these words.")
        self.allowed, self.budget = allowed, budget
        self.variant = VARIANT
        self.stride = 8 * ((self.length + 7) // 8)
        self.exponents = IntList([_EMPTY])
        self.exponents.pad((self.length + 1) * self.stride, _EMPTY)
        self.make_room()
        chosen = rules.for_tags(set().union(*seeds))
        self.rules = IntList(chosen.numbers[chosen.firsts[_UNARY] :].tolist())
        self.first_rule = IntList(chosen.firsts)
        self.rule_count = len(chosen.numbers)
        self.places = primitives.ints(self.kept(chosen.rows * self.stride, np.intc))
        self.weights = primitives.singles(self.kept(chosen.weights, np.float32))

    def make_room(self) -> None:
        """Only width 1 has rows for tags. A vector may be read past the last row."""
        one_width = (self.backbone.size + 2) * self.stride
        table = (self.length - 1) * self.phrases * self.stride + one_width
        self.budget.check(8.0 * self.length * self.phrases * self.stride)
        self.arrays: list[NDArray] = []
        self.inside, self.outside = self.zeros(table), self.zeros(table)
        self.below = self.zeros(one_width)
        self.factors = self.zeros(self.stride)
        self.ones = primitives.singles(self.kept(np.ones(self.stride), np.float32))

    def zeros(self, size: int) -> Singles:
        return primitives.singles(self.kept(np.zeros(size, np.float32), np.float32))

    def kept(self, values: NDArray, kind: type) -> NDArray:
        self.arrays.append(np.ascontiguousarray(values, kind))
        return self.arrays[len(self.arrays) - 1]

    def fill(self) -> bool:
        """False if there is no parse."""
        for width in range(1, self.length + 1):
            self.clear_below()
            if width == 1:
                self.enter_words()
            else:
                self.join(width)
            self.apply_unary_rules(width)
            self.rescale(width)
        if not self.enter_root():
            return False
        for width in range(self.length, 0, -1):
            self.drop_unlikely(width)
            self.undo_unary_rules(width)
            for split in range(1, width):
                self.undo_joins(width, split)
        return True

    def start_of(self, width: int) -> int:
        return (self.length - width) * self.phrases * self.stride

    def rows_of(self, width: int) -> int:
        return self.backbone.size if width == 1 else self.phrases

    def place(self, symbol: int, i: int, j: int) -> int:
        return self.start_of(j - i) + self.row.at[symbol] * self.stride + i

    def scale(self, i: int, k: int, j: int) -> float:
        """What brings a product from the cells [i, k] and [k, j] to that of [i, j]."""
        exponents, stride = self.exponents.at, self.stride
        shift = exponents[(k - i) * stride + i] + exponents[(j - k) * stride + k]
        shift -= exponents[(j - i) * stride + i]
        if shift < -_MOST_HALVINGS or shift > _MOST_HALVINGS:
            return 0.0
        return primitives.doubled(shift)

    def clear_below(self) -> None:
        below = self.below
        for at in range(self.backbone.size * self.stride):
            below[at] = 0

    def enter_words(self) -> None:
        for i in range(self.length):
            self.exponents.at[self.stride + i] = 0
            for tag, chance in self.seeds[i].items():
                self.below[self.row.at[tag] * self.stride + i] = chance

    def join(self, width: int) -> None:
        exponents, stride = self.exponents.at, self.stride
        for split in range(1, width):
            for i in range(self.length - width + 1):
                left = exponents[split * stride + i]
                right = exponents[(width - split) * stride + i + split]
                cell = width * stride + i
                exponents[cell] = max(exponents[cell], left + right)
        for split in range(1, width):
            self.enter_split(width, split)
            lefts = self.scores(self.inside, split, 0)
            rights = self.scores(self.inside, width - split, split)
            self.add_products(_PARENT, self.below, lefts, rights)

    def undo_joins(self, width: int, split: int) -> None:
        self.enter_split(width, split)
        parents = self.scores(self.outside, width, 0)
        lefts = self.scores(self.inside, split, 0)
        rights = self.scores(self.inside, width - split, split)
        self.add_products(_LEFT, self.scores(self.outside, split, 0), rights, parents)
        to_rights = self.scores(self.outside, width - split, split)
        self.add_products(_RIGHT, to_rights, parents, lefts)

    def scores(self, table: Singles, width: int, i: int) -> Singles:
        return primitives.singles_from(table, self.start_of(width) + i)

    def enter_split(self, width: int, split: int) -> None:
        """Chooses the rules whose first child can be this wide, and their factors."""
        first = _TAG_FIRST if split == 1 else _NO_TAG
        last = _TAG_LAST if split == width - 1 else _NO_TAG
        self.enter_rules(first, _TWO_TAGS if width == 2 else last, width)
        for i in range(self.spans):
            self.factors[i] = self.scale(i, i + split, i + width)

    def enter_rules(self, first_group: int, last_group: int, width: int) -> None:
        self.first = self.first_rule.at[first_group]
        self.count = self.first_rule.at[last_group + 1] - self.first
        self.spans = self.length - width + 1
        for i in range(self.stride):
            self.factors[i] = i < self.spans
        self.budget.spend(self.count * (self.spans + 16) // 8, 0)

    def add_products(
        self, role: int, to: Singles, first: Singles, second: Singles
    ) -> None:
        """For the part of each rule that has this role, from the next two in turn."""
        vectors.add_products(
            self.variant,
            to,
            first,
            second,
            self.places_of(role),
            self.places_of((role + 1) % 3),
            self.places_of((role + 2) % 3),
            primitives.singles_from(self.weights, self.first),
            self.count,
            self.factors,
            self.spans,
        )

    def places_of(self, role: int) -> Singles:
        return primitives.ints_from(self.places, role * self.rule_count + self.first)

    def apply_unary_rules(self, width: int) -> None:
        tops, below = self.scores(self.inside, width, 0), self.below
        self.enter_unary_rules(width)
        self.copy_free_cells(width, tops, below)
        self.add_products(_PARENT, tops, below, self.ones)
        for i in range(self.spans):
            if not self.factors[i]:
                self.apply_allowed_chains(i, i + width, _PARENT, tops, below)

    def undo_unary_rules(self, width: int) -> None:
        tops, below = self.scores(self.outside, width, 0), self.below
        self.clear_below()
        self.enter_unary_rules(width)
        self.copy_free_cells(width, below, tops)
        self.add_products(_LEFT, below, self.ones, tops)
        for i in range(self.spans):
            if not self.factors[i]:
                self.apply_allowed_chains(i, i + width, _LEFT, below, tops)
        for at in range(self.rows_of(width) * self.stride):
            tops[at] = below[at]

    def enter_unary_rules(self, width: int) -> None:
        """A cell that does not allow them all gets the factor 0."""
        self.enter_rules(_UNARY, _UNARY, width)
        for i in range(self.spans):
            self.factors[i] = self.allowed.is_free(i, i + width)

    def copy_free_cells(self, width: int, to: Singles, source: Singles) -> None:
        factors, stride = self.factors, self.stride
        for row in range(self.rows_of(width)):
            for i in range(self.spans):
                to[row * stride + i] = factors[i] * source[row * stride + i]

    def apply_allowed_chains(
        self, i: int, j: int, role: int, to: Singles, source: Singles
    ) -> None:
        for symbol in range(self.backbone.size):
            row = self.row.at[symbol]
            if row < self.rows_of(j - i) and self.allowed.allows_bare(symbol, i, j):
                to[row * self.stride + i] += source[row * self.stride + i]
        to_places = self.places_of(role)
        source_places = self.places_of(_LEFT if role == _PARENT else _PARENT)
        for index in range(self.count):
            if self.allowed.allows(self.rules.at[index], i, j):
                weight = self.weights[self.first + index]
                to[to_places[index] + i] += weight * source[source_places[index] + i]

    def rescale(self, width: int) -> None:
        """Brings the best score of each cell near 1."""
        tops, stride = self.scores(self.inside, width, 0), self.stride
        factors, spans = self.factors, self.spans
        for i in range(spans):
            factors[i] = 0
        for row in range(self.rows_of(width)):
            for i in range(spans):
                factors[i] = max(factors[i], tops[row * stride + i])
        for i in range(spans):
            shift, cell = primitives.exponent_of(factors[i]), width * stride + i
            if factors[i] and shift >= -_MOST_HALVINGS:
                self.exponents.at[cell] += shift
                factors[i] = primitives.doubled(-shift)
            else:
                self.exponents.at[cell], factors[i] = _EMPTY, 0
        for row in range(self.rows_of(width)):
            for i in range(spans):
                score = tops[row * stride + i] * factors[i]
                tops[row * stride + i] = score if score > _LEAST_SCORE else 0

    def enter_root(self) -> bool:
        """Gives outside scores to the symbols over the whole sentence."""
        backbone, total = self.backbone, 0.0
        above = buffers.repeated(0.0, backbone.size)
        for rule in range(backbone.parent.size):
            child = backbone.left.at[rule]
            if backbone.parent.at[rule] or self.row.at[child] >= self.rows_of(
                self.length
            ):
                continue
            if self.allowed.allows(rule, 0, self.length):
                weight = self.probability.at[rule]
                above.at[child] += weight
                total += weight * self.inside[self.place(child, 0, self.length)]
        for child in range(backbone.size):
            if total and above.at[child]:
                self.outside[self.place(child, 0, self.length)] = (
                    above.at[child] / total
                )
        return total > 0

    def drop_unlikely(self, width: int) -> None:
        """An item that is not there gets no score, which could grow without bound."""
        inside = self.scores(self.inside, width, 0)
        outside = self.scores(self.outside, width, 0)
        for at in range(self.rows_of(width) * self.stride):
            is_likely = inside[at] * outside[at] > _LEAST_POSTERIOR
            outside[at] = outside[at] if is_likely else 0
