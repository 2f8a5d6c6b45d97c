"""The engine's input."""

from collections.abc import Hashable
from typing import NamedTuple

# What one word can be: the states that cover it, each with its probability.
Seeds = dict[int, float]


class Sentence(NamedTuple):
    tokens: tuple[Hashable, ...]
    seeds: list[Seeds]
    # By position: a tag that matched as a terminal, to be shown above its word.
    leaf_tags: dict[int, Hashable] | None = None
