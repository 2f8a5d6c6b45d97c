"""The short sentences of a grammar, one length after another."""

import math
from collections.abc import Iterator
from itertools import accumulate

from nltk_cky.grammar.graphs import components, is_cycle
from nltk_cky.grammar.numbered import Rhs, Rule, Rules, productive_rules

# Each string, with the rules that any of its trees use as the bits of an integer.
Strings = dict[Rhs, int]

_MOST_STRINGS = 3_000_000


class TooManyStrings(Exception):
    pass


class Language:
    def __init__(self, rules: Rules, start: int) -> None:
        self.rules, self.start = list(productive_rules(rules)), start
        self.strings: dict[tuple[int, int], Strings] = {}
        self.made = 0
        # The fewest words under each symbol, and around it in a sentence.
        self.inside: dict[int, float] = {}
        self.outside: dict[int, float] = {start: 0}
        while self.shorten():
            pass

    def rules_in(self, bits: int) -> list[Rule]:
        return [rule for number, rule in enumerate(self.rules) if bits >> number & 1]

    def shortest(self, symbol: int) -> float:
        return 1 if symbol < 0 else self.inside.get(symbol, math.inf)

    def shorten(self) -> bool:
        before = dict(self.inside), dict(self.outside)
        for lhs, rhs in self.rules:
            length = sum(map(self.shortest, rhs))
            self.inside[lhs] = min(self.shortest(lhs), length)
            for part in rhs if length < math.inf else ():
                around = self.outside.get(lhs, math.inf) + length - self.shortest(part)
                self.outside[part] = min(self.outside.get(part, math.inf), around)
        return before != (self.inside, self.outside)

    def by_length(self, max_length: int) -> Iterator[Strings]:
        own: dict[int, list[int]] = {}
        same_length: dict[int, list[int]] = {}
        for number, (lhs, rhs) in enumerate(self.rules):
            own.setdefault(lhs, []).append(number)
            total = sum(map(self.shortest, rhs))
            same_length.setdefault(lhs, []).extend(
                part for part in rhs if part >= 0 and self.shortest(part) == total
            )
        groups = components(own, same_length)
        for length in range(max_length + 1):
            for group in groups:
                numbers = [
                    number
                    for lhs in group
                    if self.outside.get(lhs, math.inf) + length <= max_length
                    for number in own[lhs]
                ]
                while sum(self.apply(number, length) for number in numbers):
                    if not is_cycle(group, same_length):
                        break
            yield self.strings.get((self.start, length), {})

    def of(self, symbol: int, length: int) -> Strings:
        if symbol < 0:
            return {(symbol,): 0} if length == 1 else {}
        return self.strings.get((symbol, length), {})

    def apply(self, number: int, length: int) -> bool:
        """Add a rule's strings of one length, and tell whether anything changed."""
        lhs, rhs = self.rules[number]
        still_needed = list(accumulate(map(self.shortest, rhs[::-1]), initial=0))
        heads: Strings = {(): 1 << number}
        for place, part in enumerate(rhs, 1):
            longer: Strings = {}
            for head, head_rules in heads.items():
                room = int(length - len(head) - still_needed[len(rhs) - place])
                for size in range(room if place == len(rhs) else 0, room + 1):
                    for tail, tail_rules in self.of(part, size).items():
                        string = head + tail
                        longer[string] = longer.get(string, 0) | head_rules | tail_rules
                if self.made + len(longer) > _MOST_STRINGS:
                    raise TooManyStrings
            heads = longer
        found, changed = self.strings.setdefault((lhs, length), {}), False
        for string, used in heads.items():
            known = found.get(string, 0)
            if len(string) == length and used & ~known:
                found[string], changed = known | used, True
                self.made += not known
        return changed
