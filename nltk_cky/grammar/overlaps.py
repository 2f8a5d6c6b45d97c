"""Rules that give the same tree, because one token matches several terminals.

With `S -> 'a' B | /[a-z]/ B`, a tree over `a` has two derivations but must come once.
So terminals that compete for a place are split into parts that share no token: here
`'a'`, for both rules, and the other letters, for the second.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from itertools import combinations
from typing import Any

from nltk.featstruct import TYPE, FeatDict
from nltk.grammar import Nonterminal, Production

from nltk_cky.grammar.building import with_rhs
from nltk_cky.grammar.patterns import (
    Pattern,
    flags_of,
    is_pattern,
    matches,
    patterns_among,
    write_pattern,
)

Key = tuple[Nonterminal, tuple[Hashable, ...]]  # a rule without its probability

_MOST_RIVALS = 10  # patterns in one place; each doubles the parts
_LEADING_FLAGS = re.compile(r"^(\(\?[aimsux]+\))+")


def disjoint_parts(terminals: Collection[Hashable]) -> dict[Hashable, list[Hashable]]:
    """Terminals that share no token, each with the given ones that it lies in."""
    patterns = patterns_among(terminals)
    words = [terminal for terminal in terminals if not is_pattern(terminal)]
    if len(patterns) > _MOST_RIVALS:
        raise ValueError(
            f"More than {_MOST_RIVALS} patterns compete for one place in rules that "
            f"are otherwise alike, among them {write_pattern(patterns[0])}. Join them "
            "into one, as in /a+|b+/."
        )
    parts: dict[Hashable, list[Hashable]] = {
        word: [word, *(p for p in patterns if matches(p, word))] for word in words
    }
    for size in range(1, len(patterns) + 1):
        for inside in combinations(patterns, size):
            outside = [pattern for pattern in patterns if pattern not in inside]
            taken = [str(word) for word in words if parts[word][1:] == list(inside)]
            if taken:
                outside.append(re.compile("|".join(map(re.escape, taken))))
            parts[_only(inside, outside)] = list(inside)
    return parts


def _only(inside: Sequence[Pattern], outside: Sequence[Pattern]) -> Pattern:
    """For the tokens that match all patterns `inside`, and none `outside`."""
    if len(inside) == 1 and not outside:
        return inside[0]
    # A pattern that refers to its groups by number must come before any other group.
    *others, last = inside
    tests = [("=", p) for p in others] + [("!", p) for p in outside]
    with_groups = [pattern for pattern in (*inside, *outside) if pattern.groups]
    refers = any(re.search(r"\\[1-9]|\(\?\(", p.pattern) for p in with_groups)
    names = [name for pattern in with_groups for name in pattern.groupindex]
    if (refers and len(with_groups) > 1) or len(set(names)) < len(names):
        raise ValueError(
            f"{' and '.join(map(write_pattern, with_groups))} compete for one place in "
            "rules that are otherwise alike. Give their groups different names."
        )
    ahead = "".join(rf"(?{sign}{_enclosed(pattern)}\Z)" for sign, pattern in tests)
    return re.compile(ahead + _enclosed(last))


def _enclosed(pattern: Pattern) -> str:
    source = _LEADING_FLAGS.sub("", pattern.pattern)
    end_of_comment = "\n" if pattern.flags & re.VERBOSE else ""
    return f"(?{flags_of(pattern)}:{source}{end_of_comment})"


class Separation:
    """`productions` give each tree once, with the total of its probabilities.

    Rules for one token alone are left to a lexicon, which merges them. A feature
    grammar has none.
    """

    def __init__(self, productions: Sequence[Production]) -> None:
        self.given = {(rule.lhs(), rule.rhs()) for rule in productions}
        self.patterns = patterns_among(part for _, rhs in self.given for part in rhs)
        self.sources: defaultdict[Key, list[Key]] = defaultdict(list)
        parts: defaultdict[Production, list[Production]] = defaultdict(list)
        groups = _rival_groups(productions) if self.patterns else []
        for group in groups:
            for terminals, rules in _split(group, _terminal_places(group[0])):
                for rule in rules:
                    parts[rule].append(_with_terminals(rule, terminals))
        self.productions = []
        for rule in productions:
            for part in parts.get(rule, [rule]):
                self.productions.append(part)
                self.sources[part.lhs(), part.rhs()].append((rule.lhs(), rule.rhs()))

    def given_rules(self, lhs: Nonterminal, rhs: tuple[Hashable, ...]) -> list[Key]:
        """Those behind one of `productions`, or behind a symbol over its token."""
        found = list(self.sources.get((lhs, rhs), ()))
        if len(rhs) == 1:
            found += [(lhs, (p,)) for p in self.patterns if matches(p, rhs[0])]
        return [rule for rule in dict.fromkeys(found) if rule in self.given]


def _terminal_places(rule: Production) -> list[int]:
    return [n for n, part in enumerate(rule.rhs()) if not isinstance(part, Nonterminal)]


def _rival_groups(productions: Sequence[Production]) -> Iterator[list[Production]]:
    """Rules that hold a pattern among them, and differ in nothing but terminals."""
    by_names = defaultdict(list)
    for rule in dict.fromkeys(productions):
        if len(rule) > 1 or isinstance(rule.lhs(), FeatDict):
            by_names[tuple(map(_name, _symbols(rule)))].append(rule)
    for alike in by_names.values():
        # Categories with variables may turn out equal in any sentence.
        categories = [s for r in alike for s in _symbols(r) if isinstance(s, FeatDict)]
        is_open = any(category.variables() for category in categories)
        groups = defaultdict(list)
        for rule in alike:
            groups[() if is_open else _symbols(rule)].append(rule)
        for group in groups.values():
            if any(is_pattern(part) for rule in group for part in rule.rhs()):
                yield group


def _symbols(rule: Production) -> tuple[Any, ...]:
    """With None for each terminal."""
    parts = rule.lhs(), *rule.rhs()
    return tuple(part if isinstance(part, Nonterminal) else None for part in parts)


def _name(symbol: Any) -> Any:
    return (symbol.get(TYPE),) if isinstance(symbol, FeatDict) else symbol


def _split(
    rules: list[Production], places: list[int]
) -> Iterator[tuple[dict[int, Hashable], list[Production]]]:
    """New terminals by place, each time with the rules that cover all their tokens."""
    if len(rules) == 1 or not places:
        yield {}, rules
        return
    place, by_terminal = places[0], defaultdict(list)
    for rule in rules:
        by_terminal[rule.rhs()[place]].append(rule)
    for part, terminals in disjoint_parts(by_terminal).items():
        covering = [rule for terminal in terminals for rule in by_terminal[terminal]]
        for later, own in _split(covering, places[1:]):
            yield {place: part} | later, own


def _with_terminals(rule: Production, terminals: dict[int, Hashable]) -> Production:
    rhs = [terminals.get(place, part) for place, part in enumerate(rule.rhs())]
    return with_rhs(rule, rhs)
