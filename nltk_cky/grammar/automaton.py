"""A right side with operators, as plain rules that derive each sequence once.

The expression becomes a deterministic automaton, so even `A* A*` has one path for
each sequence. Its paths are written out as rules. Only a state on a loop, or one with
too many paths to it, becomes a helper symbol for all that leads there.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any

from nltk.grammar import Nonterminal

from nltk_cky.grammar.graphs import components, is_cycle
from nltk_cky.grammar.overlaps import disjoint_parts

_MOST_PATHS, _LONGEST_PATH = 64, 50
Moves = dict[Hashable, int]
Targets = dict[Hashable, list[int]]  # the states that each symbol leads to
Rules = list[tuple[Nonterminal, tuple[Hashable, ...]]]


@dataclass
class Choice:
    """One of some sequences, from `least` to `most` times. None is no bound."""

    sequences: list[list["Choice | Hashable"]]
    least: int = 1
    most: int | None = 1


class Automaton:
    def __init__(self, expression: Choice, budget: int) -> None:
        self.budget, self.size = budget, 2
        self.jumps: defaultdict[int, list[int]] = defaultdict(list)
        self.moves: defaultdict[int, list[tuple[Hashable, int]]] = defaultdict(list)
        self.jumps[self.add(expression, 0)].append(1)  # state 1 accepts

    def spend(self, work: int) -> None:
        self.budget -= work
        if self.budget < 0:
            raise ValueError("these operators make too many rules. Split the rule")

    def new_state(self, *sources: int) -> int:
        self.spend(1)
        for source in sources:
            self.jumps[source].append(self.size)
        self.size += 1
        return self.size - 1

    def add(self, part: Choice | Hashable, start: int) -> int:
        """The state that follows the part."""
        if not isinstance(part, Choice):
            self.moves[start].append((part, end := self.new_state()))
            return end
        exits = []
        copies = max(part.least, 1) if part.most is None else part.most
        for done in range(copies):
            if done >= part.least:
                exits.append(start)
            entry, ends = self.new_state(start), []
            for sequence in part.sequences:
                state = entry
                for item in sequence:
                    state = self.add(item, state)
                ends.append(state)
            start = self.new_state(*ends)
        if part.most is None:
            self.jumps[start].append(entry)
        return self.new_state(start, *exits)

    def closure(self, states: list[int]) -> frozenset[int]:
        seen = set(states)
        for state in states:
            for other in self.jumps[state]:
                if other not in seen:
                    seen.add(other)
                    states.append(other)
        self.spend(len(states))
        return frozenset(state for state in seen if state == 1 or self.moves[state])

    def deterministic(self, by_tokens: bool) -> tuple[list[Moves], list[int]]:
        """The moves of each state, and the states that accept. None leads to 0.

        With `by_tokens`, no token matches the terminals of two moves of a state.
        """
        subsets, table = [self.closure([0])], []
        numbers: dict[frozenset[int], int] = {}
        for subset in subsets:
            targets: Targets = defaultdict(list)
            for state in sorted(subset):
                for symbol, target in self.moves[state]:
                    targets[symbol].append(target)
            row = {}
            if by_tokens:
                targets = _by_disjoint_terminals(targets)
            for symbol, states in targets.items():
                reached = self.closure(states)
                row[symbol] = numbers.setdefault(reached, len(subsets))
                subsets += [reached] if row[symbol] == len(subsets) else []
            table.append(row)
        return table, [number for number, subset in enumerate(subsets) if 1 in subset]

    def rules(self, lhs: Nonterminal, names: Iterator[Any], by_tokens: bool) -> Rules:
        table, accepting = self.deterministic(by_tokens)
        successors = {state: list(row.values()) for state, row in enumerate(table)}
        arrivals = defaultdict(list)
        for state, row in enumerate(table):
            for symbol, target in row.items():
                arrivals[target].append((state, symbol))
        paths: dict[int, list[tuple[Hashable, ...]]] = {0: [()]}
        helper_rules = []
        for group in reversed(list(components([0], successors))[:-1]):
            loops = is_cycle(group, successors)
            helpers = {state: next(names) for state in sorted(group) if loops}
            paths |= {state: [(helper,)] for state, helper in helpers.items()}
            for state in sorted(group):
                ways = [(*p, x) for source, x in arrivals[state] for p in paths[source]]
                self.spend(len(ways))
                large = len(ways) > _MOST_PATHS or max(map(len, ways)) > _LONGEST_PATH
                if loops or (large and table[state]):
                    helper = helpers.get(state) or next(names)
                    helper_rules += [(helper, rhs) for rhs in ways]
                    ways = [(helper,)]
                paths[state] = ways
        return [(lhs, rhs) for end in accepting for rhs in paths[end]] + helper_rules


def _by_disjoint_terminals(targets: Targets) -> Targets:
    moves = {s: states for s, states in targets.items() if isinstance(s, Nonterminal)}
    parts = disjoint_parts([s for s in targets if s not in moves])
    for part, terminals in parts.items():
        moves[part] = [state for terminal in terminals for state in targets[terminal]]
    return moves
