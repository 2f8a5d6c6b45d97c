"""EarleyParser against NLTK's and Lark's: python -m tests.benchmarks.earley

Lark only builds its forest here, while we also count or build a tree.
"""

import gc
import math

import nltk

from nltk_cky import EarleyParser
from tests.benchmarks.core import against_lark, covered_sentences, nltk_parser
from tests.benchmarks.lark_peer import lark_parser
from tests.benchmarks.timing import (
    compare,
    duration,
    header,
    peak_megabytes,
    row,
    seconds,
)
from tests.corpora import large_grammar

EXPRESSIONS = nltk.CFG.fromstring(
    "E -> E '+' T | T\nT -> T '*' F | F\nF -> 'n' | '(' E ')'"
)


def expression(length):
    return list("n" + "+(n*n+n)" * (length // 8))


def atis():
    # A fifth of the sentences, since NLTK needs minutes for them all.
    grammar, sentences = large_grammar("atis"), covered_sentences("atis")[::5]
    ours = seconds(
        lambda parser: list(map(parser.count, sentences)),
        3,
        lambda: EarleyParser(grammar),
    )
    nltks = nltk_parser(nltk.EarleyChartParser, grammar)
    theirs = seconds(
        lambda: [sum(1 for _ in nltks.parse(words)) for words in sentences]
    )
    compare("ATIS `count`, against `nltk.EarleyChartParser`", ours, theirs)
    against_lark(
        "ATIS `count`, against Lark", EarleyParser(grammar).count, "atis", "earley"
    )


def expressions():
    parser, larks = EarleyParser(EXPRESSIONS), lark_parser(EXPRESSIONS, "earley")
    ours = seconds(lambda: parser.parse_one(expression(10_000)), 5)
    theirs = seconds(lambda: larks(expression(10_000)))
    compare("10,000 tokens, against Lark", ours, theirs)


def growth(name, grammar, sentence):
    parser = EarleyParser(grammar)
    runs = [lambda n=n: parser.parse_one(sentence(n)) for n in (1000, 10_000)]
    short, long = (seconds(run, 9) for run in runs)
    least, most = map(peak_megabytes, runs)
    row(
        name,
        duration(short),
        duration(long),
        f"n^{math.log10(long / short):.2f}",
        f"{most:.1f} MB, n^{math.log10(most / least):.1f}",
    )


if __name__ == "__main__":
    header("work", "nltk_cky", "other", "ratio")
    atis()
    expressions()
    gc.freeze()  # or one collection of the heap so far would count as growth
    header("`parse_one`", "1,000 tokens", "10,000 tokens", "grows as", "peak memory")
    growth("expressions", EXPRESSIONS, expression)
    for rules in "S -> S 'a' | 'a'", "S -> 'a' S | 'a'":
        growth(f"`{rules}`", nltk.CFG.fromstring(rules), "a".__mul__)
