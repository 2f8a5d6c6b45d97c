"""Probabilistic parsing on the WSJ sample: python -m tests.benchmarks.pcfg

disco-dop takes part if it can be imported.
"""

import gc
import math
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from unittest import mock

import nltk
from joblib import Parallel, delayed

from nltk_cky import ViterbiCKYParser
from nltk_cky.forest import derivations
from tests.benchmarks.core import nltk_parser
from tests.benchmarks.timing import (
    compare,
    duration,
    header,
    peak_megabytes,
    row,
    seconds,
    times,
)
from tests.corpora import tag_grammars, tag_sentences


def in_turns(works, sentences):
    """Mean seconds a sentence. Taking turns evens out a drifting machine."""
    totals = [0.0] * len(works)
    for start in range(0, len(sentences), 10):
        for number, work in enumerate(works):
            started = time.perf_counter()
            for tokens in sentences[start : start + 10]:
                work(tokens)
            totals[number] += time.perf_counter() - started
    return [total / len(sentences) for total in totals]


def against_disco(name, parser, sentences):
    from tests.benchmarks.disco_peer import disco_parser

    disco, our_trees, their_scores = disco_parser(parser.grammar()), [], []
    ours, theirs = in_turns(
        [
            lambda tokens: our_trees.append(parser.parse_one(tokens)),
            lambda tokens: their_scores.append(disco(tokens)),
        ],
        sentences,
    )
    # disco-dop keeps six digits of each probability.
    for tree, score in zip(our_trees, their_scores, strict=True):
        assert tree is score is None or math.isclose(
            tree.logprob(), score, abs_tol=1e-4
        )
    compare(f"{name}: best parse, against disco-dop", ours, theirs)


def against_nltk(parser, sentences):
    tokens = next(tokens for tokens in sentences if len(tokens) == 20)
    nltks, trees = nltk_parser(nltk.ViterbiParser, parser.grammar()), []
    theirs = seconds(lambda: trees.append(nltks.parse_one(tokens)))
    assert math.isclose(trees[0].logprob(), parser.parse_one(tokens).logprob())
    ours = statistics.median(
        seconds(lambda: parser.parse_one(tokens)) for _ in range(5)
    )
    compare("plain: 20 words, against `nltk.ViterbiParser`", ours, theirs)


def no_score(i, j, label):
    return 0.0


def by_ranker(parser, tokens):
    """The best parse, had it no walk of its own in forest/best.py."""
    with mock.patch.object(derivations, "walk_best", lambda *_: None):
        return parser.parse_one(tokens)


def other_questions(name, parser, sentences):
    narrow = ViterbiCKYParser(parser.grammar(), beam=1e-3)
    works = {
        "Best parse by `Ranker`": lambda tokens: by_ranker(parser, tokens),
        "100 best": lambda tokens: list(parser.forest(tokens).kbest(100)),
        "sentence probability": lambda tokens: parser.forest(tokens).logprob(),
        "marginals": lambda tokens: parser.forest(tokens).marginals(),
        "marginals, all listed": lambda tokens: (
            parser.forest(tokens).marginals().items()
        ),
        "best parse, `beam=1e-3`": narrow.parse_one,
        "`best_by`": lambda tokens: parser.forest(tokens).best_by(no_score),
        "`most_expected_brackets`": lambda tokens: parser.forest(
            tokens
        ).most_expected_brackets(),
        "`ambiguities`": lambda tokens: parser.forest(tokens).ambiguities(),
    }
    best, *others = in_turns([parser.parse_one, *works.values()], sentences)
    for work, taken in zip(works, others, strict=True):
        row(f"{name}: {work}", duration(taken), times(taken / best))


def two_threads(parser, sentences):
    def run(threads):
        with ThreadPoolExecutor(threads) as pool:
            list(
                pool.map(
                    lambda _: [bool(parser.parse_one(s)) for s in sentences], range(4)
                )
            )

    two, one = (min(seconds(lambda n=n: run(n)) for _ in range(2)) for n in (2, 1))
    compare("two threads that share a parser, against one", two, one)


def spin():
    return sum(range(60_000_000))


def two_jobs(parser, sentences):
    def run(n_jobs):
        for trees in parser.parse_sents(sentences * 15, n_jobs=n_jobs):
            list(trees)

    for state in "cold", "warm":
        two, one = (seconds(lambda n=n: run(n)) for n in (2, 1))
        work = f"{len(sentences) * 15:,} sentences: two {state} workers against one"
        compare(work, two, one)
    two, one = (
        seconds(lambda n=n: Parallel(n)(delayed(spin)() for _ in range(4)))
        for n in (2, 1)
    )
    compare("for scale, a plain loop: two workers against one", two, one)


def long_sentence(name, parser, sentences):
    tokens = [tag for tags in sentences for tag in [*tags[:-1], ":"]]
    runs = [
        lambda n=n: parser.parse_one([*tokens[: n - 2], "NN", "."]) for n in (50, 250)
    ]
    short, long = (seconds(run, 2) for run in runs)
    row(
        name,
        duration(long),
        f"n^{math.log(long / short, 5):.1f}",
        f"{peak_megabytes(runs[1]):.0f} MB",
    )


if __name__ == "__main__":
    test = tag_sentences("test")
    parsers = {name: ViterbiCKYParser(g) for name, g in tag_grammars().items()}
    gc.freeze()  # or whoever happens to trigger a collection pays for the treebank
    header("work", "nltk_cky", "other", "ratio")
    for name, parser in parsers.items() if find_spec("discodop") else ():
        against_disco(name, parser, test)
    against_nltk(parsers["plain"], test)
    two_threads(parsers["plain"], test)
    two_jobs(parsers["plain"], test)
    header("work", "a sentence", "times the best parse")
    for name, parser in parsers.items():
        other_questions(name, parser, test)
    header("250 words", "time", "grows as", "peak memory")
    for name, parser in parsers.items():
        long_sentence(name, parser, test)
