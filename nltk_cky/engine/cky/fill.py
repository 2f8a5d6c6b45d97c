"""Tokens to a chart: chooses the semiring and the filters, and runs the recurrence."""

import math

from nltk_cky.engine import semirings
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.guard import Guard
from nltk_cky.engine.cky.joins import Joins, Lookahead
from nltk_cky.engine.cky.pruning import Beam, Floor, Pruner
from nltk_cky.engine.cky.recurrence import Fill
from nltk_cky.engine.cky.row import Row
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.semirings import Semiring
from nltk_cky.engine.sentence import Sentence
from nltk_cky.native import primitives
from nltk_cky.native.budget import Budget
from nltk_cky.native.limits import Limits

# From this many words on, cells are full enough for the filters to repay their cost.
# A weighted grammar usually comes from a treebank, and fills its cells sooner.
_DENSE_FROM, _DENSE_FROM_IF_WEIGHTED = 25, 5
# The corner filter also repays it where the average word has more seeds than this.
_MANY_SEEDS = 4
# Some way above the least sum that `CKYChart.rescale_row` accepts, since unit rules and
# scaling can still lower it.
_FLOOR = 1e-95


def best_chart(
    prepared: PreparedGrammar,
    sentence: Sentence,
    limits: Limits,
    beam: float | None = None,
) -> CKYChart:
    """The best score of each item. Some items that no parse uses may be missing.

    If a `beam` loses every parse, the chart is filled again without it.
    """
    chart = CKYChart(prepared, sentence, limits, prepared.best_semiring)
    fill(chart, beam=beam)
    if beam is not None and not chart.has_parse():
        return best_chart(prepared, sentence, limits)
    return chart


def whole_chart(
    prepared: PreparedGrammar, sentence: Sentence, limits: Limits
) -> CKYChart:
    """The best score of every item, whether or not a parse uses it."""
    chart = CKYChart(prepared, sentence, limits, prepared.best_semiring)
    fill(chart, may_filter=False)
    return chart


def inside_chart(
    prepared: PreparedGrammar, sentence: Sentence, limits: Limits, weighted: bool = True
) -> CKYChart:
    """The summed probability of each item's derivations, or else their number.

    Items that add nothing to the sentence's total, as a float, may be missing.
    """
    numbers = semirings.PROBABILITY if weighted else semirings.ROUGH_COUNT
    chart = _chart_of_numbers(prepared, sentence, limits, numbers)
    return chart or chart_of_logs(prepared, sentence, limits, weighted)


def prefix_chart(
    prepared: PreparedGrammar, sentence: Sentence, limits: Limits
) -> CKYChart:
    """`inside_chart`, where the start symbol's total counts after any word."""
    chart = CKYChart(prepared, sentence, limits, semirings.PROBABILITY)
    return chart if fill(chart) else chart_of_logs(prepared, sentence, limits)


def chart_of_logs(
    prepared: PreparedGrammar,
    sentence: Sentence,
    limits: Limits,
    weighted: bool = True,
    may_filter: bool = True,
) -> CKYChart:
    """`inside_chart`, with every item's sum exact, however small."""
    logs = semirings.LOG_PROBABILITY if weighted else semirings.LOG_COUNT
    chart = CKYChart(prepared, sentence, limits, logs)
    fill(chart, may_filter)
    return chart


def _chart_of_numbers(
    prepared: PreparedGrammar, sentence: Sentence, limits: Limits, semiring: Semiring
) -> CKYChart | None:
    """None if it takes logarithms, which are twenty times slower.

    Over a long span, some states are too improbable for a float. If the total is the
    same with those raised to a floor as with them dropped, they do not matter.
    """
    chart = CKYChart(prepared, sentence, limits, semiring)
    if not fill(chart, below_floor=_FLOOR):
        return None
    if not chart.met_the_floor:
        return chart
    at_most, scale = chart.total(), chart.total_scale()
    chart = CKYChart(prepared, sentence, limits, semiring)
    if not fill(chart, below_floor=0.0):
        return None
    at_least = chart.total() * primitives.power_of_two(scale - chart.total_scale())
    return chart if math.isclose(at_least, at_most, rel_tol=1e-12) else None


def counting_chart(
    prepared: PreparedGrammar, sentence: Sentence, limits: Limits
) -> CKYChart:
    """The number of each item's trees, if floats can hold it; or else `best_chart`."""
    if not prepared.binary.cycles and not prepared.binary.nullable:
        chart = CKYChart(prepared, sentence, limits, semirings.COUNT)
        if fill(chart):
            return chart
    return best_chart(prepared, sentence, limits)


def fill(
    chart: CKYChart,
    may_filter: bool = True,
    beam: float | None = None,
    below_floor: float | None = None,
) -> bool:
    """False if a score left the range of the chart's semiring."""
    if not chart.weights.in_range:
        return False
    prepared = chart.prepared
    seeds, length = chart.seed_weights, chart.length
    rule_count = len(prepared.binary.rules)
    budget = Budget(chart.limits)
    budget.check(length * rule_count / 8)  # the masks of `Joins`

    dense_from = _DENSE_FROM_IF_WEIGHTED if prepared.binary.weighted else _DENSE_FROM
    dense = may_filter and length >= dense_from
    if dense or (may_filter and seeds.state.size > _MANY_SEEDS * length):
        may_end, may_begin = prepared.corners.by_fencepost(seeds)
    else:
        may_end = may_begin = [prepared.every_state] * length
        chart.is_whole = chart.weights.semiring is prepared.best_semiring and not beam

    row = Row(chart, may_begin, dense, budget)
    joins = Lookahead(row, may_end) if dense else Joins(row)
    guard = Guard(joins, budget, is_exact=beam is None)
    task = Fill(row, joins, _pruner(row, beam, below_floor), guard)
    in_range = task.perform(prepared.is_worth_releasing_the_gil(length))
    budget.check(guard.memory())
    return in_range


def _pruner(row: Row, beam: float | None, below_floor: float | None) -> Pruner:
    if beam is not None:
        return Beam(row, beam)
    return Pruner(row) if below_floor is None else Floor(row, _FLOOR, below_floor)
