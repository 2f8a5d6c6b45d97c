"""Every way to cut the input into a grammar's words, worked out where it is asked for.

A *place* counts characters in a text, or else tokens. An *arc* is a word between two.
In a text, a word grows by *steps*: a run of letters, say, or a comma.
"""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import count
from typing import Any, NamedTuple, Protocol

from nltk_cky.text.edges import INSIDE_A_RUN, INSIDE_A_WORD
from nltk_cky.text.places import have_places, text_under, token_at
from nltk_cky.text.tokenizer import has_its_spaces, match_size
from nltk_cky.text.vocabulary import Vocabulary

_UNKNOWN_SIZE = 1000  # so that the grammar's own words are preferred


class Arc(NamedTuple):
    word: Any
    start: int
    end: int
    size: int  # what it counts for among the fewest tokens


class Lattice(Protocol):
    def starts(self) -> Iterator[int]:
        """The places worth a search, in order. All before the latest is forgotten."""

    def arcs_after(self, place: int) -> list[Arc]:
        """The words that may come next, after any space."""

    def is_edge(self, place: int) -> bool:
        """Whether a match may begin or end here: not inside a word or a number."""

    def tokens(self, arcs: list[Arc]) -> tuple[Hashable, ...]: ...

    def wording(self, arcs: list[Arc]) -> tuple[str, int, int]:
        """The text, start and end of a match."""


class TokenLattice:
    """One arc after another. It holds only the tokens that a match may still need."""

    def __init__(self, tokens: Iterable[Hashable], spell: Callable[[Any], str]) -> None:
        self.unread, self.spell = iter(tokens), spell
        self.held: dict[int, Hashable] = {}

    def starts(self) -> Iterator[int]:
        for place in count():
            if not self.arcs_after(place):
                return
            yield place
            del self.held[place]

    def arcs_after(self, place: int) -> list[Arc]:
        if place not in self.held:
            try:
                self.held[place] = next(self.unread)
            except StopIteration:
                return []
        return [Arc(self.held[place], place, place + 1, 1)]

    def is_edge(self, place: int) -> bool:
        return True

    def tokens(self, arcs: list[Arc]) -> tuple[Any, ...]:
        return tuple(arc.word for arc in arcs)

    def wording(self, arcs: list[Arc]) -> tuple[str, int, int]:
        tokens = self.tokens(arcs)
        if have_places(tokens):
            return text_under(tokens), tokens[0].start, tokens[-1].end
        return " ".join(map(self.spell, tokens)), arcs[0].start, arcs[-1].end


class TextLattice:
    def __init__(self, text: str, vocabulary: Vocabulary, takes_unknown: bool) -> None:
        """If it `takes_unknown`, a whole word outside the grammar is an arc too."""
        self.text, self.vocabulary = text, vocabulary
        self.takes_unknown = takes_unknown

    def starts(self) -> Iterator[int]:
        vocabulary = self.vocabulary
        openings = vocabulary.every_step if self.takes_unknown else vocabulary.openings
        for chunk in vocabulary.chunk.finditer(self.text):
            for offset in openings(chunk[0]):
                yield chunk.start() + offset

    def is_edge(self, place: int) -> bool:
        is_by_a_space = " " in self.text[place - 1 : place + 1]  # the quick answer
        return is_by_a_space or not INSIDE_A_WORD.match(self.text, place)

    def arcs_after(self, place: int) -> list[Arc]:
        vocabulary = self.vocabulary
        if not vocabulary.keeps_spaces:
            step = vocabulary.step.search(self.text, place)
            return self.arcs_from(*step.span()) if step else []
        # Here a space that only parts words may also be one itself.
        arcs = []
        for step in vocabulary.step.finditer(self.text, place):
            extra = 2 * (step.start() - place)
            for word, start, end, size in self.arcs_from(*step.span()):
                arcs.append(Arc(word, start, end, size + extra))
            if not step[0].isspace() or step[0] in vocabulary.tokenizer.spaces:
                break
        return arcs

    def arcs_from(self, start: int, end: int) -> list[Arc]:
        """The words that begin with this step."""
        text, vocabulary = self.text, self.vocabulary
        arcs, has_leapt = [], False
        while True:
            entry = vocabulary.look_up(text[start:end])
            for word in entry.words:
                if has_its_spaces(word, text, start, end):
                    arcs.append(Arc(word, start, end, 1))
            if entry.match and (vocabulary.keeps_runs or self.is_whole(start, end)):
                arcs.append(Arc(entry.match, start, end, match_size(entry.match)))
            is_spaced = text[end : end + 1].isspace()
            goes_on = entry.goes_on_after_space if is_spaced else entry.goes_on
            if goes_on and entry.is_long and not has_leapt:
                end, has_leapt = self.leap(start, end), True
            step = vocabulary.step.search(text, end) if goes_on else None
            if step is None:
                break
            end = step.end()
        return arcs + self.unknown_word(start) if self.takes_unknown else arcs

    def is_whole(self, start: int, end: int) -> bool:
        """A pattern never takes part of a number, or of a run of letters."""
        return not (
            INSIDE_A_RUN.match(self.text, start) or INSIDE_A_RUN.match(self.text, end)
        )

    def leap(self, start: int, end: int) -> int:
        """To just before the first place where a long token might end, if any.

        Step by step, a quotation that never closes would take quadratic time.
        """
        text, vocabulary = self.text, self.vocabulary

        def piece(end: int) -> str:
            step = vocabulary.step.match(text, end)  # so that no accent is cut off
            return vocabulary.tokenizer.plain(text[start : step.end() if step else end])

        patterns, far = vocabulary.patterns_begun(piece(end)), end
        while far < len(text) and vocabulary.patterns_begun(piece(far)):
            far += far - start
        places = range(end, min(far, len(text)) + 1)
        first = bisect_left(
            places, True, key=lambda place: vocabulary.may_hold(patterns, piece(place))
        )
        return max(places[first] - 1, end) if first < len(places) else len(text)

    def unknown_word(self, start: int) -> list[Arc]:
        if self.text[start].isspace() or not self.is_edge(start):
            return []
        end = next(filter(self.is_edge, count(start + 1)))
        word = self.vocabulary.tokenizer.plain(self.text[start:end])
        return [Arc(word, start, end, _UNKNOWN_SIZE)]

    def tokens(self, arcs: list[Arc]) -> tuple[Hashable, ...]:
        excerpt, offset, _ = self.wording(arcs)
        return tuple([token_at(word, i, j, excerpt, offset) for word, i, j, _ in arcs])

    def wording(self, arcs: list[Arc]) -> tuple[str, int, int]:
        start, end = arcs[0].start, arcs[-1].end
        return self.text[start:end], start, end
