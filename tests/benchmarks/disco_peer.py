"""An nltk.PCFG over tag sequences as a disco-dop parser."""

import math

from discodop import pcfg
from discodop.containers import Grammar
from discodop.kbest import lazykbest

from tests.benchmarks.binarized import Binarized


def disco_parser(grammar):
    """A function from tokens to the best parse's base-2 log probability."""
    binary = Binarized(grammar)
    weights = [
        (((tag, "Epsilon"), (word,)), probability)
        for (tag, word), probability in binary.words.items()
    ]
    weights += [
        ((symbols, (tuple(range(len(symbols) - 1)),)), probability)
        for symbols, probability in binary.rules.items()
    ]
    compiled = Grammar(weights, start=binary.start)

    def best(tokens):
        chart, _ = pcfg.parse(tokens, compiled)
        return -lazykbest(chart, 1)[0][1] / math.log(2) if chart else None

    return best
