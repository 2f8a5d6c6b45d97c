"""A treebank PCFG, read as a model of which word comes next."""

from collections import Counter

from nltk_cky.engine.forward.grammar import ForwardGrammar
from nltk_cky.engine.forward.prefix import SentencePrefix
from nltk_cky.engine.sentence import Seeds
from nltk_cky.models.pcfg.model import Model
from nltk_cky.native.collector import collector_paused
from nltk_cky.native.limits import FIXED_LIMITS
from nltk_cky.results.surprisal import Surprisal, surprisal_of
from nltk_cky.text.tokens import as_trained

# Tags less likely than this share of a word's best are left out. It is lower than for
# parsing, which tries again with all tags if later words call for it.
_TAG_FLOOR = 1e-5


class TreebankLanguageModel:
    """Parsing needs P(word | symbol) only up to a factor. Here it must add up to one.

    By Bayes' rule it follows P(symbol | word) times the word's count. A word that was
    never seen counts as seen once. There are taken to be as many such words as there
    are words that were seen once, as in Good-Turing smoothing.
    """

    @collector_paused
    def __init__(self, model: Model) -> None:
        self.lexicon, self.states = model.lexicon, model.states
        self.counts = {w: sum(own.values()) for w, own in self.lexicon.by_word.items()}
        self.totals = self._totals()
        any_word = {self.states[symbol]: 1.0 for symbol in self.totals[True]}
        self.grammar = ForwardGrammar(model.prepared, [any_word], FIXED_LIMITS)

    def surprisal(self, words: list[str]) -> Surprisal:
        seeds = [self.seeds(word, n == 0) for n, word in enumerate(words)]
        logs = SentencePrefix(self.grammar, FIXED_LIMITS, seeds).word_logs()
        return surprisal_of(tuple(words), logs)

    def seeds(self, word: str, is_first: bool) -> Seeds:
        word = as_trained(word, self.lexicon.by_word)
        count, totals = self.counts.get(word, 1), self.totals[is_first]
        chances = self.lexicon.tag_chances(word, is_first)
        emissions = self.lexicon.emissions(word, chances, _TAG_FLOOR)
        return {
            self.states[symbol]: count * emission / totals[symbol]
            for symbol, emission in emissions.items()
            if symbol in totals
        }

    def _totals(self) -> dict[bool, Counter[int]]:
        """What each symbol's emissions add up to, for the first word and for others."""
        lexicon, counts = self.lexicon, self.counts
        unseen = max(list(counts.values()).count(1), 1)
        rare = Counter(lexicon.rare_words.counts)
        guesses = {family: unseen * rare[family] / rare.total() for family in rare}
        # Only a word with capitals is read differently when it comes first.
        lower = {word: count for word, count in counts.items() if word.islower()}
        others = {word: count for word, count in counts.items() if word not in lower}
        shared = lexicon.total_emissions(lower, False, _TAG_FLOOR)
        shared.update(lexicon.unseen_emissions(guesses))
        return {
            is_first: shared + lexicon.total_emissions(others, is_first, _TAG_FLOOR)
            for is_first in (True, False)
        }
