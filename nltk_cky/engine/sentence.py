"""The engine's input."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from nltk_cky.grammar.case import Case
from nltk_cky.grammar.patterns import patterns_among

# What one word can be: the states that cover it, each with its probability.
Seeds = dict[int, float]


class Sentence(NamedTuple):
    tokens: tuple[Hashable, ...]
    seeds: list[Seeds]
    # By position and seed: a tag that matched as a terminal, to show above its word.
    leaf_tags: dict[tuple[int, int], Hashable] | None = None


class OpenLexicon(dict[Hashable, Seeds]):
    """A lexicon in which a token also has the seeds of each pattern that it matches,
    and perhaps those of its spelling in another case.

    Its items are still the grammar's own words and patterns.
    """

    def __init__(
        self, entries: dict[Hashable, Seeds], weighted: bool, case: Case
    ) -> None:
        super().__init__(entries)
        self.weighted, self.case = weighted, case
        self.by_pattern = [(p, entries[p]) for p in patterns_among(entries)]

    def get(self, token: Hashable, default: Any = None) -> Any:
        token = self.case.spelling(token)
        seeds = dict(super().get(token, {}))
        for pattern, own in self.by_pattern:
            if isinstance(token, str) and self.case.matches(pattern, token):
                for state, probability in own.items():
                    total = seeds.get(state, 0.0) + probability
                    seeds[state] = total if self.weighted else 1.0
        return seeds or default

    def __getitem__(self, token: Hashable) -> Seeds:
        return self.get(token) or super().__getitem__(token)

    def __contains__(self, token: object) -> bool:
        return self.get(token) is not None
