"""Tokens to the engine's input: what each word, or tagged word, can be."""

from collections.abc import Callable, Collection, Hashable, Iterable
from copy import copy
from functools import cached_property, partial
from typing import Any

from nltk_cky.engine.binarize import BinaryGrammar
from nltk_cky.engine.earley import EarleyChart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Seeds, Sentence
from nltk_cky.grammar.patterns import patterns_among
from nltk_cky.native.budget import Budget
from nltk_cky.native.limits import Limits
from nltk_cky.parsers.tags import (
    Layer,
    TaggedSentence,
    checked_pairs,
    layers_of,
    tags_of,
)
from nltk_cky.text.places import Word, without_place

Tokens = Iterable[Hashable] | Sentence
Unknown = Hashable | Callable[[Hashable], Hashable]  # "raise", "any" or a terminal


class WordReader:
    def __init__(
        self,
        grammar: BinaryGrammar,
        unknown: Unknown,
        allows_gaps: bool = False,
        is_for_cnf: bool = False,
    ) -> None:
        """If it `allows_gaps`, a word that the grammar does not cover is no error.
        If it `is_for_cnf`, words say what they were taken for, as `restore` needs."""
        if unknown not in ("raise", "any") and not callable(unknown):
            if not isinstance(unknown, Hashable) or unknown not in grammar.lexicon:
                raise ValueError(
                    "unknown takes 'raise', 'any', a terminal of the grammar, or a "
                    f"function from a word to a terminal, and {unknown!r} is none."
                )
            unknown = partial(_stand_in, unknown)
        self.grammar, self.unknown = grammar, unknown
        self.allows_gaps = allows_gaps
        self.notes = is_for_cnf and (grammar.case.is_ignored or unknown != "raise")
        classes = grammar.word_classes if unknown == "any" else ()
        self.unknown_seeds = dict.fromkeys(classes, 1.0)

    def covers(self, words: Tokens) -> bool:
        """Whether these are all words of the grammar itself."""
        return all(word in self.grammar.lexicon for word in words)

    @cached_property
    def needs_cutting(self) -> bool:
        """Whether patterns, or spaces as words, rule out splitting text at spaces."""
        words = self.grammar.lexicon
        has_spaces = any(isinstance(word, str) and word.isspace() for word in words)
        return has_spaces or bool(patterns_among(words))

    def read(self, tokens: Tokens) -> Sentence:
        """A word that the grammar does not cover gets no seeds."""
        if isinstance(tokens, Sentence):
            return tokens
        tokens = _as_tuple(tokens)
        try:
            seeds: list[Any] = list(map(self.grammar.lexicon.get, tokens))
        except TypeError:  # which `seeds_of` explains
            seeds = [None] * len(tokens)
        if not all(seeds):
            seeds = [own or self.seeds_of(n, tokens[n]) for n, own in enumerate(seeds)]
        return Sentence(self.noted(tokens), seeds)

    def noted(self, tokens: tuple[Hashable, ...]) -> tuple[Hashable, ...]:
        return tuple(map(self._noted, tokens)) if self.notes else tokens

    def _noted(self, word: Hashable) -> Hashable:
        terminal, ignores_case = word, self.grammar.case.is_ignored
        if word not in self.grammar.lexicon and self.unknown != "raise":
            terminal = self.unknown(word) if callable(self.unknown) else None
        if not isinstance(word, str) or (terminal is word and not ignores_case):
            return word
        noted = copy(word) if isinstance(word, Word) else Word(word)
        noted.read_as = without_place(terminal), ignores_case
        return noted

    def read_covered(self, tokens: Tokens) -> Sentence:
        """Such a word is an error, unless the sentence comes read already."""
        sentence = self.read(tokens)
        if sentence is not tokens:
            self._require_coverage(sentence, was_string=isinstance(tokens, str))
        return sentence

    def read_tagged(self, pairs: Iterable[tuple[Hashable, Any]]) -> TaggedSentence:
        words, layers = [], []
        for position, (word, given) in enumerate(checked_pairs(_as_tuple(pairs))):
            is_one = isinstance(given, tuple) and self._is_tag(given)
            tags = [given] if is_one else tags_of(given, position, word)
            words.append(word)
            readings = [self._layer(position, word, tag) for tag in tags]
            if len(readings) > 1 and isinstance(word, str):
                readings.sort(
                    key=partial(_place_among, self.grammar.lexicon.get(word, {}))
                )
            layers.append(layers_of(readings))
        tagged = TaggedSentence(self.noted(tuple(words)), layers)
        self._require_coverage(tagged.best, was_string=False)
        return tagged

    def _is_tag(self, symbol: Hashable) -> bool:
        return symbol in self.grammar.state_of_label or symbol in self.grammar.lexicon

    def _layer(self, position: int, word: Hashable, tag: Hashable) -> Layer:
        if tag is None:
            return Layer(self.seeds_of(position, word), {})
        state = self.grammar.state_of_label.get(tag, self.grammar.states.get(tag))
        if state is not None and state in self.grammar.nonterminal_states:
            return Layer({state: 1.0}, {})
        if tag in self.grammar.lexicon:
            seeds = self.grammar.lexicon[tag]
            return Layer(seeds, dict.fromkeys(seeds, tag))
        raise ValueError(
            f"The tag {tag!r} of word {position}, {word!r}, is not in the "
            f"grammar.{did_you_mean(tag, self.grammar.state_of_label)}"
        )

    def seeds_of(self, position: int, word: Hashable) -> Seeds:
        try:
            seeds = self.grammar.lexicon.get(word)
        except TypeError:
            raise TypeError(
                f"Token {position}, {word!r}, is not hashable, so it cannot be a word. "
                "For a list of sentences, use parse_sents."
            ) from None
        if seeds is not None:
            return seeds
        if hasattr(word, "orth_"):
            raise TypeError(
                f"Token {position}, {word}, is spaCy's, and no string. Give the words "
                "as [token.text for token in doc]."
            )
        if callable(self.unknown):
            return self.grammar.lexicon.get(self.unknown(word), {})
        return self.unknown_seeds

    def _require_coverage(self, sentence: Sentence, was_string: bool) -> None:
        if all(sentence.seeds):
            return
        places = [place for place, seeds in enumerate(sentence.seeds) if not seeds]
        word = sentence.tokens[places[0]]
        if self.allows_gaps and not was_string and not is_pair(word):
            return
        missing = ", ".join(repr(sentence.tokens[place]) for place in places)
        if was_string:
            hint = (
                "A string is read as characters. Split it first: text.split(), or "
                "parser.tokenize(text)."
            )
        elif callable(self.unknown):
            hint = (
                f"The unknown= function turned token {places[0]}, {word!r}, into "
                f"{self.unknown(word)!r}, which is not a terminal either."
            )
        elif is_pair(word):
            hint = "For (word, tag) pairs, use tagged_parse."
        else:
            hint = (
                f"The first is token {places[0]}. Add a rule for it, or pass "
                f"unknown='any'.{did_you_mean(word, self.grammar.lexicon)}"
            )
        # The first sentence is NLTK's, which programs may match.
        raise ValueError(
            f"Grammar does not cover some of the input words: {missing!r}. {hint}"
        )


class Continuations:
    """Tells which token can come next. It is quickest while the tokens only grow."""

    def __init__(self, prepared: Callable[[], PreparedGrammar], limits: Limits) -> None:
        self.prepared, self.limits = prepared, limits
        self.columns: EarleyChart | None = None
        self.fed: list[str] = []

    def allow(self, tokens: list[str], following: str) -> bool:
        lexicon = self.prepared().binary.lexicon
        if self.columns is None or self.fed != tokens[: len(self.fed)]:
            self.columns = EarleyChart(self.prepared(), Sentence((), []), self.limits)
            self.fed = []
        for token in tokens[len(self.fed) :]:
            self.columns.feed(lexicon[token], Budget(self.limits))
            self.fed.append(token)
        return self.columns.accepts(lexicon[following])


def _place_among(own: Seeds, tag: Layer) -> int:
    """The word's own tags go in the order of its rules, which that of trees follows."""
    return next((n for n, state in enumerate(own) if state in tag.seeds), len(own))


def _stand_in(terminal: Hashable, word: Hashable) -> Hashable:
    return terminal


def is_pair(token: object) -> bool:
    return isinstance(token, tuple) and len(token) == 2


def did_you_mean(word: Hashable, known: Collection[Hashable]) -> str:
    from nltk_cky.grammar import spelling  # slow to load, and only an error needs it

    return spelling.did_you_mean(word, known)


def _as_tuple(tokens: Iterable[Hashable]) -> tuple[Hashable, ...]:
    if not hasattr(tokens, "__getitem__") and not isinstance(tokens, Iterable):
        raise TypeError(f"Expected a sequence of tokens, not {tokens!r}.")
    return tuple(tokens)
