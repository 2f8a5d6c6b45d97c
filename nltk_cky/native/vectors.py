"""What the loops in `vectors.h` compute. Compiled code calls those instead.

A `variant` names a set of vector instructions, and changes no result.
"""

import operator
from array import array
from typing import Any

from nltk_cky.native.primitives import Floats, Ints, Singles


def widest_variant() -> int:
    """The best that this processor has: 0 for plain C, 1 for AVX2, 2 for AVX-512."""
    return 0


def having_bit(variant: int, masks: Ints, count: int, bit: int, found: Ints) -> int:
    """Lists the masks that have the bit, and counts them.

    Both arrays need 16 spare elements.
    """
    numbers = [number for number in range(count) if masks[number] >> bit & 1]
    found[: len(numbers)] = array("i", numbers)
    return len(numbers)


def combine(
    variant: int,
    is_max: bool,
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
    """`Joins.combine_one_by_one`, for max and + or else for + and *.

    In C, the result is 0 if `blocks` says that all runs from k are equally long.
    """
    plus: Any = max if is_max else operator.add
    times = operator.add if is_max else operator.mul
    reach = 0
    for join in selected[:count]:
        parent, left, right = joins[3 * join : 3 * join + 3]
        run = runs[right + k]
        offset, begin, _, last = extents[4 * run : 4 * run + 4]
        factor = times(weights[join], row[left + k])
        for j in range(max(begin, k + 1), last + 1):
            row[parent + j] = plus(row[parent + j], times(factor, scores[offset + j]))
        reach = max(reach, last)
    return reach


def combine_backwards(
    variant: int,
    k: int,
    selected: Ints,
    count: int,
    joins: Ints,
    weights: Floats,
    runs: Ints,
    extents: Ints,
    inside: Floats,
    outside: Floats,
    with_counts: bool,
    counts: Floats,
) -> int:
    """`BackwardJoins.undo_one` for each selected join, with + and *."""
    for join in selected[:count]:
        parent, left, slot, rule = joins[4 * join : 4 * join + 4]
        above, above_begin, above_end, _ = extents[4 * parent : 4 * parent + 4]
        run = runs[slot + k]
        right, begin, end, _ = extents[4 * run : 4 * run + 4]
        factor, share = weights[rule] * inside[left + k], 0.0
        for j in range(max(begin, above_begin, k + 1), min(end, above_end)):
            share += outside[above + j] * inside[right + j]
            outside[right + j] += outside[above + j] * factor
        outside[left + k] += weights[rule] * share
        if with_counts:
            counts[rule] += factor * share
    return 0


def join_costs(
    variant: int,
    costs: Ints,
    stride: int,
    joins: Ints,
    count: int,
    width: int,
    first: int,
    last: int,
    spans: int,
) -> int:
    """For each join of a `RoughChart`, lowers its parent's costs over one width.

    The left child has each width from `first` to `last`. In C, sums stop at 0xFFFF,
    and the spans are rounded up to a multiple of 16.
    """
    for join in range(count):
        parent, left, right, own = joins[4 * join : 4 * join + 4]
        for i in range(spans):
            to = parent + width * stride + i
            for part in range(first, last + 1):
                on_left = costs[left + part * stride + i]
                on_right = costs[right + (width - part) * stride + i + part]
                costs[to] = min(costs[to], own + on_left + on_right)
    return 0


def add_products(variant: int, *arguments: Any) -> int:
    """For each rule of an `UnsplitChart`, adds the product of its children's rows to
    its parent's. `firsts` and `ends` have a parent's rules at `parent * groups`."""
    import numpy as np

    firsts, ends, groups, parents, lefts, rights, weights = arguments[:7]
    left_table, left_stride, right_table, right_stride = arguments[7:11]
    factors, to, stride = arguments[11:]
    starts = np.arange(stride)
    for parent in range(parents):
        own = slice(firsts[parent * groups], ends[parent * groups])
        if own.start < own.stop:
            left = left_table[lefts[own, None] * left_stride + starts]
            right = right_table[rights[own, None] * right_stride + starts]
            sums = weights[own] @ (left * right)
            to[parent * stride : (parent + 1) * stride] += factors[:stride] * sums
    return 0


def dot(first: Singles, second: Singles, blocks: int) -> float:
    """The sum of their products, over so many blocks of eight."""
    return float(first[: 8 * blocks] @ second[: 8 * blocks])


def latent_inside(variant: int, *arguments: Any) -> int:
    """Writes one rule's inside scores, by its parent's substate."""
    weights, pairs, count, stride, blocks, left, right, to = arguments
    rows, lefts, rights = _latent_rule(weights, pairs, count, stride, blocks)
    to[: 8 * blocks] = (left[lefts] * right[rights]) @ rows
    return 0


def latent_outside(variant: int, *arguments: Any) -> int:
    """Passes the outside scores `above` to both children.

    `counts`, times the weights, are the rule's expected counts.
    """
    import numpy as np

    weights, pairs, count, stride, blocks, left, right, factor = arguments[:8]
    above, to_left, to_right, counts = arguments[8:]
    rows, lefts, rights = _latent_rule(weights, pairs, count, stride, blocks)
    shares = factor * (rows @ above[: 8 * blocks])
    np.add.at(to_left, lefts, shares * right[rights])
    np.add.at(to_right, rights, shares * left[lefts])
    if counts is not None:
        added = np.outer(factor * left[lefts] * right[rights], above[: 8 * blocks])
        counts[: count * stride].reshape(count, stride)[:, : 8 * blocks] += added
    return 0


def _latent_rule(
    weights: Singles, pairs: Ints, count: int, stride: int, blocks: int
) -> tuple[Singles, Ints, Ints]:
    """A row of weights for each pair of the children's substates, and those pairs."""
    rows = weights[: count * stride].reshape(count, stride)[:, : 8 * blocks]
    return rows, pairs[: 2 * count : 2], pairs[1 : 2 * count : 2]
