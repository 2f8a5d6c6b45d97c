"""Puts the parts of one fill together, and runs it while other threads run too."""

from nltk_cky.engine.cky import beam, guard, joins, row
from nltk_cky.engine.cky import chart as runs
from nltk_cky.engine.cky import recurrence as cky
from nltk_cky.native import buffers
from nltk_cky.native import primitives as native
from nltk_cky.native.limits import Budget

# Waiting to get the GIL back would cost more than a shorter fill takes.
_WORTH_RELEASING = 2_000_000  # rules, times the words cubed


def fill(
    chart: runs.Runs,
    corners: list[tuple[bytes, bytes]],
    dense: bool,
    budget: Budget,
    pruning: tuple[float, buffers.FloatList] | None,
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
    working = row.Row(chart, may_begin, dense, budget)
    selection = joins.Lookahead(working, may_end) if dense else joins.Joins(working)
    watch = guard.Guard(selection, budget, exact=pruning is None)
    task = cky.Fill(working, selection, beam.Beam(working, pruning), watch)
    if chart.tables.probability.size * float(chart.length) ** 3 < _WORTH_RELEASING:
        in_range = task.run()
    else:
        in_range = native.without_gil(task)
    watch.check()
    return in_range
