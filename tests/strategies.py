"""Random grammars: long, mixed, unit, empty, duplicate, cyclic and useless rules."""

from collections import Counter

from hypothesis import strategies as st
from nltk import CFG, PCFG, Nonterminal, ProbabilisticProduction, Production

_CHOICES = {}


def choice(values):
    """`st.sampled_from`, kept: making a strategy takes longer than drawing from it."""
    key = repr(values)
    if key not in _CHOICES:
        _CHOICES[key] = st.sampled_from(values)
    return _CHOICES[key]


NONTERMINALS = [Nonterminal(name) for name in "SABC"]
WORDS = ["a", "b"]


@st.composite
def grammars(draw):
    symbols = NONTERMINALS[: draw(st.integers(1, 4))]
    shortest = draw(st.integers(0, 1))
    lengths = choice([shortest, 1, 1, 2, 2, 2, 3, 4])
    part = choice(symbols * 2 + WORDS)
    rules = [
        Production(draw(choice(symbols)), [draw(part) for _ in range(length)])
        for length in draw(st.lists(lengths, min_size=2, max_size=7))
    ]
    rules += [Production(draw(choice(symbols)), [word]) for word in WORDS]
    return CFG(symbols[0], rules)


@st.composite
def pcfgs(draw):
    """Some rules have probability zero."""
    grammar = draw(grammars())
    rules, totals = grammar.productions(), Counter()
    weights = [draw(choice([1, 2, 3, 5, 7, 11, 13, 0])) for _ in rules]
    for number, rule in enumerate(rules):
        weights[number] += not totals[rule.lhs()]
        totals[rule.lhs()] += weights[number]
    return PCFG(
        grammar.start(),
        [
            ProbabilisticProduction(
                rule.lhs(), rule.rhs(), prob=weight / totals[rule.lhs()]
            )
            for rule, weight in zip(rules, weights, strict=True)
        ],
    )


@st.composite
def with_sentence(draw, grammar_strategy, longest=4):
    """A grammar, and words that it derives more often than not."""
    grammar = draw(grammar_strategy)
    words, pending = [], [grammar.start()]
    for _ in range(25):
        if not pending:
            break
        symbol = pending.pop()
        if not isinstance(symbol, Nonterminal):
            words.append(symbol)
        elif rules := grammar.productions(symbol):
            pending += reversed(draw(choice(rules)).rhs())
    if pending or len(words) > longest:
        words = draw(st.lists(choice(WORDS), max_size=longest))
    return grammar, words
