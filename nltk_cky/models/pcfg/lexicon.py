"""A smoothed lexicon, with word shapes and endings for what it has not seen."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from functools import cached_property

from nltk_cky.models.pcfg.induction import Symbol

# A tag with the mark that its word gives it. It has a symbol for each place.
Family = tuple[str | None, str]

_RARE = 3  # occurrences
_LONGEST_ENDING = 4
# How many observations each broader estimate counts for.
_WIDER_SHAPE = 2.0  # for each tag of the narrower
_SHAPE = 0.4  # a word's own
_SHAPE_OF_CAPITALS = 2.0  # that of its lower-case form
_USUAL_PLACES = 2.0  # of a tag


# A rare word, whether it came first in its sentence, its family, and how often.
_Sighting = tuple[str, bool, Family, int]


def _shape(word: str, is_first: bool, depth: int) -> Hashable:
    """What tells words apart at one depth of ever narrower classes, if anything."""
    if depth == 0:
        return _case(word, is_first), not word.isalpha() and any(map(str.isdigit, word))
    if depth == 1:
        return "-" in word, word.endswith(".")
    size = depth - 1
    return (
        word.lower()[-size:] if size < len(word) and size <= _LONGEST_ENDING else None
    )


def _case(word: str, is_first: bool) -> str:
    if word.isupper():
        return "upper"
    if word[:1].isupper():
        return "first" if is_first else "title"
    return "lower" if word.islower() or any(map(str.isalpha, word)) else "none"


class WordClass:
    """Rare words that look alike. It is divided further when that is first needed."""

    def __init__(
        self, sightings: list[_Sighting], depth: int, wider: dict[Family, float]
    ) -> None:
        self.sightings, self.depth, self.wider = sightings, depth, wider

    @cached_property
    def counts(self) -> dict[Family, int]:
        counts: dict[Family, int] = {}
        for _, _, family, times in self.sightings:
            counts[family] = counts.get(family, 0) + times
        return counts

    @cached_property
    def chances(self) -> dict[Family, float]:
        strength = _WIDER_SHAPE * len(self.counts) if self.wider else 0.0
        return _mix(self.counts, self.wider, strength)

    @cached_property
    def narrower(self) -> dict[Hashable, "WordClass"]:
        parts = defaultdict(list)
        for sighting in self.sightings:
            parts[_shape(sighting[0], sighting[1], self.depth)].append(sighting)
        return {
            shape: WordClass(part, self.depth + 1, self.chances)
            for shape, part in parts.items()
            if shape is not None
        }

    def narrowest_for(self, word: str, is_first: bool) -> "WordClass":
        narrower = self.narrower.get(_shape(word, is_first, self.depth))
        return narrower.narrowest_for(word, is_first) if narrower else self


def _mix(
    counts: dict[Family, int], prior: dict[Family, float], strength: float
) -> dict[Family, float]:
    total = sum(counts.values()) + strength
    mixed = {family: chance * strength / total for family, chance in prior.items()}
    for family, count in counts.items():
        mixed[family] = mixed.get(family, 0.0) + count / total
    return mixed


class Lexicon:
    def __init__(
        self, symbols: Sequence[Symbol], entries: Sequence[tuple[str, int, int, int]]
    ) -> None:
        """An entry is a word, its symbol, its count, and its count as a first word."""
        self.symbols = symbols
        self.by_word: defaultdict[str, dict[int, int]] = defaultdict(dict)
        by_symbol: dict[int, int] = {}
        totals: dict[str, int] = {}
        for word, symbol, count, _ in entries:
            self.by_word[word][symbol] = count
            by_symbol[symbol] = by_symbol.get(symbol, 0) + count
            totals[word] = totals.get(word, 0) + count
        families = [symbol[:2] for symbol in symbols]
        self.members: defaultdict[Family, Counter[int]] = defaultdict(Counter)
        for symbol, count in by_symbol.items():
            self.members[families[symbol]][symbol] = count
        self.sizes = {family: own.total() for family, own in self.members.items()}
        # Rare words stand in for unseen ones.
        rare = max(_RARE, min(totals.values()))
        sightings = []
        for word, symbol, count, first in entries:
            if totals[word] <= rare and first:
                sightings.append((word, True, families[symbol], first))
            if totals[word] <= rare and count > first:
                sightings.append((word, False, families[symbol], count - first))
        self.rare_words = WordClass(sightings, 0, {})

    def families(self, word: str) -> Counter[Family]:
        counts: Counter[Family] = Counter()
        for symbol, count in self.by_word.get(word, {}).items():
            counts[self.symbols[symbol][:2]] += count
        return counts

    def tag_chances(self, word: str, is_first: bool) -> dict[Family, float]:
        """P(family | word)"""
        chances = self.rare_words.narrowest_for(word, is_first).chances
        if word != word.lower() and (is_first or word.isupper()):
            chances = _mix(self.families(word.lower()), chances, _SHAPE_OF_CAPITALS)
        return _mix(self.families(word), chances, _SHAPE)

    def emissions(
        self, word: str, chances: dict[Family, float], floor: float
    ) -> dict[int, float]:
        """P(word | symbol), up to a factor that all the word's symbols share.

        Families less likely than `floor` times the best are left out.
        """
        seen = self.by_word.get(word, {})
        least = floor * max(chances.values())
        found = {}
        for family, chance in chances.items():
            if chance >= least:
                members, size = self.members[family], self.sizes[family]
                total = sum(seen[s] for s in seen if s in members) + _USUAL_PLACES
                for symbol, count in members.items():
                    share = (seen.get(symbol, 0) + _USUAL_PLACES * count / size) / total
                    found[symbol] = chance * share / count
        return found

    def total_emissions(
        self, counts: dict[str, int], is_first: bool, floor: float
    ) -> Counter[int]:
        """By symbol: the sum of these words' `emissions`, each times its count."""
        totals: Counter[int] = Counter()
        # A family treats alike all words that it has not seen, so those are pooled.
        pooled = dict.fromkeys(self.members, 0.0)
        for word, count in counts.items():
            chances = self.tag_chances(word, is_first)
            least, seen = floor * max(chances.values()), self.families(word)
            for family, chance in chances.items():
                if chance >= least and family in seen:
                    totals.update(self.emissions(word, {family: count * chance}, 0.0))
                elif chance >= least:
                    pooled[family] += count * chance
        totals.update(self.unseen_emissions(pooled))
        return totals

    def unseen_emissions(self, chances: dict[Family, float]) -> dict[int, float]:
        """`emissions`, for a word that these families have not seen."""
        return {
            symbol: chance / self.sizes[family]
            for family, chance in chances.items()
            for symbol in self.members[family]
        }
