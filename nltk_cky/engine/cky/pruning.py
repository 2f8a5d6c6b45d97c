"""What may change a cell's scores before its unit rules apply."""

from nltk_cky.engine.cky.row import Row
from nltk_cky.native import primitives


class Pruner:
    """This one keeps everything."""

    def __init__(self, row: Row) -> None:
        self.row = row

    def prune(self, i: int, k: int) -> None:
        pass


class Floor(Pruner):
    """Replaces each sum below a floor, so that none can underflow.

    With zero in their place, a sentence's total can only be too low. With the floor,
    it can only be too high.
    """

    def __init__(self, row: Row, floor: float, replacement: float) -> None:
        Pruner.__init__(self, row)
        self.floor = floor
        self.replacement = replacement

    def prune(self, i: int, k: int) -> None:
        scores, stride, floor = self.row.scores.at, self.row.stride, self.floor
        for index in range(1, self.row.placed.size + 1):
            score = scores[index * stride + k]
            if (score < floor) & (score > 0):
                scores[index * stride + k] = self.replacement
                self.row.chart.met_the_floor = True


class Beam(Pruner):
    """Keeps the entries within a `share` of their cell's best.

    They are compared by score times prior, since score alone favours rare states.
    """

    def __init__(self, row: Row, share: float) -> None:
        Pruner.__init__(self, row)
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
