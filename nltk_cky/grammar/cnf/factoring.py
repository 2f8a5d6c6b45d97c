"""Long right-hand sides to pairs. Rules that hold the same pair share its symbol."""

import heapq
from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise

from nltk_cky.grammar.numbered import Rhs, Rules, Symbols


class Factoring:
    def __init__(self, symbols: Symbols, factor: str) -> None:
        self.symbols, self.factor = symbols, factor
        self.new_rules: Rules = {}
        self.symbol_of: dict[Rhs, int] = {}

    def binarize(self, rules: Rules, wanted: Callable[[Rhs], bool] = bool) -> Rules:
        long = [rhs for _, rhs in rules if len(rhs) > 2 and wanted(rhs)]
        shortened = {rhs: rhs for rhs in long}
        # Symbols of an earlier pass may have lost their rules to later steps.
        self.symbol_of = {}
        if self.factor == "compact":
            self.share_common_pairs(shortened)
        result: Rules = {}
        for (lhs, rhs), weight in rules.items():
            if rhs in shortened:
                rhs = shortened[rhs] = self.fold(shortened[rhs])
            result[lhs, rhs] = weight
            if self.factor != "compact" and self.new_rules:
                result.update(self.new_rules)
                self.new_rules = {}
        return result | self.new_rules

    def symbol_for(self, pair: Rhs) -> int:
        if pair not in self.symbol_of:
            self.symbol_of[pair] = self.symbols.invent("X", numbered=True)
            self.new_rules[self.symbol_of[pair], pair] = 1.0
        return self.symbol_of[pair]

    def fold(self, rhs: Rhs) -> Rhs:
        if self.factor == "right":
            last = rhs[-1]
            for part in rhs[-2:0:-1]:
                last = self.symbol_for((part, last))
            return rhs[0], last
        first = rhs[0]
        for part in rhs[1:-1]:
            first = self.symbol_for((first, part))
        return first, rhs[-1]

    def share_common_pairs(self, shortened: dict[Rhs, Rhs]) -> None:
        """Again and again, name the pair that stands in the most long rules."""
        holders: defaultdict[Rhs, set[Rhs]] = defaultdict(set)
        for rhs in shortened:
            for pair in pairwise(rhs):
                holders[pair].add(rhs)
        queue = [(-len(rules), pair) for pair, rules in holders.items()]
        heapq.heapify(queue)
        while queue and queue[0][0] < -1:
            count, best = heapq.heappop(queue)
            if len(holders[best]) != -count:
                heapq.heappush(queue, (-len(holders[best]), best))
                continue
            symbol, new_pairs = self.symbol_for(best), set()
            for rhs in list(holders[best]):
                for pair in pairwise(shortened[rhs]):
                    holders[pair].discard(rhs)
                shortened[rhs] = _replace(shortened[rhs], best, symbol)
                if len(shortened[rhs]) <= 2:
                    continue
                for pair in pairwise(shortened[rhs]):
                    holders[pair].add(rhs)
                    if symbol in pair:
                        new_pairs.add(pair)
            for pair in new_pairs:
                heapq.heappush(queue, (-len(holders[pair]), pair))


def _replace(rhs: Rhs, pair: Rhs, symbol: int) -> Rhs:
    result: list[int] = []
    for part in rhs:
        if result and (result[-1], part) == pair:
            result[-1] = symbol
        else:
            result.append(part)
    return tuple(result)
