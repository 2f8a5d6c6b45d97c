# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
"""Span CKY, with no grammar.

best(i, j) = score(i, j) + max over k of best(i, k) + best(k, j)
"""

from typing import Any

from nltk_cky.engine import buffers


def best_bracketing(scores: Any) -> Any:
    """The best binary tree's spans in preorder, as one `array` of i, j, i, j, ...

    `scores[i, j]` is a square array of doubles, by fenceposts.
    """
    posts = scores.shape[0]
    if posts < 2 or scores.shape[1] != posts:
        raise IndexError("The scores must be square, and cover a word or more.")
    # Each best score is kept twice, so that both halves of a split lie along rows.
    by_start, by_end = buffers.FloatList(), buffers.FloatList()
    by_start.pad(posts * posts, 0.0)
    by_end.pad(posts * posts, 0.0)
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
    found, pending = buffers.IntList(), buffers.IntList([0, posts - 1])
    while pending.size:
        j, i = pending.pop(), pending.pop()
        found.append(i)
        found.append(j)
        if j - i > 1:
            split = splits.at[i * posts + j]
            for post in split, j, i, split:
                pending.append(post)
    return found.store[: found.size]
