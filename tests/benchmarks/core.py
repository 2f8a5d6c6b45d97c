"""CKYParser against NLTK and Lark: python -m tests.benchmarks.core [--lark]

Each of our runs starts from a new parser, so no cache is warm.
"""

import math
import multiprocessing
import statistics
import sys
import time
from functools import cache
from inspect import signature
from itertools import product

import nltk

from nltk_cky import CKYParser, example_grammar
from tests.benchmarks.timing import (
    compare,
    duration,
    header,
    in_turns,
    number_from_new_process,
    peak_megabytes,
    row,
    seconds,
)
from tests.corpora import counted_sentences, large_grammar, large_grammar_bytes

LARK_PATIENCE = 40  # seconds


def covered_sentences(name):
    words = {s for rule in large_grammar(name).productions() for s in rule.rhs()}
    return [tokens for _, tokens in counted_sentences(name) if words.issuperset(tokens)]


def nltk_parser(parser_class, grammar):
    has_limit = "max_time" in signature(nltk.ChartParser).parameters
    return parser_class(grammar, **({"max_time": None} if has_limit else {}))


def nltk_times(grammar, sentences):
    """Seconds to the first tree of each sentence, and to all its trees.

    NLTK has no other way to count.
    """
    parser = nltk_parser(nltk.LeftCornerChartParser, grammar)
    to_first = to_all = 0
    for tokens in sentences:
        started = time.perf_counter()
        trees = parser.parse(tokens)
        next(trees, None)
        to_first += time.perf_counter() - started
        sum(1 for _ in trees)
        to_all += time.perf_counter() - started
    return to_first, to_all


def interpreted_count(name):
    return number_from_new_process(
        "import os; os.environ['NLTK_CKY_TEST_INTERPRETED'] = '1';"
        "from tests.benchmarks.core import *;"
        f"p = CKYParser(large_grammar({name!r})); s = covered_sentences({name!r});"
        "print(seconds(lambda: list(map(p.count, s))))"
    )


def large(name):
    grammar, sentences = large_grammar(name), covered_sentences(name)
    works = [
        CKYParser.count,
        CKYParser.parse_one,
        lambda parser, tokens: sum(1 for _ in parser.parse(tokens)),
        CKYParser.parse_all,
    ]

    def ours(work):
        return seconds(
            lambda parser: [work(parser, tokens) for tokens in sentences],
            setup=lambda: CKYParser(grammar),
        )

    # NLTK's one pass is cut into parts with a whole pass of ours after each, so that
    # a machine whose speed drifts treats both alike.
    theirs, passes = [], []
    for part in range(7):
        theirs.append(nltk_times(grammar, sentences[part::7]))
        passes.append([ours(work) for work in works])
    to_first, to_all = map(sum, zip(*theirs, strict=True))
    count, first, every, kept = map(statistics.median, zip(*passes, strict=True))
    compare(f"{name}: `count`", count, to_all)
    compare(f"{name}: `parse_one`", first, to_first)
    compare(f"{name}: every tree", every, to_all)
    compare(f"{name}: every tree, and all kept", kept, to_all)
    compare(f"{name}: `count`, interpreted", interpreted_count(name), to_all)
    text = large_grammar_bytes(f"{name}.cfg").decode("latin-1")
    compare(
        f"{name}: build the parser, against `CFG.fromstring`",
        seconds(lambda: CKYParser(grammar), 3),
        seconds(lambda: nltk.CFG.fromstring(text), 3),
    )


def small():
    l1, words = example_grammar("l1"), "book the flight through Houston".split()
    ours, theirs = in_turns(
        lambda: [CKYParser(l1).parse_all(words) for _ in range(100)],
        lambda: [nltk.LeftCornerChartParser(l1).parse_all(words) for _ in range(100)],
    )
    compare("L1: a new parser and every tree of five words", ours / 100, theirs / 100)
    program = (
        "import nltk, time; t = time.perf_counter(); import nltk_cky;"
        "print(time.perf_counter() - t)"
    )
    extra = min(number_from_new_process(program) for _ in range(5))
    row("`import nltk_cky`, after `import nltk`", duration(extra), "", "")


def growth():
    parser = CKYParser(nltk.CFG.fromstring("S -> S S | 'a'"))
    header("`S -> S S`", "50 words", "500 words", "time grows as", "memory", "grows as")
    for method in parser.recognize, parser.parse_one:
        runs = [lambda n=n, method=method: method("a" * n) for n in (50, 500)]
        short, long = (seconds(run, 5) for run in runs)
        least, most = map(peak_megabytes, runs)
        row(
            f"`{method.__name__}`",
            duration(short),
            duration(long),
            f"n^{math.log10(long / short):.1f}",
            f"{most:.1f} MB",
            f"n^{math.log10(most / least):.1f}",
        )


@cache
def sentences_for_lark(name):
    return [tokens for tokens in covered_sentences(name) if len(tokens) == 6][:3]


def lark_time(name, algorithm):
    from tests.benchmarks.lark_peer import lark_parser

    parses, sentences = (
        lark_parser(large_grammar(name), algorithm),
        sentences_for_lark(name),
    )
    return seconds(lambda: list(map(parses, sentences)))


def against_lark(work, method, name, algorithm):
    """Lark's time leaves out its building, though `LARK_PATIENCE` does not."""
    ours = seconds(lambda: list(map(method, sentences_for_lark(name))), 3)
    with multiprocessing.Pool(1) as pool:
        try:
            theirs = pool.apply_async(lark_time, (name, algorithm)).get(LARK_PATIENCE)
        except multiprocessing.TimeoutError:
            row(work, duration(ours), f"stopped after {LARK_PATIENCE} s", "")
        else:
            compare(work, ours, theirs)


if __name__ == "__main__":
    if "--lark" in sys.argv:
        header("work", "nltk_cky", "Lark", "ratio")
        for name, algorithm in product(["atis", "commandtalk"], ["earley", "cyk"]):
            work = f"{name}: `parse_one`, against Lark's {algorithm}"
            against_lark(
                work, CKYParser(large_grammar(name)).parse_one, name, algorithm
            )
    else:
        header("work", "nltk_cky", "NLTK", "ratio")
        large("atis")
        large("commandtalk")
        small()
        growth()
