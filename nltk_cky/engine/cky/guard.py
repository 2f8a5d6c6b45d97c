"""Holds a fill to its limits."""

from nltk_cky.engine.cky.joins import Joins
from nltk_cky.native.limits import Budget

_WORK_BETWEEN_CHECKS = 3_000_000  # a few milliseconds
_CHECKS_BEFORE_LOOKING_AHEAD = 10


class Guard:
    def __init__(self, joins: Joins, budget: Budget, exact: bool) -> None:
        self.joins, self.budget, self.exact = joins, budget, exact
        self.row, self.chart = self.joins.row, self.joins.chart
        self.checks, self.interval = 0, _WORK_BETWEEN_CHECKS // budget.slowness

    def watch(self) -> None:
        if self.row.work > self.interval:
            self.check()

    def check(self) -> None:
        self.row.work = 0
        working = 8 * (self.row.scores.size + self.joins.fits.size)
        self.budget.check(self.chart.memory() + working)
        self.checks += 1
        # A cubic fill would take many minutes to reach the limit by itself.
        if (
            self.checks == _CHECKS_BEFORE_LOOKING_AHEAD
            and self.exact
            and self.row.start
        ):
            from nltk_cky.engine.cky.memory_bound import require_room  # seldom needed

            require_room(self.chart, self.row.flags, self.budget)
