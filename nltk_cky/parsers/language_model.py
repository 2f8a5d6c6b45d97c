"""A parser's PCFG, read as a model of which word comes next."""

from collections.abc import Hashable, Iterable
from typing import NoReturn

from nltk_cky.engine.forward.grammar import ForwardGrammar, NoProbability
from nltk_cky.engine.forward.prefix import SentencePrefix
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.grammar.equations import NOTHING
from nltk_cky.native.limits import Limits
from nltk_cky.parsers.words import WordReader
from nltk_cky.results.surprisal import Surprisal, surprisal_of


class LanguageModel:
    """Its states need not be the parser's, so it reads the `words` for itself."""

    def __init__(
        self, prepared: PreparedGrammar, words: WordReader, limits: Limits
    ) -> None:
        prepared.require_weights("The probability of a word")
        prepared = prepared.with_whole_patterns()
        self.limits = limits
        self.lexicon = prepared.binary.lexicon
        unknown = _refuse_unknown if words.unknown == "any" else words.unknown
        self.words = WordReader(prepared.binary, unknown, words.allows_gaps)
        self.grammar = ForwardGrammar(prepared, self.lexicon.values(), limits)

    def prefix(self, tokens: Iterable[Hashable] | Sentence = ()) -> SentencePrefix:
        return SentencePrefix(self.grammar, self.limits, self.words.read(tokens).seeds)

    def surprisal(self, sentence: Sentence) -> Surprisal:
        return surprisal_of(sentence.tokens, self.prefix(sentence).word_logs())

    def next_probabilities(self, prefix: SentencePrefix) -> dict[Hashable, float]:
        """The likeliest first."""
        words, logs = [*self.lexicon, None], prefix.next_logs(self.lexicon.values())
        pairs = zip(words, logs, strict=True)
        possible = [(word, log) for word, log in pairs if log > NOTHING]
        if not possible:
            raise ValueError(
                "Nothing has a probability of coming next: every sentence that begins "
                "with the words so far has probability zero."
            )
        possible.sort(key=lambda pair: pair[1], reverse=True)
        return {word: 2.0**log for word, log in possible}

    def is_probable(self, prefix: SentencePrefix, word: Hashable) -> bool:
        """Whether it comes next with a probability above zero."""
        return prefix.next_logs(self.words.read([word]).seeds)[0] > NOTHING


def _refuse_unknown(word: Hashable) -> NoReturn:
    raise NoProbability(
        f"The grammar lacks {word!r}, and unknown='any' gives it no probability. Add "
        "a rule for it, or give unknown a terminal to stand for it, such as '<unk>'."
    )
