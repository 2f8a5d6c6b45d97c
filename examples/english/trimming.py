"""Leaving out of a latent model what costs more room and time than it is worth."""

from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_cky.models import TreebankParser
from nltk_cky.models.latent.counts import Counts
from nltk_cky.models.latent.words import WordRows
from nltk_cky.models.pcfg.parser import model_of

# Occurrences.
_LEAST_OF_A_WORD = 3
_LEAST_OF_A_RULE = 3
# Expected counts, of a substate.
_LEAST_WITH_A_WORD = 0.5
_LEAST_WITH_A_RULE = 2.0


def trimmed(parser: TreebankParser) -> TreebankParser:
    data = model_of(parser).data
    latent, symbols = data["latent"], len(data["symbols"])
    words = _without_rare_words(data["words"], symbols)
    words.sort(key=_by_tag_and_word)  # which compresses best
    word_rows = _rows_of(words, data["words"], symbols)
    is_kept = _are_common(latent["rules"], Counts.from_json(latent["fine"][0]))
    smaller = {
        "rules": [latent["rules"][number] for number in np.flatnonzero(is_kept)],
        "coarse": [_trimmed(each, word_rows, is_kept) for each in latent["coarse"]],
        "fine": [_trimmed(each, word_rows, is_kept) for each in latent["fine"]],
        "minor pair": 0,  # so that loading drops no more
    }
    return TreebankParser(data | {"words": words, "latent": smaller})


def _by_tag_and_word(entry: list[Any]) -> tuple[int, str, int]:
    word, tag, count, _ = entry
    return tag, word.lower(), -count


def _without_rare_words(entries: list[Any], symbols: int) -> list[Any]:
    """Their shapes tell nearly as much. Each tag keeps its commonest word."""
    of_word: Counter[str] = Counter()
    most_of_tag = [0] * symbols
    for word, tag, count, _ in entries:
        of_word[word.lower()] += count
        most_of_tag[tag] = max(most_of_tag[tag], count)
    return [
        [word, tag, count, as_first]
        for word, tag, count, as_first in entries
        if of_word[word.lower()] >= _LEAST_OF_A_WORD or count == most_of_tag[tag]
    ]


def _rows_of(kept: list[Any], entries: list[Any], symbols: int) -> list[int]:
    """Where the kept words are in the tables, in the order that they will now have."""
    rows = WordRows(entries, symbols).of_word
    return list(dict.fromkeys(rows[tag][word.lower()] for word, tag, _, _ in kept))


def _are_common(rules: list[Any], counts: Counts) -> NDArray:
    """Most rules are rare, and many of those are mistakes. Each slows every parse.

    Each phrase keeps its commonest rule.
    """
    uses, parents = np.rint(counts.by_rule()), [parent for parent, *_ in rules]
    most_of_parent = np.zeros(len(counts.sizes))
    np.maximum.at(most_of_parent, parents, uses)
    return uses >= np.minimum(_LEAST_OF_A_RULE, most_of_parent[parents])


def _trimmed(
    saved: dict[str, Any], word_rows: list[int], is_kept: NDArray
) -> dict[str, Any]:
    """One grammar, with only these words and the rules that are kept."""
    whole = Counts.from_json(saved)
    rule_rows = np.flatnonzero(is_kept[whole.pairs[:, 0]])
    pairs = whole.pairs[rule_rows]
    new_numbers = np.cumsum(is_kept) - 1
    pairs[:, 0] = new_numbers[pairs[:, 0]]
    rules = _without_small(whole.rules[rule_rows], _LEAST_WITH_A_RULE)
    words = _without_small(whole.words[word_rows], _LEAST_WITH_A_WORD)
    counts = Counts(whole.sizes, pairs, rules, words)
    return counts.without_rare_pairs(_LEAST_WITH_A_RULE).to_json()


def _without_small(counts: NDArray, least: float) -> NDArray:
    """Each row keeps its largest."""
    return counts * (counts >= np.minimum(least, counts.max(1, keepdims=True)))
