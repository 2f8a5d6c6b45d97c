"""A smoothed lexicon, with word shapes and endings for what it has not seen."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property

from nltk_cky.models.pcfg.induction import Symbol
from nltk_cky.models.pcfg.rare_words import Family, RareWords, mixed, shape_of
from nltk_cky.native.collector import collector_paused

_RARE = 3  # occurrences
# How many observations each broader estimate counts for.
_SHAPE = 0.4  # a word's own
_SHAPE_OF_CAPITALS = 2.0  # that of its lower-case form
_USUAL_PLACES = 2.0  # of a tag


class Lexicon:
    def __init__(
        self, symbols: Sequence[Symbol], entries: Sequence[tuple[str, int, int, int]]
    ) -> None:
        """An entry is a word, its symbol, its count, and its count as a first word."""
        self.symbols, self.entries = symbols, entries
        self.by_word: defaultdict[str, dict[int, int]] = defaultdict(dict)
        by_symbol: dict[int, int] = {}
        for word, symbol, count, _ in entries:
            self.by_word[word][symbol] = count
            by_symbol[symbol] = by_symbol.get(symbol, 0) + count
        self.members: defaultdict[Family, Counter[int]] = defaultdict(Counter)
        for symbol, count in by_symbol.items():
            self.members[symbols[symbol][:2]][symbol] = count
        self.sizes = {family: own.total() for family, own in self.members.items()}

    @cached_property
    @collector_paused
    def rare_words(self) -> RareWords:
        totals = {word: sum(own.values()) for word, own in self.by_word.items()}
        rare = max(_RARE, min(totals.values()))
        families = [symbol[:2] for symbol in self.symbols]
        sightings = []
        for word, symbol, count, first in self.entries:
            if totals[word] <= rare and first:
                sightings.append((shape_of(word, True), families[symbol], first))
            if totals[word] <= rare and count > first:
                later = count - first
                sightings.append((shape_of(word, False), families[symbol], later))
        return RareWords(sightings)

    def families(self, word: str) -> Counter[Family]:
        counts: Counter[Family] = Counter()
        for symbol, count in self.by_word.get(word, {}).items():
            counts[self.symbols[symbol][:2]] += count
        return counts

    def tag_chances(self, word: str, is_first: bool) -> dict[Family, float]:
        """P(family | word)"""
        chances = self.rare_words.chances(word, is_first)
        if word != word.lower() and (is_first or word.isupper()):
            chances = mixed(self.families(word.lower()), chances, _SHAPE_OF_CAPITALS)
        return mixed(self.families(word), chances, _SHAPE)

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
