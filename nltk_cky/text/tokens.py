"""Raw English as the Penn Treebank spells it."""

import re
from collections.abc import Container
from functools import lru_cache

from nltk.tokenize import NLTKWordTokenizer

from nltk_cky.text.places import align, token_at

_UNESCAPES = {"-LRB-": "(", "-LCB-": "{", "-LSB-": "["}
_UNESCAPES |= {"-RRB-": ")", "-RCB-": "}", "-RSB-": "]"}
_TYPOGRAPHY = str.maketrans(
    {"“": " `` ", "”": '"', "‘": "'", "’": "'", "—": " -- ", "…": "..."}
)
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
)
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
    return tokens_of(sentence, sentence, offset=0)


def tokens_of(sentence: str, spaced: str, offset: int) -> list[str]:
    """For a sentence at `offset` in a text. `spaced` may differ in its white space."""
    words = _words(spaced)
    places = align(words, sentence, _outline)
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


def _words(sentence: str) -> list[str]:
    plain = re.sub(r"(?<=\S) ”", "”", sentence).translate(_TYPOGRAPHY).strip()
    stand_in = "Q" * (max(map(len, re.findall("Q+", plain)), default=0) + 1)
    stand_in = f"x{stand_in}x"
    whole = iter(_WHOLE.findall(plain))
    plain = _OPENING_QUOTE.sub(" ` ", _WHOLE.sub(stand_in, plain))
    plain = re.sub(r"(?<=\w)'(?=[\s,.;:!?)\"]|$)", " ' ", plain)
    plain = re.sub(r'(?<=`) "', " `` ", plain)
    return [
        re.sub(stand_in, lambda _: next(whole), word) if stand_in in word else word
        for word in NLTKWordTokenizer().tokenize(plain)
    ]


@lru_cache(maxsize=4096)
def _outline(character: str) -> str:
    """The same for each spelling of a quote or a dash, and nothing for a space."""
    plain = character.translate(_TYPOGRAPHY).strip()
    return plain.replace('"', "''").replace("`", "'")


def is_abbreviation(word: str, following: str = "") -> bool:
    return bool(
        _ABBREVIATION.fullmatch(word)
        or (following[:1].isdigit() and _BEFORE_A_NUMBER.fullmatch(word))
    )


def unescaped(word: str) -> str:
    """One spelling for `-LRB-` and `(`, and for `1\\/2` and `1/2`."""
    return _UNESCAPES.get(word) or word.replace("\\/", "/").replace("\\*", "*")


def as_trained(word: str, known: Container[str]) -> str:
    """`unescaped`, with a bracket that training saw in place of one that it did not."""
    word = unescaped(word)
    side = next((side for side in ("([{", ")]}") if word in tuple(side)), "")
    return next((other for other in (word, *side) if other in known), word)
