"""`generate`."""

import operator
from collections.abc import Hashable, Iterable, Iterator
from itertools import islice, takewhile

from nltk.grammar import CFG, FeatureGrammar, Nonterminal

from nltk_cky.engine.binarize import BinaryGrammar
from nltk_cky.generation.listing import Lengths, Lister
from nltk_cky.generation.sampling import samples
from nltk_cky.grammar.graphs import derivable, reachable
from nltk_cky.grammar.kinds import require_cfg
from nltk_cky.grammar.pattern_samples import sample_tokens, with_tokens
from nltk_cky.grammar.patterns import Pattern, patterns_of, write_pattern
from nltk_cky.native.iterators import KeepsRaising
from nltk_cky.notations.symbols import with_start

# In words beyond the shortest sentence; the second if categories keep growing.
_LONGEST_SAMPLE, _LONGEST_UNFOLDED = 50, 15
_MOST_UNFOLDED_RULES = 20_000


def generate(
    grammar: CFG,
    max_length: int | None = None,
    *,
    start: Hashable = None,
    n: int | None = None,
    seed: int | None = None,
    depth: None = None,
) -> Iterator[list[Hashable]]:
    """A grammar's sentences, shortest first and each once. Features are respected.

    >>> from nltk import CFG
    >>> list(generate(CFG.fromstring("S -> S S | 'a' S 'b' |"), max_length=4))
    [[], ['a', 'b'], ['a', 'b', 'a', 'b'], ['a', 'a', 'b', 'b']]

    One short token that a pattern matches stands for all of them.

    :param max_length: The most words in a sentence.
    :param start: The symbol to begin from, or its name, in place of the grammar's.
    :param n: The most sentences.
    :param seed: Draw sentences at random instead, without end: by probability for a
        PCFG, and else with each rule of a symbol equally likely.
    """
    if depth is not None:
        raise TypeError(
            "generate goes by the length of a sentence, not by the depth of its tree. "
            "Give max_length= for the most words, or n= for the most sentences."
        )
    if isinstance(max_length, Nonterminal):  # which is where NLTK takes it
        raise TypeError(f"Give the start symbol by keyword: start={max_length!r}.")
    for name, most in ("max_length", max_length), ("n", n):
        if most is not None and operator.index(most) < 0:
            raise ValueError(f"{name} must be zero or more, not {most}.")
    if not isinstance(grammar, FeatureGrammar):
        require_cfg(grammar)
    if start is not None:
        grammar = with_start(grammar, start)
    return KeepsRaising(islice(_sentences(grammar, max_length, seed), n))


def _sentences(
    grammar: CFG, max_length: int | None, seed: int | None
) -> Iterator[list[Hashable]]:
    if patterns_of(grammar):
        grammar = with_tokens(grammar, _one_token)
    stages: Iterable[tuple[CFG, int | None]] = [(grammar, None)]
    if isinstance(grammar, FeatureGrammar):
        from nltk_cky.generation.unfolding import unfoldings

        stages = unfoldings(grammar, max_length)
    if seed is None:
        return _listed(stages, max_length)
    for plain, right_up_to in stages:
        shortest = next(_lengths(Lengths(BinaryGrammar(plain))), None)
        longest = (shortest or 0) + _LONGEST_SAMPLE
        longest = longest if max_length is None else max_length
        is_large = len(plain.productions()) > _MOST_UNFOLDED_RULES
        if right_up_to is None or shortest is None or max_length is not None:
            continue
        if is_large or right_up_to >= shortest + _LONGEST_UNFOLDED:
            longest = right_up_to
            break
    return samples(plain, longest, seed)


def _one_token(pattern: Pattern) -> list[str]:
    if not sample_tokens(pattern):
        raise ValueError(
            f"Found no token that {write_pattern(pattern)} matches. To generate "
            "sentences, put a word in its place."
        )
    return sample_tokens(pattern)[:1]


def _listed(
    stages: Iterable[tuple[CFG, int | None]], max_length: int | None
) -> Iterator[list[Hashable]]:
    done = -1
    for plain, right_up_to in stages:
        lister = Lister(BinaryGrammar(plain))
        longest = max_length if right_up_to is None else right_up_to
        for length in _lengths(lister, longest):
            if length > done:
                yield from map(list, lister.sentences(length))
        done = longest or 0


def _lengths(lengths: Lengths, longest: int | None = None) -> Iterator[int]:
    """Those that sentences have."""
    grammar = lengths.grammar
    rules = [rule[:2] for rule in grammar.rules]
    productive = derivable([*rules, *((state, ()) for state in lengths.words)])
    below: dict[int, list[int]] = {}
    for parent, children in rules:
        if productive.issuperset(children):
            below.setdefault(parent, []).extend(children)
    found = lengths.possible(reachable([grammar.start], below))
    return takewhile(lambda length: longest is None or length <= longest, found)
