# cython: boundscheck=False, wraparound=False
"""Span CKY, with no grammar, as in Stern, Andreas and Klein (2017).

best(i, j) = score(i, j) + max over k of best(i, k) + best(k, j)
"""

from typing import TYPE_CHECKING

from nltk_cky.native import buffers
from nltk_cky.native.buffers import IntList

if TYPE_CHECKING:
    from numpy.typing import NDArray


def best_bracketing(scores: "NDArray") -> list[int]:
    """The best binary tree's spans in preorder, as one list of i, j, i, j, ...

    `scores[i, j]` is a square array of doubles, by fenceposts.
    """
    posts = scores.shape[0]
    if posts < 2 or scores.shape[1] != posts:
        raise IndexError("The scores must be square, and cover a word or more.")
    # Each best score is kept twice, so that both halves of a split lie along rows.
    by_start = buffers.repeated(0.0, posts * posts)
    by_end = buffers.repeated(0.0, posts * posts)
    splits = buffers.zeros(posts * posts)
    for j in range(1, posts):
        for i in range(j - 1, -1, -1):
            split = i + 1
            best = by_start.at[i * posts + split] + by_end.at[j * posts + split]
            for k in range(i + 2, j):
                total = by_start.at[i * posts + k] + by_end.at[j * posts + k]
                if total > best:
                    best, split = total, k
            splits.at[i * posts + j] = split
            by_start.at[i * posts + j] = by_end.at[j * posts + i] = best + scores[i, j]
    found, pending = IntList(), IntList([0, posts - 1])
    while pending.size:
        j, i = pending.pop(), pending.pop()
        found.append(i)
        found.append(j)
        if j - i > 1:
            split = splits.at[i * posts + j]
            pending.append(split)
            pending.append(j)
            pending.append(i)
            pending.append(split)
    return found.tolist()


def label_maxima(scores: "NDArray", maxima: "NDArray", length: int) -> bool:
    """Put each span's best score in `maxima[i, j]`. False if a NaN may be among them.

    `scores[i, j, label]` holds 32-bit floats, and is contiguous.
    """
    labels, posts = scores.shape[2], length + 1
    sides = min(scores.shape[0], scores.shape[1], maxima.shape[0], maxima.shape[1])
    if posts > sides or labels < 1:
        raise IndexError("The scores must cover the words, with a label or more.")
    no_nan = True
    for i in range(length):
        for j in range(i + 1, posts):
            # Several running maxima need not wait for each other. The sums catch NaN.
            top0 = top1 = top2 = top3 = sum0 = sum1 = scores[i, j, 0]
            label = 0
            while label + 4 <= labels:
                score0, score1 = scores[i, j, label], scores[i, j, label + 1]
                score2, score3 = scores[i, j, label + 2], scores[i, j, label + 3]
                top0, top1 = max(score0, top0), max(score1, top1)
                top2, top3 = max(score2, top2), max(score3, top3)
                sum0, sum1 = sum0 + (score0 + score1), sum1 + (score2 + score3)
                label += 4
            while label < labels:
                top0, sum0 = max(scores[i, j, label], top0), sum0 + scores[i, j, label]
                label += 1
            maxima[i, j] = max(top0, top1, top2, top3)
            no_nan &= sum0 == sum0 and sum1 == sum1
    return no_nan
