"""Feature grammars against nltk.FeatureChartParser, which takes some minutes.

python -m tests.benchmarks.features [--order]
"""

import sys

import nltk
from nltk.grammar import FeatureGrammar

from nltk_cky import FeatureCKYParser, generate, load_grammar
from tests.benchmarks.timing import (
    compare,
    duration,
    header,
    in_turns,
    number_from_new_process,
    row,
    seconds,
)
from tests.corpora import counted_sentences, large_grammar_bytes
from tests.feature_strategies import shapes

ALVEY = "grammars/large_grammars/alvey.fcfg"
PEAK = f"""
import resource, nltk_cky, tests.corpora
parser = nltk_cky.FeatureCKYParser(nltk_cky.load_grammar({ALVEY!r}))
for _, words in tests.corpora.counted_sentences("alvey"):
    parser.count(words), parser.parse_one(words)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000)
"""


def each(parser, method, sentences):
    return [getattr(parser, method)(words) for words in sentences]


def theirs(grammar, sentences, method="parse_one"):
    parser = nltk.FeatureChartParser(grammar, max_time=None)
    return each(parser, method, sentences)


def alvey():
    text = large_grammar_bytes("alvey.fcfg").decode("latin-1")
    compare(
        "Alvey: loading, and building the parser",
        seconds(lambda: FeatureCKYParser(load_grammar(ALVEY)), 3),
        seconds(lambda: FeatureGrammar.fromstring(text), 3),
    )
    grammar = load_grammar(ALVEY)
    sentences = [words for _, words in counted_sentences("alvey")[::10]]
    taken = seconds(lambda: theirs(grammar, sentences))
    for method in "count", "parse_one":
        ours = seconds(
            lambda m=method: each(FeatureCKYParser(grammar), m, sentences), 5
        )
        compare(f"Alvey, every tenth sentence: `{method}`", ours, taken)


def small(name):
    """Different sentences of up to eight words, drawn from the grammar."""
    grammar = load_grammar(f"grammars/book_grammars/{name}.fcfg")
    drawn = list(dict.fromkeys(map(tuple, generate(grammar, 8, n=1000, seed=0))))
    for sentences in drawn[:100], drawn[:1]:
        times = in_turns(
            lambda own=sentences: each(FeatureCKYParser(grammar), "parse_all", own),
            lambda own=sentences: theirs(grammar, own, "parse_all"),
        )
        compare(f"`{name}.fcfg`: every tree of {len(sentences)}", *times)


def many_meanings():
    grammar = load_grammar("grammars/sample_grammars/sem2.fcfg")
    for phrases in 4, 8, 25:
        words = ("John sees a girl" + " with a dog" * phrases).split()

        def ours(words=words):
            parser = FeatureCKYParser(grammar)
            return parser.count(words), parser.parse_one(words)

        work = f"`sem2.fcfg`, {phrases} phrases: the count and a tree"
        if phrases < 10:
            compare(
                work, seconds(ours, 3), seconds(lambda w=words: theirs(grammar, [w]))
            )
        else:
            row(work, duration(seconds(ours, 3)), "not run", "")


def order():
    grammar = load_grammar(ALVEY)
    sentences = [words for count, words in counted_sentences("alvey") if count > 1]
    parser, same_trees, same_first, same_list = FeatureCKYParser(grammar), 0, 0, 0
    for words in sentences:
        ours = shapes(parser.parse(words))
        wanted = shapes(*theirs(grammar, [words], "parse_all"))
        same_trees += sorted(ours) == sorted(wanted)
        same_first += ours[0] == wanted[0]
        same_list += ours == wanted
    header("ambiguous sentences", "NLTK's trees", "its first tree", "its order")
    row(len(sentences), same_trees, same_first, same_list)


def speed():
    peak = number_from_new_process(PEAK)
    header("work", "nltk_cky", "NLTK", "ratio")
    for name in "feat0", "german", "simple-sem", "sql1":
        small(name)
    many_meanings()
    alvey()
    print(f"\nThe process peaks at {peak:.0f} MB over all the Alvey sentences.")


if __name__ == "__main__":
    order() if "--order" in sys.argv else speed()
