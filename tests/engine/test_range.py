"""Sums that leave the range of a float."""

import math

import pytest
from nltk import PCFG
from pytest import approx

from nltk_cky.engine import semirings
from nltk_cky.engine.cky.fill import inside_chart, prefix_chart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.native.limits import Limits
from nltk_cky.parsers.words import WordReader


def sums_of(text, words, make_chart=inside_chart):
    prepared = PreparedGrammar(PCFG.fromstring(text))
    sentence = WordReader(prepared.binary, "raise").read(words)
    return make_chart(prepared, sentence, Limits())


FADING = """
    S -> {}
    A -> 'w' A [0.000001] | 'w' [0.999999]
    B -> 'w' B [0.9] | 'w' [0.1]
"""


def test_a_state_too_improbable_for_a_float_needs_no_logarithms():
    chart = sums_of(FADING.format("A [0.5] | B [0.5]"), "w" * 100)
    assert chart.met_the_floor and chart.weights.semiring is semirings.PROBABILITY
    assert chart.log_total(100) == approx(math.log2(0.5 * 0.9**99 * 0.1), abs=1e-10)


@pytest.mark.parametrize("make_chart", [inside_chart, prefix_chart])
def test_it_takes_logarithms_if_the_parse_rests_on_that_state(make_chart):
    chart = sums_of(FADING.format("A [0.5] | B B B 'y' [0.5]"), "w" * 100, make_chart)
    assert chart.weights.semiring is semirings.LOG_PROBABILITY
    expected = math.log2(0.5 * 0.999999) + 99 * math.log2(1e-6)
    assert chart.log_total(100) == approx(expected, abs=1e-9)


def test_words_however_rare_need_no_logarithms():
    chart = sums_of(
        f"S -> W S [0.5] | W [0.5]\nW -> 'w' [{1e-200:.200f}] | 'x' [1]", "www"
    )
    assert chart.weights.semiring is semirings.PROBABILITY
    assert chart.log_total(3) == approx(3 * math.log2(0.5e-200), abs=1e-9)
