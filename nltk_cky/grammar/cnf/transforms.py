"""Steps toward Chomsky normal form. Each keeps the probability of every string."""

import math
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

from nltk.grammar import PCFG

from nltk_cky.grammar import equations
from nltk_cky.grammar.graphs import components
from nltk_cky.grammar.numbered import Rhs, Rules, Symbols, by_left_side


def name_terminals(rules: Rules, name: Callable[[int], int]) -> Rules:
    """`A -> 'to' B` becomes `A -> TO B` and `TO -> 'to'`."""
    names: dict[int, int] = {}
    result: Rules = {}
    for (lhs, rhs), weight in rules.items():
        if len(rhs) > 1 and min(rhs) < 0:
            for part in rhs:
                if part < 0 and part not in names:
                    names[part] = name(part)
            rhs = tuple(names.get(part, part) for part in rhs)
        result[lhs, rhs] = weight
    return result | {(new, (terminal,)): 1.0 for terminal, new in names.items()}


def omissions(rhs: Rhs, nullable: set[int]) -> Iterator[tuple[bool, ...]]:
    """Which symbols stay, for each way to drop some but not all that can be empty."""
    options = [(True, False) if part in nullable else (True,) for part in rhs]
    return filter(any, product(*options))


def remove_empty_rules(
    rules: Rules, nullable: set[int], start: int, weighted: bool
) -> Rules:
    """All go but the start symbol's, which must not stand in any rule."""
    empty = dict.fromkeys(nullable, 0.0 if weighted else 1.0)
    if weighted:
        logs: list[Any] = []
        for (lhs, rhs), weight in rules.items():
            logs.append((lhs, _halves(rhs), equations.log2(weight)))
            if nullable.issuperset(rhs):
                prefixes = [rhs[:end] for end in range(2, len(rhs))]
                logs += [(prefix, _halves(prefix), 0.0) for prefix in prefixes]
        logs = list(dict.fromkeys(logs))
        for symbol, log in equations.total_weights(logs, equations.log_add).items():
            empty[symbol] = _from_log(log)
    # Each symbol is conditioned on being non-empty, so that its rules sum to one again.
    non_empty = {
        symbol: 1 - chance
        for symbol, chance in empty.items()
        if symbol != start and chance < 1 - 1e-12
    }
    result: Rules = {(start, ()): empty[start]} if start in nullable else {}
    for (lhs, rhs), weight in rules.items():
        for stays in omissions(rhs, nullable):
            kept, share = [], weight / non_empty.get(lhs, 1)
            for part, stay in zip(rhs, stays, strict=True):
                share *= non_empty.get(part, 1) if stay else empty[part]
                kept += [part] * stay
            result[lhs, tuple(kept)] = result.get((lhs, tuple(kept)), 0.0) + share
    return result


def _halves(rhs: Rhs) -> tuple[Any, ...]:
    """At most two children, of which the first may stand for several symbols."""
    return rhs if len(rhs) <= 2 else (rhs[:-1], rhs[-1])


def is_unit(rhs: Rhs) -> bool:
    return len(rhs) == 1 and rhs[0] >= 0


def remove_unit_rules(rules: Rules, weighted: bool) -> Rules:
    """`A -> B` gives way to a copy, under A, of each other rule that B leads to."""
    own = by_left_side(rules)
    below = {lhs: [rhs[0] for rhs in own[lhs] if is_unit(rhs)] for lhs in own}
    plus = equations.log_add if weighted else max
    expansions: dict[int, dict[Rhs, float]] = {}
    for group in components(own, below):
        members, links = set(group), []
        for lhs in group:
            found = expansions[lhs] = {}
            for rhs, weight in own[lhs].items():
                if not is_unit(rhs):
                    found[rhs] = found.get(rhs, 0.0) + weight
                elif rhs[0] in members:
                    links.append((rhs[0], lhs, equations.log2(weight) * weighted))
                else:
                    _add(found, expansions[rhs[0]], weight)
        if not links:
            continue
        for source, target, log in equations.closure_steps(group, links, plus):
            added = expansions[source]
            if source == target:
                expansions[target] = {}
            _add(expansions[target], added, _from_log(log))
    # Rules keep their places, and copies take the place of the unit rule.
    result: Rules = {}
    for lhs, rhs in rules:
        copies = expansions[rhs[0]] if is_unit(rhs) else [rhs]
        for expansion in copies:
            result[lhs, expansion] = expansions[lhs][expansion]
    return result


def add_dead_ends(rules: Rules, symbols: Symbols) -> Rules:
    """Probability that led to no sentence needs a rule, or NLTK refuses the PCFG."""
    missing = {lhs: 1 - sum(own.values()) for lhs, own in by_left_side(rules).items()}
    leaking = [lhs for lhs in missing if missing[lhs] > PCFG.EPSILON * 0.99]
    if not leaking:
        return rules
    dead = symbols.invent("DEAD_END")
    added: Rules = {(lhs, (dead, dead)): missing[lhs] for lhs in leaking}
    return rules | added | {(dead, (dead, dead)): 1.0}


def _add(total: dict[Rhs, float], added: dict[Rhs, float], factor: float) -> None:
    for rhs, weight in added.items():
        total[rhs] = total.get(rhs, 0.0) + (factor and weight and factor * weight)


def _from_log(log: float) -> float:
    return 2.0**log if log < 1000 else math.inf
