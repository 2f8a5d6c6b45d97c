"""From a grammar's file to its first tree: python -m tests.benchmarks.loading

Each run is a new process, which has imported the package already.
"""

import tempfile
from pathlib import Path

import nltk

from nltk_cky import write_grammar
from tests.benchmarks.timing import (
    duration,
    header,
    numbers_from_new_process,
    row,
    times,
)
from tests.corpora import large_grammar_bytes, wsj

PROGRAM = """
import sys, time, nltk, nltk_cky
path, words = sys.argv[1], sys.argv[2:]
started = time.perf_counter()
{}
print(time.perf_counter() - started)
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""
OURS = "assert nltk_cky.{}(nltk_cky.load_grammar(path)).parse_one(words)"
NLTKS = "nltk.{}.fromstring(open(path, encoding='latin-1').read())"


def run(statement, path, sentence):
    """Seconds, and the process's peak in megabytes."""
    taken, peak = numbers_from_new_process(
        PROGRAM.format(statement), path, *sentence.split()
    )
    return taken, peak / 1000


def first_tree(name, path, sentence, ours, theirs=None):
    statements = [OURS.format(ours), *([NLTKS.format(theirs)] if theirs else [])]
    turns = [[run(each, path, sentence) for each in statements] for _ in range(5)]
    (taken, peak), *others = map(min, zip(*turns, strict=True))
    peer = [duration(others[0][0]), times(others[0][0] / taken)] if others else ["", ""]
    row(name, duration(taken), f"{peak:.0f} MB", *peer)


def markovised_with_words():
    trees = [tree.copy(deep=True) for tree in wsj("train")]
    for tree in trees:
        tree.chomsky_normal_form(horzMarkov=2, vertMarkov=1)
    rules = [rule for tree in trees for rule in tree.productions()]
    return nltk.induce_pcfg(nltk.Nonterminal("TOP"), rules)


if __name__ == "__main__":
    header("grammar", "nltk_cky", "peak memory", "NLTK, only loading", "ratio")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "grammar")
        for name, sentence in (
            ("atis", "show the flights ."),
            ("commandtalk", "move out"),
        ):
            path.write_bytes(large_grammar_bytes(f"{name}.cfg"))
            first_tree(name, path, sentence, "CKYParser", "CFG")
        write_grammar(grammar := markovised_with_words(), path)
        first_tree(
            f"markovised WSJ with words, {len(grammar.productions()):,} rules",
            path,
            "The company said it expects higher sales in the first quarter .",
            "ViterbiCKYParser",
        )
