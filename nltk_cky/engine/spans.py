# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
"""Span CKY, with no grammar.

best(i, j) = score(i, j) + max over k of best(i, k) + best(k, j)
"""

from typing import Any

from nltk_cky.engine import buffers


def best_bracketing(scores: Any) -> list[tuple[int, int]]:
    """The spans of the best binary tree, in preorder.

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
    found, pending = [], [(0, posts - 1)]
    while pending:
        found.append(pending.pop())
        i, j = found[len(found) - 1]
        if j - i > 1:
            split = splits.at[i * posts + j]
            pending += [(split, j), (i, split)]
    return found
