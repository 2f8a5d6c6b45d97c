"""Tokens to a chart: chooses the semiring and the filters, and runs the recurrence."""

from nltk_cky.engine import semirings
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.guard import Guard
from nltk_cky.engine.cky.joins import Joins, Lookahead
from nltk_cky.engine.cky.pruning import Beam
from nltk_cky.engine.cky.recurrence import Fill
from nltk_cky.engine.cky.row import Row
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.native.budget import Budget
from nltk_cky.native.limits import Limits

# From this many words on, cells are full enough for the filters to repay their cost.
# A weighted grammar usually comes from a treebank, and fills its cells sooner.
_DENSE_FROM, _DENSE_FROM_IF_WEIGHTED = 25, 5
# The corner filter also repays it where the average word has more seeds than this.
_MANY_SEEDS = 4
_WORTH_RELEASING_THE_GIL = 2_000_000  # rules, times the words cubed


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
    """The summed probability of each item's derivations, or else their number."""
    numbers = semirings.PROBABILITY if weighted else semirings.COUNT
    chart = CKYChart(prepared, sentence, limits, numbers)
    if not fill(chart):
        logs = semirings.LOG_PROBABILITY if weighted else semirings.LOG_COUNT
        chart = CKYChart(prepared, sentence, limits, logs)
        fill(chart)
    return chart


def counting_chart(
    prepared: PreparedGrammar, sentence: Sentence, limits: Limits
) -> CKYChart:
    """The number of each item's trees, if floats can hold it; or else `best_chart`."""
    if not prepared.binary.cycles and not prepared.binary.nullable:
        chart = CKYChart(prepared, sentence, limits, semirings.COUNT)
        if fill(chart):
            return chart
    return best_chart(prepared, sentence, limits)


def fill(chart: CKYChart, may_filter: bool = True, beam: float | None = None) -> bool:
    """False if a score left the range of the chart's semiring."""
    if not chart.weights.in_range:
        return False
    prepared = chart.prepared
    seeds, length = chart.seeds, chart.length
    rule_count = len(prepared.binary.rules)
    budget = Budget(chart.limits)
    budget.check(length * rule_count / 8)  # the masks of `Joins`

    dense_from = _DENSE_FROM_IF_WEIGHTED if prepared.binary.weighted else _DENSE_FROM
    dense = may_filter and length >= dense_from
    if dense or (may_filter and sum(map(len, seeds)) > _MANY_SEEDS * length):
        corners = [prepared.corners_at_start, *map(prepared.corners_after, seeds[:-1])]
        may_end, may_begin = map(list, zip(*corners, strict=True))
    else:
        may_end = may_begin = [prepared.every_state] * length
        chart.is_whole = chart.weights.semiring is prepared.best_semiring and not beam

    row = Row(chart, may_begin, dense, budget)
    joins = Lookahead(row, may_end) if dense else Joins(row)
    guard = Guard(joins, budget, is_exact=beam is None)
    task = Fill(row, joins, Beam(row, beam), guard)
    in_range = task.perform(rule_count * length**3 >= _WORTH_RELEASING_THE_GIL)
    budget.check(guard.memory())
    return in_range
