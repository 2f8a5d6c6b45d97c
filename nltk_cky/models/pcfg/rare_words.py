"""Rare words stand in for unseen ones that look like them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from operator import itemgetter

# A tag with the mark that its word gives it. It has a symbol for each place.
Family = tuple[str | None, str]
Chances = dict[Family, float]
# The shape of a rare word, its family, and how often the two were seen together.
Sighting = tuple[str, Family, int]

_LONGEST_ENDING = 4
# How many observations a class counts for, for each tag of the next narrower one.
_WIDER_SHAPE = 2.0
_WORTH_KEEPING = 10  # sightings, in a class whose chances are remembered


def shape_of(word: str, is_first: bool) -> str:
    """Four letters for its marks, and then its ending backwards.

    So the longer a beginning that two shapes share, the more their words look alike.
    """
    ending = word.lower()[::-1][: min(_LONGEST_ENDING, len(word) - 1)]
    if word.isalpha():
        return f"{_case(word, is_first)}dhs{ending}"
    digit = "D" if any(map(str.isdigit, word)) else "d"
    hyphen = "H" if "-" in word else "h"
    stop = "S" if word.endswith(".") else "s"
    return f"{_case(word, is_first)}{digit}{hyphen}{stop}{ending}"


def _case(word: str, is_first: bool) -> str:
    """Upper, first, title, lower or none."""
    if word.isupper():
        return "u"
    if word[:1].isupper():
        return "f" if is_first else "t"
    return "l" if word.islower() or any(map(str.isalpha, word)) else "n"


class RareWords:
    """A class of words is those whose shapes begin alike."""

    def __init__(self, sightings: list[Sighting]) -> None:
        self.counts = _counts(sightings)
        self.sightings = sorted(sightings, key=itemgetter(0))
        self.shapes = [shape for shape, _, _ in self.sightings]
        self.by_class = {"": mixed(self.counts, {}, 0.0)}

    def chances(self, word: str, is_first: bool) -> Chances:
        """P(family | shape), where each class borrows from the next wider one."""
        shape, chances = shape_of(word, is_first), self.by_class[""]
        for size in 2, *range(4, len(shape) + 1):
            beginning = shape[:size]
            if beginning in self.by_class:
                chances = self.by_class[beginning]
                continue
            sightings = self.sightings_of(beginning)
            if not sightings:
                break
            counts = _counts(sightings)
            chances = mixed(counts, chances, _WIDER_SHAPE * len(counts))
            if len(sightings) >= _WORTH_KEEPING:
                self.by_class[beginning] = chances
        return chances

    def sightings_of(self, beginning: str) -> list[Sighting]:
        first = bisect_left(self.shapes, beginning)
        as_long = itemgetter(slice(len(beginning)))
        return self.sightings[first : bisect_right(self.shapes, beginning, key=as_long)]


def _counts(sightings: Iterable[Sighting]) -> dict[Family, int]:
    counts: dict[Family, int] = {}
    for _, family, times in sightings:
        counts[family] = counts.get(family, 0) + times
    return counts


def mixed(counts: dict[Family, int], prior: Chances, strength: float) -> Chances:
    """The prior counts for `strength` observations."""
    total = sum(counts.values()) + strength
    share = strength / total
    chances = {family: chance * share for family, chance in prior.items()}
    for family, count in counts.items():
        chances[family] = chances.get(family, 0.0) + count / total
    return chances
