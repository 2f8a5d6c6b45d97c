"""Inside-outside: a PCFG's probabilities from sentences alone (Baker 1979)."""

import math
import warnings
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Any, Literal, NamedTuple

from nltk.grammar import CFG, PCFG

from nltk_cky.engine.cky.expectations import Expectations, sentence_logprob
from nltk_cky.engine.cky.fill import inside_chart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.grammar.building import new_grammar
from nltk_cky.grammar.kinds import is_weighted, require_cfg
from nltk_cky.grammar.overlaps import Separation
from nltk_cky.grammar.patterns import patterns_of
from nltk_cky.grammar.probabilities import normalized, uniform_pcfg
from nltk_cky.models.progress import progress_bar
from nltk_cky.native.limits import FIXED_LIMITS
from nltk_cky.notations.weights import by_lhs
from nltk_cky.parsers.words import WordReader


class Reestimation(NamedTuple):
    """`log_likelihoods` has one entry for the start and one for each iteration."""

    grammar: PCFG
    log_likelihoods: list[float]


def inside_outside(
    grammar: CFG,
    sentences: Iterable[Iterable[Hashable]],
    iterations: int = 20,
    *,
    tolerance: float = 1e-6,
    errors: Literal["raise", "skip"] = "raise",
    progress: bool | None = None,
) -> Reestimation:
    """Fit a grammar's probabilities to plain sentences. The likelihood never falls.

    A grammar without probabilities starts from uniform ones.

    >>> grammar = CFG.fromstring("S -> 'a' S | 'b'")
    >>> inside_outside(grammar, [list("aaab")]).grammar.productions()
    [S -> 'a' S [0.75], S -> 'b' [0.25]]

    :param tolerance: Stop when an iteration gains less than this share.
    :param errors: "skip" leaves out the sentences that have no parse, with a warning.
    :param progress: Show a progress bar; by default only on a terminal.
    """
    require_cfg(grammar)
    corpus = list(map(tuple, sentences))
    weights: defaultdict[Any, float] = defaultdict(float)
    start = grammar if is_weighted(grammar) else uniform_pcfg(grammar)
    for rule in start.productions():
        weights[rule.lhs(), rule.rhs()] += rule.prob()
    # Probabilities that fall short of 1 stay as written until they are re-estimated.
    groups = by_lhs((lhs, weight) for (lhs, _), weight in weights.items())
    complete: set[Any] = {lhs for lhs in groups if sum(groups[lhs]) > 1 - PCFG.EPSILON}
    separation = Separation(start.productions()) if patterns_of(start) else None
    history: list[float] = []
    total = (iterations + 1) * len(corpus)
    with progress_bar(progress, "inside-outside", total) as bar:
        while True:
            productions = normalized(weights, only=complete)
            prepared = PreparedGrammar(CFG(grammar.start(), productions, False))
            counts, logs = _expected_counts(prepared, corpus, bar)
            if separation:
                counts = _shared_out(counts, weights, separation)
            corpus = _parsable(corpus, logs, errors == "skip")
            history.append(math.fsum(log for log in logs if log > -math.inf))
            bar.set_postfix(log_likelihood=f"{history[-1]:.2f}", refresh=False)
            gain = history[-1] - history[-2] if history[1:] else math.inf
            if len(history) > iterations or gain <= tolerance * abs(history[-1]):
                fitted = new_grammar(PCFG, grammar.start(), productions)
                return Reestimation(fitted, history)
            # A symbol that no parse uses keeps the probabilities that it had.
            used = {lhs for (lhs, _), count in counts.items() if count > 0}
            weights.update({rule: counts[rule] for rule in weights if rule[0] in used})
            complete |= used


def _expected_counts(
    prepared: PreparedGrammar, corpus: list[tuple[Hashable, ...]], bar: Any
) -> tuple[defaultdict[Any, float], list[float]]:
    grammar, reader = prepared.binary, WordReader(prepared.binary, "raise")
    counts: defaultdict[Any, float] = defaultdict(float)
    rule_counts, logs = [0.0] * len(grammar.rules), []
    for tokens in corpus:
        sentence = reader.read(tokens)
        chart = inside_chart(prepared, sentence, FIXED_LIMITS)
        logs.append(sentence_logprob(chart))
        found = Expectations(chart, with_rules=True)
        rule_counts = list(map(float.__add__, rule_counts, found.rule_counts()))
        for i, word in enumerate(tokens):
            for state in sentence.seeds[i].keys() & grammar.nonterminal_states:
                uses = found.outside.word_uses(state, i)
                counts[grammar.symbols[state], (word,)] += uses
        bar.update()
    for rule, count in zip(grammar.rules, rule_counts, strict=True):
        if rule.production is not None:
            counts[rule.production.lhs(), rule.production.rhs()] = count
    return counts, logs


def _shared_out(
    counts: dict[Any, float], weights: dict[Any, float], separation: Separation
) -> defaultdict[Any, float]:
    """Rules whose terminals match the same token share its count, by their weights."""
    shares: defaultdict[Any, float] = defaultdict(float)
    for rule, count in counts.items():
        given = separation.given_rules(*rule) if count else []
        total = sum(weights[key] for key in given)
        for key in given:
            shares[key] += count * weights[key] / total
    return shares


def _parsable(
    corpus: list[tuple[Hashable, ...]], logs: list[float], skips: bool
) -> list[tuple[Hashable, ...]]:
    failed = [number for number, log in enumerate(logs) if log == -math.inf]
    if len(failed) == len(corpus):
        raise ValueError(
            f"The grammar parses none of the {len(corpus)} sentences. Each must be a "
            "list of tokens."
        )
    if failed:
        message = (
            f"{len(failed)} of {len(corpus)} sentences have no parse. The first is at "
            f"index {failed[0]}."
        )
        if not skips:
            raise ValueError(f"{message} errors='skip' leaves them out.")
        warnings.warn(f"{message} They are left out.", stacklevel=3)
    return [tokens for tokens, log in zip(corpus, logs, strict=True) if log > -math.inf]
