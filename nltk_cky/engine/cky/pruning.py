"""Pruning, for callers who ask for it."""

from nltk_cky.engine.cky.row import Row
from nltk_cky.native import primitives


class Beam:
    """Keeps the entries within a `share` of their cell's best. None keeps all.

    They are compared by score times prior, since score alone favours rare states.
    """

    def __init__(self, row: Row, share: float | None) -> None:
        self.row = row
        self.width = 0.0
        if share is not None:
            self.width = primitives.logarithm(share)
            self.priors = self.row.chart.prepared.priors

    def prune(self, i: int, k: int) -> None:
        if not self.width or k == i + 1:
            return
        scores, place = self.row.scores.at, self.row.place.at
        states, priors = self.row.placed.at, self.priors.at
        best = zero = self.row.zero
        for index in range(self.row.placed.size):
            state = states[index]
            best = max(best, scores[place[state] + k] + priors[state])
        for index in range(self.row.placed.size):
            state = states[index]
            at = place[state] + k
            is_kept = scores[at] + priors[state] >= best + self.width
            scores[at] = scores[at] if is_kept else zero
