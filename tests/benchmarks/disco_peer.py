"""An nltk.PCFG over tag sequences as a disco-dop parser."""

import math

from discodop import pcfg
from discodop.containers import Grammar
from discodop.kbest import lazykbest
from nltk import Nonterminal


def disco_parser(grammar):
    """A function from tokens to the best parse's base-2 log probability."""
    names, weights = {}, {}

    def name(symbol):
        return names.setdefault(symbol, f"N{len(names)}")

    for rule in grammar.productions():
        lhs, rhs = name(rule.lhs()), rule.rhs()
        if not isinstance(rhs[0], Nonterminal):
            weights[(lhs, "Epsilon"), rhs] = rule.prob()
        elif len(rhs) == 1:
            weights[(lhs, name(rhs[0])), ((0,),)] = rule.prob()
        else:
            # disco-dop needs binary rules. Sharing prefixes keeps them few.
            left = name(rhs[0])
            for end in range(2, len(rhs)):
                prefix = name(rhs[:end])
                weights[(prefix, left, name(rhs[end - 1])), ((0, 1),)] = 1.0
                left = prefix
            weights[(lhs, left, name(rhs[-1])), ((0, 1),)] = rule.prob()
    compiled = Grammar(list(weights.items()), start=name(grammar.start()))

    def best(tokens):
        chart, _ = pcfg.parse(tokens, compiled)
        return -lazykbest(chart, 1)[0][1] / math.log(2) if chart else None

    return best
