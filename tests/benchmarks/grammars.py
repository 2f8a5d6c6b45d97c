"""Reading and converting large grammars: python -m tests.benchmarks.grammars"""

from itertools import islice

import nltk

from nltk_cky import generate, read_grammar, to_cnf
from tests.benchmarks.timing import compare, duration, header, row, seconds
from tests.corpora import large_grammar, large_grammar_bytes


def reading(name):
    text = large_grammar_bytes(f"{name}.cfg").decode("latin-1")
    ours = seconds(lambda: read_grammar(text), 3)
    theirs = seconds(lambda: nltk.CFG.fromstring(text), 3)
    compare(f"{name}: read", ours, theirs)


def converting(name, method, convert):
    results = []
    try:
        taken = seconds(lambda: results.append(convert(large_grammar(name))))
    except (AttributeError, ValueError) as error:
        row(name, method, f"fails with {type(error).__name__}", "")
    else:
        row(name, method, f"{len(results[0].productions()):,}", duration(taken))


if __name__ == "__main__":
    header("work", "nltk_cky", "NLTK", "ratio")
    for name in "atis", "commandtalk":
        reading(name)
        large_grammar(name)
    header("grammar", "conversion", "rules", "time")
    for name in "atis", "commandtalk":
        converting(name, "NLTK", nltk.CFG.chomsky_normal_form)
        for factor in "left", "right", "compact":
            converting(
                name, factor, lambda grammar, factor=factor: to_cnf(grammar, factor)
            )
    header("ATIS sentences generated", "time")
    for count in 1, 10_000:
        taken = seconds(
            lambda n=count: list(islice(generate(large_grammar("atis")), n))
        )
        row(f"{count:,}", duration(taken))
