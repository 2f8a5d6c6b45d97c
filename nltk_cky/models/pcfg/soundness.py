"""Checks a saved model as it loads, so that a fault does not wait for a sentence."""

from collections.abc import Sequence
from typing import Any


def require_sound(data: dict[str, Any]) -> None:
    labels = [symbol[0] for symbol in data["symbols"]]
    if not all(label is None or isinstance(label, str) for label in labels):
        raise ValueError("a symbol's label is not text")
    rules, words = data["rules"], data["words"]
    require_counts([rule[0] for rule in rules], "a rule")
    require_counts([count for _, _, count, _ in words], "a word")
    in_rules = [symbol for rule in rules for symbol in rule[1:]]
    tags = [tag for _, tag, _, _ in words]
    latent_rules = data["latent"]["rules"] if "latent" in data else []
    in_chains = [symbol for *_, between in latent_rules for symbol in between]
    if not set(in_rules + tags + in_chains) <= set(range(len(labels))):
        raise ValueError("a rule or a word has a symbol that is not listed")
    if len(set(in_rules)) < len(labels):
        raise ValueError("a symbol is in no rule")
    if min(map(len, rules)) < 3 or all(rule[1] != 0 for rule in rules):
        raise ValueError("a rule has no right side, or there is none for the root")
    for word, tag, count, count_as_first in words:
        if labels[tag] is None or not 0 <= count_as_first <= count:
            raise ValueError(f"the entry for {word!r} has no tag, or impossible counts")


def require_counts(counts: Sequence[float], owner: str) -> None:
    if not counts or not all(0 < count < 2**53 for count in counts):
        raise ValueError(f"{owner} has a count that is missing or not positive")
