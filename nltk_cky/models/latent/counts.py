"""One latent grammar as its expected counts, which is also how it is saved."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_cky.models.latent.hypergraph import Backbone, Hypergraph
from nltk_cky.models.latent.inside_outside import InsideOutside, Substates
from nltk_cky.models.latent.preferences import Preferences
from nltk_cky.models.latent.rounded import (
    LEAST,
    Rounded,
    Table,
    nonzero,
    packed,
    rounded,
    unpacked,
)
from nltk_cky.models.latent.words import Entry, WordRows

_SMOOTHING = 0.02


class Grammar(NamedTuple):
    rules: Substates
    words: Preferences

    def over(self, graph: Hypergraph, entries: list[Entry]) -> InsideOutside:
        """The graph's words are numbered by their places in `entries`."""
        return InsideOutside(graph, self.rules, self.words.ratios(entries))


class Counts(NamedTuple):
    """Columns are substates, of a rule's parent or of a word's tag."""

    sizes: NDArray  # the number of substates of each symbol
    pairs: NDArray  # for each row of `rules`: the rule, and its children's substates
    rules: Table
    words: Table

    def grammar(self, backbone: Backbone, rows: WordRows) -> Grammar:
        """Each substate's rules are smoothed toward the mean of its symbol's."""
        words = rows.preferences(self.words, self.sizes)
        weights = np.zeros(self.rules.shape, np.float32)
        for parent, part in self.by_parent(backbone):
            size = self.sizes[parent]
            counts = self.rules[part, :size]
            own = counts * ((1 - _SMOOTHING) / (counts.sum(0) + 1e-20))
            mean = np.einsum("ij->i", own) * (_SMOOTHING / (1 - _SMOOTHING) / size)
            np.add(own, mean[:, None], out=weights[part, :size])
        return Grammar(Substates(backbone, self.sizes, self.pairs, weights), words)

    def by_rule(self) -> NDArray:
        """The counts of the backbone's rules."""
        return np.bincount(self.pairs[:, 0], self.by_pair())

    def by_pair(self) -> NDArray:
        pairs, _, counts = nonzero(self.rules)
        return np.bincount(pairs, counts, len(self.pairs))

    def by_parent(self, backbone: Backbone) -> list[tuple[Any, slice]]:
        """The rows of each symbol's rules, which are in the order of their parents."""
        parents = np.array(backbone.parent.tolist())[self.pairs[:, 0]]
        ends = np.searchsorted(parents, np.arange(backbone.size + 1))
        return [(s, slice(*ends[s : s + 2])) for s in np.flatnonzero(np.diff(ends))]

    def without_rare_pairs(self, least: float) -> "Counts":
        """Each rule keeps its commonest, and so stays possible."""
        largest = self.rules.max(1)
        firsts = np.flatnonzero(np.diff(self.pairs[:, 0], prepend=-1))
        best = np.maximum.reduceat(largest, firsts)[self.pairs[:, 0]]
        kept = largest >= np.minimum(best, least)
        return self._replace(pairs=self.pairs[kept], rules=self.rules[kept])

    def without_minor_pairs(self, share: float) -> "Counts":
        """Those below this share of their rule's mean, as a saved model is opened."""
        totals, rules = self.by_pair(), self.pairs[:, 0]
        means = np.bincount(rules, totals)[rules] / np.bincount(rules)[rules]
        kept = totals >= share * means
        codes = self.rules.codes[kept]
        return self._replace(pairs=self.pairs[kept], rules=Rounded(codes))

    def to_json(self) -> dict[str, Any]:
        kept = self.without_rare_pairs(LEAST)
        return {
            "sizes": kept.sizes.tolist(),
            "pairs by rule": np.bincount(kept.pairs[:, 0]).tolist(),
            "pairs": packed(kept.pairs[:, 1:].T),
            "rules": packed(rounded(kept.rules)),
            "words": packed(rounded(kept.words)),
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Counts":
        sizes, by_rule = np.array(data["sizes"]), data["pairs by rule"]
        if sizes.min() < 1:
            raise ValueError("a symbol has no substates")
        numbers = np.repeat(np.arange(len(by_rule)), by_rule)
        pairs = np.column_stack([numbers, *unpacked(data["pairs"]).reshape(2, -1)])
        rules = Rounded(unpacked(data["rules"]).reshape(-1, stride_for(sizes)))
        words = Rounded(unpacked(data["words"]).reshape(-1, stride_for(sizes)))
        return cls(sizes, pairs, rules, words)


def stride_for(sizes: NDArray) -> int:
    return -(-int(sizes.max()) // 8) * 8
