"""Pruning, for callers who ask for it."""

from nltk_cky.engine import semirings
from nltk_cky.engine.cky.row import Row
from nltk_cky.engine.tables import Tables
from nltk_cky.native import primitives
from nltk_cky.native.buffers import FloatList


class Beam:
    """Keeps what comes within a share of a cell's best. With no `pruning`, all."""

    def __init__(self, row: Row, pruning: tuple[float, FloatList] | None) -> None:
        self.row, self.width = row, 0.0
        if pruning is not None:
            self.width, self.priors = primitives.logarithm(pruning[0]), pruning[1]
            is_best = self.row.semiring is semirings.BEST
            if self.priors.size != self.row.tables.size or not is_best:
                raise ValueError("A beam needs best scores and a prior for each state.")

    def prune(self, i: int, k: int) -> None:
        if not self.width or k == i + 1:
            return
        scores, states, place = (
            self.row.scores.at,
            self.row.placed.at,
            self.row.place.at,
        )
        priors = self.priors.at
        best = zero = self.row.zero
        for index in range(self.row.placed.size):
            best = max(best, scores[place[states[index]] + k] + priors[states[index]])
        for index in range(self.row.placed.size):
            at = place[states[index]] + k
            is_kept = scores[at] + priors[states[index]] >= best + self.width
            scores[at] = scores[at] if is_kept else zero


def priors(tables: Tables) -> FloatList:
    """Roughly how often a random tree holds each state, as a logarithm.

    A beam compares entries by score plus prior; score alone favours rare states.
    """
    counts, deeper = FloatList(), FloatList()
    counts.pad(tables.size, 0.0)
    for _ in range(40):
        deeper.size = 0
        deeper.pad(tables.size, 0.0)
        deeper.at[tables.start] = 1.0
        for rule in range(tables.probability.size):
            uses = counts.at[tables.parent[rule]] * tables.probability.at[rule]
            if tables.left[rule] >= 0:
                deeper.at[tables.left[rule]] += uses
            if tables.right[rule] >= 0:
                deeper.at[tables.right[rule]] += uses
        counts, deeper = deeper, counts
    for state in range(tables.size):
        counts.at[state] = primitives.logarithm(counts.at[state])
    return counts
