"""Words that come with a tag, or with several."""

import heapq
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from itertools import count
from typing import Any, NamedTuple

from nltk.featstruct import FeatStruct
from nltk.tree import Tree

from nltk_cky.engine.sentence import Sentence

ScoredTrees = Iterator[tuple[float, Tree]]


class Reading(NamedTuple):
    """One way in which a state covers a word."""

    probability: float
    leaf_tag: Hashable  # a terminal that is shown above the word, or None


# By state, its readings, best first.
Readings = dict[int, list[Reading]]


def checked_pairs(pairs: Iterable[Any]) -> Iterator[tuple[Any, Any]]:
    for position, pair in enumerate(pairs):
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise TypeError(f"Item {position} is not a (word, tag) pair: {pair!r}")
        yield pair[0], pair[1]


def tags_of(given: Any, position: int, word: Hashable) -> list[Any]:
    """From one tag, or a list, tuple or set of them."""
    if isinstance(given, set | frozenset):
        tags = sorted(given, key=repr)  # the same on every run
    else:
        tags = list(given) if isinstance(given, list | tuple) else [given]
    if not tags:
        raise ValueError(
            f"Word {position}, {word!r}, has no tags. To leave them open, give None."
        )
    for tag in tags:
        if isinstance(tag, list | set | dict) and not isinstance(tag, FeatStruct):
            raise TypeError(
                f"Word {position}, {word!r}, takes a tag or a list of tags, and "
                f"{given!r} is neither."
            )
    return tags


class TaggedSentence(NamedTuple):
    """With `N -> 'NN' | 'NNS'`, both tags of a word can lead to one state, in trees
    that differ. A chart has room for only one of such *rivals*. So each *variant* of
    the sentence takes, for each word, the readings of one rank.
    """

    tokens: tuple[Hashable, ...]
    readings: list[Readings]

    def variant(self, ranks: Collection[int] = ()) -> Sentence:
        """That of the best readings has a parse, and the best, if any variant has."""
        seeds: list[dict[int, float]] = [{} for _ in self.tokens]
        leaf_tags = {}
        for position, rank in enumerate(ranks or [0] * len(self.tokens)):
            for state, rivals in self.readings[position].items():
                for probability, leaf_tag in rivals[rank : rank + 1]:
                    seeds[position][state] = probability
                    if leaf_tag is not None:
                        leaf_tags[position, state] = leaf_tag
        return Sentence(self.tokens, seeds, leaf_tags)

    def has_rivals(self) -> bool:
        return any(self.depth(position) > 1 for position in range(len(self.tokens)))

    def depth(self, position: int) -> int:
        return max(map(len, self.readings[position].values()), default=0)

    def all_trees(self, trees_of: Callable[[Sentence], ScoredTrees]) -> Iterator[Tree]:
        """Those of every variant, by falling score.

        No variant beats the one above it, so it is parsed only once that gives a tree.
        """
        agenda: list[tuple[float, int, Tree, ScoredTrees, list[int] | None]] = []
        arrival = count()

        def offer(trees: ScoredTrees, ranks: list[int] | None) -> None:
            if found := next(trees, None):
                score, tree = found
                heapq.heappush(agenda, (-score, next(arrival), tree, trees, ranks))

        offer(trees_of(self.variant()), [0] * len(self.tokens))
        while agenda:
            _, _, tree, trees, ranks = heapq.heappop(agenda)
            yield tree
            offer(trees, None)
            for lower in self.below(ranks or []):
                offer(trees_of(self.variant(lower)), lower)

    def below(self, ranks: list[int]) -> Iterator[list[int]]:
        """Ranks are raised from left to right, so each variant is reached one way."""
        last_raised = max((n for n, rank in enumerate(ranks) if rank), default=0)
        for n in range(last_raised, len(ranks)):
            if ranks[n] + 1 < self.depth(n):
                yield [*ranks[:n], ranks[n] + 1, *ranks[n + 1 :]]
