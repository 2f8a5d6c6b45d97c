"""Which features can stay out of the chart, to be computed when a tree is built.

A feature that builds values, as `SEM` does, would make every phrase a category of its
own. It is left out if it can never change which trees there are.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import combinations
from typing import Any

from nltk.featstruct import TYPE, FeatDict, FeatStruct, Feature
from nltk.sem.logic import Variable

from nltk_cky.features.records import survey
from nltk_cky.features.rules import Rule, Rules
from nltk_cky.features.terms import variables_of

_Path = tuple[Any, ...]


def sort_features(rules: Rules) -> tuple[frozenset[Any], frozenset[Any]]:
    """The outermost features to leave out, and those whose values are not plain."""
    every = [*rules.rules, rules.root]
    nested, rich = survey([rule.lhs for rule in every])
    rich |= survey([s for rule in every for s in rule.categories()])[1]
    analysis, left_out = _Analysis(every), set()
    for name in nested | rich:
        if analysis.accepts_anything(name) and (name in rich or analysis.builds(name)):
            group = analysis.fed_by(name)
            if all(map(analysis.is_harmless, group)):
                left_out |= group
    return frozenset(left_out), frozenset(rich)


class _Analysis:
    def __init__(self, rules: list[Rule]) -> None:
        self.rules = rules
        self.phrasal = [rule for rule in rules if rule.categories()]

    def patterns(self, name: Any) -> Iterator[tuple[Rule, _Path, Any]]:
        """The feature's values on right sides, and all values inside those."""
        for rule in self.phrasal:
            pending: list[tuple[_Path, Any]]
            pending = [((name,), s[name]) for s in rule.categories() if name in s]
            seen = set()
            for path, value in pending:
                is_new = id(value) not in seen or isinstance(value, Variable)
                yield rule, path, value if is_new else None
                if is_new and isinstance(value, FeatDict):
                    seen.add(id(value))
                    pending += [((*path, key), inner) for key, inner in value.items()]

    def accepts_anything(self, name: Any) -> bool:
        """Whether right sides only take its value apart, and ask nothing of it."""
        return all(
            isinstance(value, Variable | FeatDict) and not isinstance(path[-1], Feature)
            for _, path, value in self.patterns(name)
        ) and not isinstance(name, Feature)

    def builds(self, name: Any) -> bool:
        values = (rule.lhs.get(name) for rule in self.phrasal)
        return any(isinstance(v, FeatStruct) and v.variables() for v in values)

    def fed_by(self, name: Any) -> set[Any]:
        """The feature, and all that any rule computes from it."""
        group = [name]
        for source in group:
            for rule, _, value in self.patterns(source):
                if type(value) is not Variable:
                    continue
                for target, built in rule.lhs.items():
                    if target not in group and value in variables_of([built]):
                        group.append(target)
        return set(group)

    def is_harmless(self, name: Any) -> bool:
        return (
            self.accepts_anything(name)
            and self.is_never_compared(name)
            and self.has_one_shape(name)
            and name not in self.telling_twins_apart
        )

    def is_never_compared(self, name: Any) -> bool:
        return all(
            _uses(rule)[value] == 1
            for rule, _, value in self.patterns(name)
            if isinstance(value, Variable)
        )

    def has_one_shape(self, name: Any) -> bool:
        """Where a right side opens a structure, no left side has anything else."""
        opened, passed_on = set(), set()
        for rule, path, value in self.patterns(name):
            if isinstance(value, FeatDict):
                opened.add(path)
            else:
                passed_on.add((rule, path, value))
        shortest_first = sorted(opened, key=len)  # no path is followed into a list
        for rule in self.rules:
            for path in filter(rule.lhs.__contains__, shortest_first):
                value = rule.lhs[path]
                if isinstance(value, Variable):
                    if (rule, path, value) not in passed_on:
                        return False
                elif not _is_bare(value) or _is_reentrant(rule.lhs):
                    return False
        return True

    @cached_property
    def telling_twins_apart(self) -> set[Any]:
        """Two rules give one tree where their bindings make them equal, so the
        features in which they differ must be known in the chart."""
        by_shape, names = defaultdict(list), set()
        for rule in self.phrasal[:-1]:  # the last is the root
            by_shape[rule.shape()].append([rule.lhs, *rule.categories()])
        for group in by_shape.values():
            for first, second in combinations(group, 2):
                pairs = list(zip(first, second, strict=True))
                if all(_may_become_equal(*pair) for pair in pairs):
                    names |= {f for a, b in pairs for f in a if a[f] != b[f]}
        return names - {TYPE}


def _uses(rule: Rule) -> Counter[Variable]:
    """How often each variable stands on the right side."""
    return Counter(
        variable
        for symbol in rule.categories()
        for part in symbol.walk()
        for value in _values_in(part)
        if not isinstance(value, FeatStruct)
        for variable in variables_of([value])
    )


def _values_in(structure: FeatStruct) -> Iterable[Any]:
    return structure.values() if isinstance(structure, FeatDict) else structure


def _is_bare(value: Any) -> bool:
    """A structure that has no feature with a default, such as a slash."""
    return isinstance(value, FeatDict) and all(
        getattr(name, "default", None) is None for name in value
    )


def _is_reentrant(symbol: FeatDict) -> bool:
    parts = list(symbol.walk())
    values = (value for part in parts for value in _values_in(part))
    return sum(isinstance(value, FeatStruct) for value in values) >= len(parts)


def _may_become_equal(first: FeatDict, second: FeatDict) -> bool:
    return all(
        value == second[name] or variables_of([value, second[name]])
        for name, value in first.items()
    )
