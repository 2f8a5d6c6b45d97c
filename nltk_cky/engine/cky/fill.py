"""Puts the parts of one fill together, and runs it while other threads run too."""

from nltk_cky.engine.cky.beam import Beam
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.guard import Guard
from nltk_cky.engine.cky.joins import Joins, Lookahead
from nltk_cky.engine.cky.recurrence import Fill
from nltk_cky.engine.cky.row import Row
from nltk_cky.native import primitives
from nltk_cky.native.buffers import FloatList
from nltk_cky.native.limits import Budget

# Waiting to get the GIL back would cost more than a shorter fill takes.
_WORTH_RELEASING = 2_000_000  # rules, times the words cubed


def fill(
    chart: CKYChart,
    corners: list[tuple[bytes, bytes]],
    dense: bool,
    budget: Budget,
    pruning: tuple[float, FloatList] | None,
) -> bool:
    """False if a score left the range of the chart's semiring.

    `corners[i]` flags the states that may end at fencepost i, and those that may
    begin there. A `dense` fill looks ahead to leave out useless prefixes. `pruning`
    is a beam's share, and its priors.
    """
    sizes = [len(flags) for pair in corners for flags in pair if type(flags) is bytes]
    if sizes != [chart.tables.size] * 2 * chart.length:
        raise IndexError("Each word needs two flags for each state.")
    may_end, may_begin = [pair[0] for pair in corners], [pair[1] for pair in corners]
    working = Row(chart, may_begin, dense, budget)
    selection = Lookahead(working, may_end) if dense else Joins(working)
    watch = Guard(selection, budget, exact=pruning is None)
    task = Fill(working, selection, Beam(working, pruning), watch)
    if chart.tables.probability.size * float(chart.length) ** 3 < _WORTH_RELEASING:
        in_range = task.run()
    else:
        in_range = primitives.without_gil(task)
    watch.check()
    return in_range
