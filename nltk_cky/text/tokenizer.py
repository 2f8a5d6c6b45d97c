"""Cutting text into a grammar's own words."""

import heapq
import re
import unicodedata
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from functools import lru_cache
from itertools import chain, islice, pairwise
from typing import Any, NamedTuple

from nltk_cky.text.case import caseless, folded
from nltk_cky.text.places import align, token_at

_MOST_CUTS = 32  # tried for one that parses
_MOST_STEPS = 20_000  # of the search that the grammar guides, beyond one a character
_LONGEST_MATCH = 100  # of a pattern, in words and marks
# Scripts that put no space between words: Thai, Lao, Tibetan, Burmese, Khmer, CJK.
UNSPACED = re.compile(
    "[\u0e00-\u109f\u1780-\u17ff\u2e80-\u9fff\uf900-\ufaff\uff66-\uff9f"
    "\U00020000-\U0003ffff]"
)
# Endings that are split from their word in English treebanks.
_CLITIC = re.compile(r"n['’]t\b", re.IGNORECASE)

_WORD = re.compile(r"\w{1,40}")
# What a pattern takes whole: a number, a run of letters, or any other character.
_UNIT = re.compile(rf"\d+|(?:(?!{UNSPACED.pattern})[^\W\d_])+|.", re.S)

_Cost = tuple[int, int]  # characters that no word covers, then tokens


class _Piece(NamedTuple):
    token: str
    end: int  # after any space that follows
    uncovered: int  # its length, unless it is a word of the grammar
    size: int = 1  # what it counts for among the fewest tokens


# Whether some sentence goes on from these tokens with that one.
Follows = Callable[[list[str], str], bool]


def _in_word(character: str) -> bool:
    return unicodedata.category(character)[0] in "LMN"


class Tokenizer:
    def __init__(
        self,
        words: Collection[Hashable],
        classes: Collection[re.Pattern[str]] = (),
        patterns: Collection[re.Pattern[str]] = (),
        ignore_case: bool = False,
    ) -> None:
        """`classes` match one character. The other `patterns` never split a word."""
        self.ignores_case = ignore_case
        self.classes = list(map(caseless, classes)) if ignore_case else classes
        self.patterns = list(map(caseless, patterns)) if ignore_case else patterns
        strings = [word for word in words if isinstance(word, str)]
        self.spaces = {c for word in strings if word.isspace() for c in word}
        self.keeps_spaces = bool(self.spaces) or any(map(self.in_a_class, " \t\n"))
        self.spellings: dict[str, list[str]] = {}
        for word in strings:
            if plain := self.plain(word):
                self.spellings.setdefault(self.key(plain), []).append(word)
        self.lengths = sorted(set(map(len, self.spellings)), reverse=True)
        if ignore_case:  # `ß` is shorter than its key, `ss`
            self.lengths = list(range(max(self.lengths, default=0), 0, -1))
        # Where most words are single letters, `aabb` is four of them. A grammar of
        # English may know the letters too, but an unknown word must stay unknown.
        lettered = [word for word in self.spellings if word.isalpha()]
        self.by_letters = 2 * sum(len(word) == 1 for word in lettered) >= len(lettered)
        self.by_letters |= self.keeps_spaces or any(map(self.in_a_class, "aAαя"))

    def plain(self, text: str) -> str:
        if text.isascii() and text.isalnum():
            return text
        composed = unicodedata.normalize("NFC", text)
        return composed if self.keeps_spaces else " ".join(composed.split())

    def key(self, plain: str) -> str:
        return folded(plain) if self.ignores_case else plain

    def tried_as(self, plain: str) -> Collection[str]:
        """The spellings in which a pattern may match a piece of `plain` text."""
        return {plain, folded(plain)} if self.ignores_case else (plain,)

    def words_spelt(self, plain: str) -> list[str]:
        """The grammar's words for a piece of `plain` text, in the text's own case."""
        words = self.spellings.get(self.key(plain), [])
        if not self.ignores_case or not words:
            return words
        if self.keeps_spaces:
            return [plain]
        # A word keeps the grammar's spaces, by which the lexicon knows it.
        return [_with_letters_of(plain, word) for word in words]

    def in_a_class(self, character: str) -> bool:
        return any(members.fullmatch(character) for members in self.classes)

    def in_a_pattern(self, token: str) -> bool:
        spellings = self.tried_as(token)
        return any(p.fullmatch(own) for own in spellings for p in self.patterns)

    def covers(self, token: str) -> bool:
        is_word = self.key(self.plain(token)) in self.spellings
        return is_word or self.in_a_class(token) or self.in_a_pattern(token)

    def cut(
        self, text: str, parses: Callable[[list[str]], bool], follows: Follows
    ) -> list[str]:
        """The fewest words that cover the most text, if possible ones that parse."""
        if not isinstance(text, str):
            raise TypeError(f"tokenize takes a string, not {type(text).__name__}.")
        words = self.best_cut(self.plain(text), parses, follows)
        outline = _outline if self.keeps_spaces else _outline_without_spaces
        places = zip(words, align(words, text, outline), strict=True)
        return [token_at(word, start, end, text) for word, (start, end) in places]

    def best_cut(
        self, text: str, parses: Callable[[list[str]], bool], follows: Follows
    ) -> list[str]:
        pieces = self.pieces(text, self.by_letters)
        cuts = list(islice(_cuts(pieces, len(text)), _MOST_CUTS))
        if " " not in text and not self.by_letters:
            finer = _cuts(self.pieces(text, anywhere=True), len(text))
            cuts += [
                cut
                for cut in islice(finer, _MOST_CUTS)
                if cut not in cuts and not any(map(_is_letter, cut))
            ]
        covered: Iterable[list[str]] = [c for c in cuts if all(map(self.covers, c))]
        has_many_cuts = self.keeps_spaces or self.classes or self.patterns
        if has_many_cuts and len(cuts) >= _MOST_CUTS:
            covered = chain(covered, _guided_cuts(pieces, len(text), follows))
        return cuts[0] if len(cuts) == 1 else next(filter(parses, covered), cuts[0])

    def pieces(self, text: str, anywhere: bool) -> dict[int, list[_Piece]]:
        """By start, the tokens that may begin there, longest first."""
        allowed = {k for k in range(len(text) + 1) if _may_cut(text, k, anywhere)}
        matches = self.matches(text) if self.patterns else {}
        for start, own in matches.items():  # a pattern may part `12` from `kg`
            allowed.update([start], (piece.end for piece in own))
        found = {}
        for start, after in pairwise(sorted(allowed)):
            if text[start] == " " and not self.keeps_spaces:
                continue
            options = [
                _Piece(word, start + length, 0)
                for length in self.lengths
                if start + length in allowed
                for word in self.words_spelt(text[start : start + length])
                if has_its_spaces(word, text, start, start + length)
            ]
            known = {piece.token for piece in options}
            options += [p for p in matches.get(start, ()) if p.token not in known]
            # An unknown number stays whole.
            whole = None if anywhere else _WORD.match(text, start)
            if whole and whole.end() > after and whole.end() in allowed:
                options.append(_Piece(whole[0], whole.end(), len(whole[0])))
            least = text[start:after]
            is_new = least not in known and self.in_a_class(least)
            options.append(_Piece(least, after, 0 if is_new else len(least)))
            if least.isspace() and least not in self.spaces:
                options.append(_Piece("", after, 0, size=2))  # it only parts words
            if not self.keeps_spaces:
                options = [_past_space(piece, text) for piece in options]
            found[start] = options
        return found

    def matches(self, text: str) -> dict[int, list[_Piece]]:
        """By start, what the patterns match."""
        ends = (match.end() for match in _UNIT.finditer(text))
        edges = [0, *(end for end in ends if _may_cut(text, end, anywhere=True))]
        found: dict[int, list[_Piece]] = {}
        for number, start in enumerate(edges):
            for end in edges[number + 1 : number + 1 + _LONGEST_MATCH]:
                token = text[start:end]
                is_trimmed = self.keeps_spaces or token[-1] != " "
                if is_trimmed and self.in_a_pattern(token):
                    piece = _Piece(token, end, 0, match_size(token))
                    found.setdefault(start, []).append(piece)
        return {
            start: sorted(own, key=lambda piece: (piece.size, -piece.end))
            for start, own in found.items()
        }


@lru_cache(maxsize=4096)
def _outline(character: str) -> str:
    """The same whether accents are composed or not, and in whichever order."""
    parts = unicodedata.normalize("NFD", character)
    return "".join("^" if unicodedata.combining(part) else part for part in parts)


def _outline_without_spaces(character: str) -> str:
    return _outline(character).strip()


def _with_letters_of(plain: str, word: str) -> str:
    parts = iter(plain.split())
    return re.sub(r"\S+", lambda _: next(parts), word)


def match_size(token: str) -> int:
    """What a pattern's token counts for. One word is better than several."""
    return 1 + 2 * token.count(" ")


def has_its_spaces(word: str, text: str, start: int, end: int) -> bool:
    """The word `'go '` is not in `goup`."""
    before, after = text[start - 1 : start] if start else "", text[end : end + 1]
    lacks_first = word[0] == " " != text[start] and before.strip()
    lacks_last = word[-1] == " " != text[end - 1] and after.strip()
    return not (lacks_first or lacks_last)


def _past_space(piece: _Piece, text: str) -> _Piece:
    return (
        piece._replace(end=piece.end + 1) if text.startswith(" ", piece.end) else piece
    )


def _cuts(pieces: dict[int, list[_Piece]], end: int) -> Iterator[list[str]]:
    """Best first, and only those that cover as much as any does."""
    rest: dict[int, _Cost] = {end: (0, 0)}

    def total(piece: _Piece) -> _Cost:
        return piece.uncovered + rest[piece.end][0], piece.size + rest[piece.end][1]

    for start in reversed(pieces):
        rest[start] = min(map(total, pieces[start]))
    # Tokens in the end, the newest first among equals, place, tokens so far.
    agenda: list[tuple[int, int, int, Any]] = [(rest[0][1], 0, 0, None)]
    age = 0
    while agenda:
        length, _, start, so_far = heapq.heappop(agenda)
        if start == end:
            yield _unwound(so_far)
        for piece in reversed(pieces.get(start, ())):
            uncovered, tokens = total(piece)
            if uncovered == rest[start][0]:
                age -= 1
                longer = length - rest[start][1] + tokens
                extended = piece.token, so_far
                heapq.heappush(agenda, (longer, age, piece.end, extended))


def _guided_cuts(
    pieces: dict[int, list[_Piece]], end: int, follows: Follows
) -> Iterator[list[str]]:
    """Depth first, through the tokens with which some sentence goes on."""
    tokens: list[str] = []
    # For each place on the way: how many tokens lead to it, and its untried pieces.
    path = [(0, iter(pieces.get(0, ())))]
    steps = end + _MOST_STEPS
    while path and steps > 0:
        count, untried = path[-1]
        steps -= count if len(tokens) > count else 0  # they have to be read again
        del tokens[count:]
        piece = next(untried, None)
        if piece is None:
            path.pop()
        elif not piece.uncovered and (not piece.token or follows(tokens, piece.token)):
            steps -= 1
            tokens += [piece.token] if piece.token else []
            if piece.end == end:
                yield list(tokens)
            path.append((len(tokens), iter(pieces.get(piece.end, ()))))


def _may_cut(text: str, place: int, anywhere: bool) -> bool:
    if place in (0, len(text)):
        return True
    before, after = text[place - 1], text[place]
    if before != " " and unicodedata.category(after)[0] == "M":
        return False  # an accent stays with its letter
    return (
        anywhere
        or not (_in_word(before) and _in_word(after))
        or (before.isdigit() and after.isdigit())
        or bool(UNSPACED.search(before + after) or _CLITIC.match(text, place))
    )


def _is_letter(token: str) -> bool:
    return len(token) == 1 and token.isalpha()


def _unwound(so_far: Any) -> list[str]:
    tokens = []
    while so_far is not None:
        token, so_far = so_far
        tokens.append(token)
    return [token for token in reversed(tokens) if token]
