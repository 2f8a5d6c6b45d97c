"""`parser.find`: Earley's algorithm proposes stretches, and the parser parses them."""

import io
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

from nltk.tree import Tree

from nltk_cky.engine.beginnings import States
from nltk_cky.engine.dead_ends import DeadEnds
from nltk_cky.engine.sentence import Seeds, Sentence
from nltk_cky.engine.stretches import Recognizer
from nltk_cky.grammar.labels import leaf
from nltk_cky.native.iterators import KeepsRaising
from nltk_cky.parsers.words import WordReader, is_pair
from nltk_cky.results.matches import Matches, Source
from nltk_cky.results.phrases import Phrase
from nltk_cky.text.lattice import Arc, Lattice, TextLattice, TokenLattice
from nltk_cky.text.places import without_place
from nltk_cky.text.vocabulary import Vocabulary

if TYPE_CHECKING:
    from nltk_cky.parsers.grammar_parser import GrammarParser

_MOST_WORDS, _MOST_DERIVATIONS = 50_000, 2_000  # that are remembered
_LONGEST_REMEMBERED = 50  # in tokens


class _Word(NamedTuple):
    seeds: Seeds
    plain_seeds: States  # in the grammar without its features
    kind: Hashable  # the same for words with the same seeds


class Finder:
    """Threads can share it: its caches hold only what any of them would compute."""

    def __init__(self, parser: "GrammarParser") -> None:
        self.parser = parser
        # Without its features, a grammar may accept more than the parser does.
        plain = parser._without_features()
        self.plain_words = WordReader(plain.binary, parser._words.unknown)
        self.known_words: dict[Hashable, _Word] = {}
        self.derivations: dict[tuple[Hashable, ...], list[list[Any]]] = {}
        self.recognizer = Recognizer(plain, parser._limits, self.plain_seeds)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.parser._tokenizer, self.can_come_first)

    def find(self, source: Source) -> Iterator[Phrase]:
        if isinstance(source, bytes | io.IOBase) or not isinstance(source, Iterable):
            raise TypeError(
                f"find takes a string or tokens, not {type(source).__name__}. For a "
                "file, read its text first."
            )
        if isinstance(source, Iterator):  # which cannot be read again, to be shown
            return KeepsRaising(self.phrases(source))
        return Matches(source, self.phrases)

    def phrases(self, source: Source) -> Iterator[Phrase]:
        lattice, dead_ends, done = self.lattice_of(source), DeadEnds(), 0
        for start in lattice.starts():
            if start < done:
                continue
            for arcs in self.recognizer.stretches(lattice, start, dead_ends):
                tokens = lattice.tokens(arcs)
                if (tree := self.first_tree(arcs, tokens)) is not None:
                    done = arcs[-1].end
                    yield Phrase(tree.label(), tree, *lattice.wording(arcs))
                    break

    def lattice_of(self, source: Source) -> Lattice:
        if not isinstance(source, str):
            return TokenLattice(source, leaf)
        return TextLattice(source, self.vocabulary, self.plain_words.unknown != "raise")

    def first_tree(self, arcs: list[Arc], tokens: tuple[Hashable, ...]) -> Tree | None:
        """Words with equal seeds have equal derivations, so one parse serves all."""
        seeds, _, kinds = zip(*map(self.look_up, arcs), strict=True)
        parser = self.parser
        sentence = Sentence(parser._words.noted(tokens), list(seeds))
        packed = self.derivations.get(kinds)
        if packed is None:
            packed = list(islice(parser._pack(sentence), 1))
            if len(self.derivations) > _MOST_DERIVATIONS:
                self.derivations.clear()
            if len(kinds) <= _LONGEST_REMEMBERED:
                self.derivations[kinds] = packed
        return next(parser._unpack(sentence, packed, parser._tree_class), None)

    def can_come_first(self, word: str) -> bool:
        beginnings = self.recognizer.beginnings
        seeds = frozenset(self.plain_words.seeds_of(0, word))
        return beginnings.after(beginnings.empty, seeds) is not None

    def plain_seeds(self, arc: Arc) -> States:
        return self.look_up(arc).plain_seeds

    def look_up(self, arc: Arc) -> _Word:
        try:
            return self.known_words[arc.word]
        except (KeyError, TypeError):  # an unhashable token, which `learn` reports
            return self.learn(arc.start, arc.word)

    def learn(self, place: int, word: Hashable) -> _Word:
        seeds = self.parser._words.seeds_of(place, word)
        if not seeds and is_pair(word):
            raise TypeError(
                f"Token {place}, {word!r}, is no word. find takes words without their "
                "tags."
            )
        if len(self.known_words) > _MOST_WORDS:
            self.known_words.clear()
        plain_seeds = frozenset(self.plain_words.seeds_of(place, word))
        known = _Word(seeds, plain_seeds, frozenset(seeds.items()))
        self.known_words[without_place(word)] = known
        return known
