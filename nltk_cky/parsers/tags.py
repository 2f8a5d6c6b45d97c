"""Words that come with a tag, or with several."""

import heapq
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import count
from typing import Any, NamedTuple

from nltk.featstruct import FeatStruct
from nltk.tree import Tree

from nltk_cky.engine.sentence import Seeds, Sentence

ScoredTrees = Iterator[tuple[float, Tree]]


class Layer(NamedTuple):
    """Readings of one word, at most one for each state."""

    seeds: Seeds
    leaf_tags: dict[int, Hashable]  # by seed: a terminal to show above the word


def checked_pairs(pairs: Iterable[Any]) -> Iterator[tuple[Any, Any]]:
    for position, pair in enumerate(pairs):
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise TypeError(f"Item {position} is not a (word, tag) pair: {pair!r}")
        yield pair[0], pair[1]


def tags_of(given: Any, position: int, word: Hashable) -> list[Any]:
    """From one tag, or a list, tuple or set of them."""
    if isinstance(given, str) or given is None:
        return [given]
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


def layers_of(tags: list[Layer]) -> list[Layer]:
    """The readings of a word's tags, each once. A state's best is in the first layer,
    its second best in the next, and so on."""
    if len(tags) == 1:
        return tags
    best: dict[tuple[int, Hashable], float] = {}
    for seeds, leaf_tags in tags:
        for state, probability in seeds.items():
            reading = state, leaf_tags.get(state)
            best[reading] = max(best.get(reading, 0.0), probability)
    layers = [Layer({}, {})]
    for state, leaf_tag in sorted(best, key=best.__getitem__, reverse=True):
        if state in layers[-1].seeds:
            layers.append(Layer({}, {}))
        layer = next(layer for layer in layers if state not in layer.seeds)
        layer.seeds[state] = best[state, leaf_tag]
        if leaf_tag is not None:
            layer.leaf_tags[state] = leaf_tag
    return layers


class TaggedSentence:
    """With `N -> 'NN' | 'NNS'`, both tags of a word can lead to one state, in trees
    that differ. A chart has room for only one of such *rivals*. So each *variant* of
    the sentence takes one layer of each word.
    """

    def __init__(self, tokens: tuple[Hashable, ...], layers: list[list[Layer]]) -> None:
        self.tokens, self.layers = tokens, layers
        # If any variant has a parse, this one has, and it has the most probable.
        self.best = self.variant([0] * len(tokens))

    def variant(self, ranks: list[int]) -> Sentence:
        chosen = [layers[rank] for layers, rank in zip(self.layers, ranks, strict=True)]
        leaf_tags = {
            (position, state): tag
            for position, layer in enumerate(chosen)
            for state, tag in layer.leaf_tags.items()
        }
        return Sentence(self.tokens, [layer.seeds for layer in chosen], leaf_tags)

    def has_rivals(self) -> bool:
        return any(len(layers) > 1 for layers in self.layers)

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

        offer(trees_of(self.best), [0] * len(self.tokens))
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
            if ranks[n] + 1 < len(self.layers[n]):
                yield [*ranks[:n], ranks[n] + 1, *ranks[n + 1 :]]
