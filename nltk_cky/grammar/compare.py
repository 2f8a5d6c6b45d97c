"""Weak and strong equivalence of two grammars, up to a sentence length."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import chain
from operator import or_

from nltk.grammar import CFG

from nltk_cky.grammar.kinds import require_cfg
from nltk_cky.grammar.language import Language, TooManyStrings
from nltk_cky.grammar.numbered import Rules, Symbols, number_rules
from nltk_cky.grammar.pattern_samples import matching, sample_tokens, with_tokens
from nltk_cky.grammar.patterns import matches, patterns_among
from nltk_cky.grammar.renaming import same_but_for_names


@dataclass(frozen=True)
class Comparison:
    """True if no sentence of at most `max_length` words tells two grammars apart.

    `accepted_by` says which of them derive the counterexample: "first", "second"
    or, where only its trees differ, "both".
    """

    strong: bool
    max_length: int
    counterexample: tuple[Hashable, ...] | None = None
    accepted_by: str | None = None
    #: Whether sample tokens stood for patterns.
    sampled: bool = False

    def __bool__(self) -> bool:
        return self.counterexample is None

    def __str__(self) -> str:
        kind = "strongly" if self.strong else "weakly"
        if self.counterexample is None:
            caveat = " Patterns were tried on sample tokens only." * self.sampled
            return (
                f"The grammars are {kind} equivalent on sentences of at most "
                f"{self.max_length} words. Longer ones were not checked.{caveat}"
            )
        words = " ".join(map(str, self.counterexample))
        sentence = f'"{words}"' if self.counterexample else "the empty sentence"
        reason = f"only the {self.accepted_by} derives {sentence}"
        if self.accepted_by == "both":
            reason = (
                "no renaming that fits the sentences before it matches the trees of "
                f"{sentence}"
            )
        return f"The grammars are not {kind} equivalent: {reason}."


def compare_grammars(
    first: CFG, second: CFG, max_length: int = 6, *, strong: bool = False
) -> Comparison:
    """Look for a shortest sentence that tells two grammars apart.

    The search is bounded, since equivalence is undecidable. Weakly equivalent
    grammars derive the same sentences. Strongly equivalent ones also give them the
    same trees, under one renaming of nonterminals. Probabilities are ignored.
    Patterns are tried on the grammars' words, and on tokens drawn from each pattern.

    >>> from nltk import CFG
    >>> left = CFG.fromstring("S -> S 'a' | 'a'")
    >>> right = CFG.fromstring("S -> 'a' S | 'a'")
    >>> bool(compare_grammars(left, right))
    True
    >>> compare_grammars(left, right, strong=True).counterexample
    ('a', 'a')
    """
    if max_length < 0:
        raise ValueError(f"max_length must be zero or more, not {max_length}.")
    first, second, sampled = _without_patterns(first, second)
    symbols = Symbols()
    sides = _one_word_of_each_kind([number_rules(g, symbols) for g in (first, second)])
    starts = symbols.number(first.start()), symbols.number(second.start())
    one, other = map(Language, sides, starts, [strong, strong])
    lengths = zip(one.by_length(max_length), other.by_length(max_length), strict=True)

    @lru_cache(maxsize=1)
    def agree(used: tuple[int, int]) -> bool:
        """All trees so far agree just when the rules that they use do."""
        rules = one.rules_in(used[0]), other.rules_in(used[1])
        return not strong or same_but_for_names(rules, starts)

    used = 0, 0
    for length in range(max_length + 1):
        try:
            ours, theirs = next(lengths)
        except TooManyStrings:
            raise ValueError(
                "These grammars have too many sentences to compare up to "
                f"max_length={max_length}. They agree on those shorter than {length}."
            ) from None
        # Only where a whole length disagrees are its sentences taken one by one.
        our_rules = reduce(or_, ours.values(), used[0])
        every = our_rules, reduce(or_, theirs.values(), used[1])
        if ours.keys() == theirs.keys() and agree(every):
            used = every
            continue
        for string in sorted(ours.keys() | theirs.keys()):
            if string in ours and string in theirs:
                used = used[0] | ours[string], used[1] | theirs[string]
                if agree(used):
                    continue
                accepted_by = "both"
            else:
                accepted_by = "first" if string in ours else "second"
            words = tuple(symbols.by_number[~ord(word)] for word in string)
            return Comparison(strong, max_length, words, accepted_by)
    return Comparison(strong, max_length, sampled=sampled)


def _without_patterns(first: CFG, second: CFG) -> tuple[CFG, CFG, bool]:
    """With tokens in their place, and whether there were any."""
    require_cfg(first)
    require_cfg(second)
    rules = [*first.productions(), *second.productions()]
    terminals = dict.fromkeys(part for rule in rules for part in rule.rhs())
    patterns = patterns_among(terminals)
    if not patterns:
        return first, second, False
    words = [word for word in terminals if isinstance(word, str)]
    # One sample is enough for each set of patterns that can match together.
    kinds: dict[tuple[bool, ...], str] = {}
    for token in chain.from_iterable(map(sample_tokens, patterns)):
        if token not in terminals:
            kinds.setdefault(tuple(matches(p, token) for p in patterns), token)
    tokens_of = matching([*words, *kinds.values()])
    return with_tokens(first, tokens_of), with_tokens(second, tokens_of), True


def _one_word_of_each_kind(sides: list[Rules]) -> list[Rules]:
    """Words that can stand for each other everywhere need only be tried once."""
    contexts = defaultdict(set)
    for side, rules in enumerate(sides):
        for lhs, rhs in rules:
            for place, word in enumerate(rhs):
                if word < 0:
                    contexts[word].add((side, lhs, rhs[:place], rhs[place + 1 :]))
    kept = {frozenset(contexts[word]): word for word in sorted(contexts)}
    spare = contexts.keys() - kept.values()
    return [
        {rule: 1.0 for rule in rules if spare.isdisjoint(rule[1])} for rules in sides
    ]
