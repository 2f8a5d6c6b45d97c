"""Exact sums and maxima over the endless derivations that cycles allow.

Weights are base-2 logarithms. The `plus` argument says how alternatives
combine: `max` for the best derivation, `log_add` for all of them together.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from nltk_cky.grammar.graphs import Node, components, derivable

Plus = Callable[[float, float], float]
Spend = Callable[[float, float], object]  # as `Budget.spend`

Step = tuple[Node, Node, float]  # a source, a target and a weight
WeightedRule = tuple[Node, Sequence[Node], float]  # with at most two children

NOTHING = -math.inf
# Stands for an infinite sum. It is finite so that adding NOTHING gives no NaN.
DIVERGENT = 1e12


def _unlimited(work: float, memory: float) -> None:
    pass


def log2(probability: float) -> float:
    return math.log2(probability) if probability > 0 else NOTHING


def log_add(first: float, second: float) -> float:
    if first < second:
        first, second = second, first
    if second == NOTHING:
        return first
    return first + math.log1p(2.0 ** (second - first)) / math.log(2)


def diverges(weight: float) -> bool:
    return weight > DIVERGENT / 2


def _any_number_of(loop: float, plus: Plus) -> float:
    """The weight of going round a loop zero or more times."""
    if plus is max and loop > 1e-9:
        raise ValueError(
            "No tree is best: a cycle of unit or empty rules multiplies the weight by "
            "more than 1 each time round. See nltk_cky.check_grammar(grammar)."
        )
    if plus is max:
        return 0.0
    if loop > -1e-14:
        return DIVERGENT
    return -math.log2(-math.expm1(loop * math.log(2)))


def unweighted_closure_steps(members: Sequence[Node], plus: Plus) -> list[Step[Node]]:
    """`closure_steps` where every link weighs one: each member reaches all."""
    hub, others = members[0], members[1:]
    return [
        *((member, hub, 0.0) for member in others),
        (hub, hub, _any_number_of(0.0, plus)),
        *((hub, member, 0.0) for member in others),
    ]


def closure_steps(
    members: Sequence[Node],
    links: Iterable[Step[Node]],
    plus: Plus,
    spend: Spend = _unlimited,
) -> list[Step[Node]]:
    """Unroll cyclic (source, target, weight) links into steps that run once.

    A step adds its source, times its weight, to its target; a step from a node
    to itself only multiplies. This is Gaussian elimination, so sparse cycles
    give few steps.
    """
    into: dict[Node, dict[Node, float]] = {member: {} for member in members}
    out_of: dict[Node, dict[Node, float]] = {member: {} for member in members}

    def link(source: Node, target: Node, weight: float) -> None:
        total = plus(out_of[source].get(target, NOTHING), weight)
        out_of[source][target] = into[target][source] = total

    for source, target, weight in links:
        link(source, target, weight)
    forward, backward = [], []
    size = 0
    # Hubs go last, where they cause the least fill-in.
    for pivot in sorted(members, key=lambda node: len(into[node]) * len(out_of[node])):
        into[pivot].pop(pivot, None)
        loop = _any_number_of(out_of[pivot].pop(pivot, NOTHING), plus)
        if loop:
            forward.append((pivot, pivot, loop))
        for target, weight in out_of[pivot].items():
            forward.append((pivot, target, weight))
            del into[target][pivot]
        for source, weight in into[pivot].items():
            backward.append((source, pivot, weight + loop))
            del out_of[source][pivot]
            size -= len(out_of[source])
            for target, onward in out_of[pivot].items():
                link(source, target, weight + loop + onward)
            size += len(out_of[source])
            spend(150 * len(out_of[pivot]), 150 * size)
    return forward + backward[::-1]


def steps_through(links: Iterable[Step[Node]], spend: Spend) -> list[Step[Node]]:
    """`closure_steps` that sum over all paths of a graph with few cycles."""
    out_of: defaultdict[Node, dict[Node, float]] = defaultdict(dict)
    for source, target, weight in links:
        if weight > NOTHING:
            earlier = out_of[source].get(target, NOTHING)
            out_of[source][target] = log_add(earlier, weight)
    steps = []
    for group in reversed(components(out_of, out_of)):
        members = set(group)
        own = [(s, t, weight) for s in group for t, weight in out_of[s].items()]
        if within := [link for link in own if link[1] in members]:
            steps += closure_steps(group, within, log_add, spend)
        steps += [link for link in own if link[1] not in members]
    return steps


def run_steps(
    steps: Iterable[Step[Node]], weights: dict[Node, float], plus: Plus
) -> None:
    """Apply `closure_steps` to `weights` in place."""
    for source, target, weight in steps:
        if source == target:
            weights[target] += weight
        else:
            weights[target] = plus(weights[target], weights[source] + weight)


def total_weights(
    rules: Sequence[WeightedRule[Node]], plus: Plus, spend: Spend = _unlimited
) -> dict[Node, float]:
    """The weight of each symbol's finite trees. Unless words count as rules with no
    children, those are its derivations of the empty string.

    Where derivations only just end, as with `S -> S S [0.5] | [0.5]`, Newton's
    method stops eight digits short of one. The weights then show that one is exact.
    """
    totals: dict[Node, float] = {}
    for group, own_rules in _systems(rules):
        found = _least_solution(group, own_rules, totals, plus, spend)
        sums = dict.fromkeys(group, NOTHING)
        for parent, children, weight in own_rules:
            below = sum(totals.get(child, 0.0) for child in children)
            sums[parent] = plus(sums[parent], weight + below)
        is_one = all(abs(sums[n]) < 1e-12 and abs(found[n]) < 1e-6 for n in group)
        totals.update(dict.fromkeys(group, 0.0) if is_one else found)
    return totals


def _systems(
    rules: Sequence[WeightedRule[Node]],
) -> Iterator[tuple[list[Node], list[WeightedRule[Node]]]]:
    """Symbols that need each other, with their rules, after all others that they need.

    Rules that lead to no finite tree are left out.
    """
    possible = [rule for rule in rules if rule[2] > NOTHING]
    finite = derivable((parent, children) for parent, children, _ in possible)
    rules_of = defaultdict(list)
    needs: defaultdict[Node, list[Node]] = defaultdict(list)
    for parent, children, weight in possible:
        if finite.issuperset(children):
            rules_of[parent].append((parent, children, weight))
            needs[parent].extend(children)
    for group in components(needs, needs):
        yield group, [rule for member in group for rule in rules_of[member]]


def _least_solution(
    group: Sequence[Node],
    rules: Sequence[WeightedRule[Node]],
    known: Mapping[Node, float],
    plus: Plus,
    spend: Spend,
) -> dict[Node, float]:
    """Newton's method. In a quadratic system, what a step leaves out is the product of
    two of its increments, so nothing needs subtracting."""
    total = dict.fromkeys(group, NOTHING)
    left_out = dict(total)
    linear, quadratic = [], []
    for parent, children, weight in rules:
        unknown = [child for child in children if child in total]
        weight += sum(known[child] for child in children if child not in total)
        if not unknown:
            left_out[parent] = plus(left_out[parent], weight)
        elif len(unknown) == 1:
            linear.append((unknown[0], parent, weight))
        else:
            quadratic.append((unknown[0], unknown[1], parent, weight))
    precision = 51  # bits
    while any(left_out[node] + precision > total[node] for node in group):
        slopes = list(linear)
        for left, right, parent, weight in quadratic:
            slopes.append((left, parent, weight + total[right]))
            slopes.append((right, parent, weight + total[left]))
        increment, left_out = left_out, dict.fromkeys(group, NOTHING)
        run_steps(closure_steps(group, slopes, plus, spend), increment, plus)
        grown = {node: plus(total[node], increment[node]) for node in group}
        if any(map(diverges, grown.values())):
            return dict.fromkeys(group, DIVERGENT)
        if grown == total:
            break
        total = grown
        for left, right, parent, weight in quadratic:
            product = weight + increment[left] + increment[right]
            left_out[parent] = plus(left_out[parent], product)
    return total
