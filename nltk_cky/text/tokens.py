"""Raw English as the Penn Treebank spells it."""

import re
from collections.abc import Container
from functools import lru_cache

import regex
from nltk.tokenize import NLTKWordTokenizer

from nltk_cky.text.hyphens import join_broken_words
from nltk_cky.text.places import align, token_at

_UNESCAPES = {"-LRB-": "(", "-LCB-": "{", "-LSB-": "["}
_UNESCAPES |= {"-RRB-": ")", "-RCB-": "}", "-RSB-": "]"}
_TYPOGRAPHY = str.maketrans(
    {"“": " `` ", "”": '"', "‘": "'", "’": "'", "—": " -- ", "…": "..."}
)
_STRAIGHT_QUOTES = {'"': ("''", "``"), "'": ("'", "`")}  # closing and opening
_CURLY_QUOTES = {"”": "''", "‘": "`"}  # which `_TYPOGRAPHY` only straightens
_LIKE_AN_APOSTROPHE = str.maketrans("`´ʼ", "'''")
FOOTNOTES = r"(?:\[(?:[\d,–-]{1,12}|[a-z])\]|[⁰¹²³⁴-⁹]){1,8}"
EMOTICON = r"(?:[:;=]['^-]?[()]+|[:;]-?[DPpO/|\]\[]|</?3|\^_*\^|-_-)"
# Marks of direction and of zero width, unless they stand between a word's letters.
_UNSEEN = "[\u061c\u200b\u200c\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]"
INVISIBLE = re.compile(rf"{_UNSEEN}(?:(?<!\w.)|(?!\w)){_UNSEEN}*")
_LONGEST_SENTENCE = 1_000_000  # characters
_ABBREVIATION = re.compile(
    r"([A-Za-z]{1,2}\.){2,9}|[A-HJ-Z]\.|(Mrs?|Ms|Messrs|Dr|Prof|Rev|Hon|Gen|Col|Lt|Maj"
    r"|Sgt|Capt|Adm|Gov|Sen|Rep|Pres|Jr|Sr|St|Mt|Ave|Blvd|Rd|Inc|Corp|Co|Ltd|Bros|Dept"
    r"|Univ|Jan|Feb|Aug|Sept?|Oct|Nov|Dec|Calif|Mass|Fla|Conn|etc|al|vs?|cf|viz|approx"
    r"|ft|lbs?|oz|spp?)\."
)
# These are words too, so only a number after them makes them abbreviations.
_BEFORE_A_NUMBER = re.compile(
    r"(Mar|Apr|Jun|Jul|nos?|figs?|vol|pp?|ch|sec|art|eq|ref|ca?|tel|ex|op)\.", re.I
)
# Addresses, and names such as AT&T and C++, which NLTK's rules would cut up.
_WHOLE = re.compile(
    r"(?<![\w@.+-])(?:(?:[a-z]{2,9}://|www\.)(?:[^\s<>\"()\[\]]|\(\w+\))*"
    r"(?:[\w/=#]|\(\w+\))|\w[\w.+-]*@\w[\w-]*(?:\.\w+)+|[A-Z]+&[A-Z]+\b|C\+\+|C#"
    r"|[@#][^\W\d]\w*|'(?:\d\ds?|em|til|cause)\b(?!'))"
    rf"|(?<![^\s\"]){EMOTICON}(?![^\s.,!?\"])"
)
# With no space before it, as in `Thanks:)`, an emoticon must close no bracket.
_JOINED_EMOTICON = re.compile(
    r"(\([^()]{0,500}?\w[:;]\))|(?<=[^\W\d_]|[.!?])([:;]-?[()]+)(?![^\s.,!?\"])"
)
# NLTK parts only the last of a word's clitics from it.
_CLITICS = re.compile(r"(?<=\w)(?:n't|'(?:d|ll|re|ve))(?:'(?:d|ll|ve))+\b", re.I)
# Keyboards without an apostrophe.
_FOR_AN_APOSTROPHE = re.compile(r"(?<=\w)[´ʼ`](?=(?i:t|s|d|m|re|ve|ll)\b)")
# A sign of currency, or an emoji with all that modifies it.
_SYMBOL = regex.compile(
    r"(?![$©®™])(?=[\p{Sc}\p{Extended_Pictographic}\p{Regional_Indicator}])\X"
)
_AFTER_THE_STOP = re.compile(rf"(?:(?<=\.)|(?<=\.[\"')]))(?:{FOOTNOTES}| +xQ+x)\Z")
_OPENING_QUOTE = re.compile(
    r"""(?<![^\s(\[{"`-])'(?=[\w"$(])(?!(?i:tis|twas|n|s|d|m|re|ve|ll)\b)"""
)


def tokenize(sentence: str) -> list[str]:
    """The words of one sentence, each with its `start` and `end` there.

    >>> words = tokenize('She said, "It won\\'t cost $5."')
    >>> words
    ['She', 'said', ',', '``', 'It', 'wo', "n't", 'cost', '$', '5', '.', "''"]
    >>> words[3].start, words[3].end
    (10, 11)
    """
    return tokens_at(sentence, offset=0)


def tokens_at(sentence: str, offset: int, is_wrapped: bool = False) -> list[str]:
    """For a sentence at `offset` in a text. If that `is_wrapped`, any white space
    counts as one space."""
    require_short(len(sentence), offset)
    joined, without_hyphens = join_broken_words(sentence)
    joined = INVISIBLE.sub("", joined)
    words = _words(" ".join(joined.split()) if is_wrapped else joined)
    places = align(words, without_hyphens, _outline)
    # An abbreviation that ends a sentence keeps its own point, as in the treebank.
    for place in range(max(len(words) - 4, 1), len(words)):
        word = words[place - 1] + "."
        (start, end), (point, after) = places[place - 1 : place + 1]
        was_one_word = words[place] == "." and end == point
        if was_one_word and len(word) > 2 and is_abbreviation(word):
            words[place - 1], places[place - 1] = word, (start, after)
    return [
        token_at(word, offset + start, offset + end, sentence, offset)
        for word, (start, end) in zip(words, places, strict=True)
    ]


def require_short(characters: int, start: int = 0) -> None:
    if characters > _LONGEST_SENTENCE:
        raise ValueError(
            f"The sentence at character {start} is over the limit of "
            f"{_LONGEST_SENTENCE:,} characters. Stops or blank lines would split it."
        )


def _words(sentence: str) -> list[str]:
    plain = re.sub(r"(?<=\S) ”", "”", sentence).translate(_TYPOGRAPHY).strip()
    plain = _FOR_AN_APOSTROPHE.sub("'", plain)
    plain = _JOINED_EMOTICON.sub(lambda found: found[1] or f" {found[2]}", plain)
    stand_in = "Q" * (max(map(len, re.findall("Q+", plain)), default=0) + 1)
    stand_in = f"x{stand_in}x"
    whole = iter(_WHOLE.findall(plain))
    plain = _OPENING_QUOTE.sub(" ` ", _WHOLE.sub(stand_in, plain))
    plain = re.sub(r"(?<=\w)'(?=[\s,.;:!?)\"]|$)", " ' ", plain)
    plain = re.sub(r'(?<=`) "', " `` ", plain)
    plain = _CLITICS.sub(lambda chain: re.sub("(?i)n?'", r" \g<0>", chain[0]), plain)
    if not plain.isascii():
        plain = _SYMBOL.sub(_set_apart, plain)
    # NLTK parts a full stop from its word only at the very end.
    tail = _AFTER_THE_STOP.search(plain)
    parts = [plain[: tail.start()], tail[0]] if tail else [plain]
    return [
        re.sub(stand_in, lambda _: next(whole), word) if stand_in in word else word
        for part in parts
        for word in NLTKWordTokenizer().tokenize(part)
    ]


def _set_apart(symbol: "regex.Match[str]") -> str:
    # After a space, NLTK would take a quote for an opening one.
    ends_quotation = symbol.string.startswith(('"', "''"), symbol.end())
    return f" {symbol[0]}" if ends_quotation else f" {symbol[0]} "


@lru_cache(maxsize=4096)
def _outline(character: str) -> str:
    """The same for each spelling of a quote or a dash, and nothing for a space."""
    plain = INVISIBLE.sub("", character).translate(_TYPOGRAPHY).strip()
    return plain.replace('"', "''").translate(_LIKE_AN_APOSTROPHE)


def as_in_the_treebank(word: str, before: str) -> str:
    """For a token from elsewhere. The character `before` it tells quotes apart."""
    opens = before.isspace() or before in "([{“‘—"
    if word in _STRAIGHT_QUOTES:
        closing, opening = _STRAIGHT_QUOTES[word]
        return opening if opens else closing
    # Not `plainly_spelt`, which would join the words of a merged token.
    return _CURLY_QUOTES.get(word) or word.translate(_TYPOGRAPHY).strip()


def plainly_spelt(word: str) -> str:
    """A token with its curly quotes, dashes and dots as `tokenize` would give them."""
    if word in _CURLY_QUOTES:
        return _CURLY_QUOTES[word]
    if has_typography(word):
        return word.translate(_TYPOGRAPHY).replace(" ", "")
    return word


def has_typography(word: str) -> bool:
    return word != word.translate(_TYPOGRAPHY)


def is_abbreviation(word: str, following: str = "") -> bool:
    return bool(
        _ABBREVIATION.fullmatch(word)
        or (following[:1].isdigit() and _BEFORE_A_NUMBER.fullmatch(word))
    )


def unescaped(word: str) -> str:
    """One spelling for `-LRB-` and `(`, and for `1\\/2` and `1/2`."""
    return _UNESCAPES.get(word) or word.replace("\\/", "/").replace("\\*", "*")


def as_trained(word: str, known: Container[str]) -> str:
    """`unescaped`, or a spelling that training saw in place of one that it did not."""
    word = unescaped(word)
    if word in known:
        return word
    if (plain := plainly_spelt(word)) in known:
        return plain
    side = next((side for side in ("([{", ")]}") if word in tuple(side)), "")
    return next((other for other in side if other in known), word)
