"""Where a text may be cut. The `regex` package knows letters from their accents."""

import re

import regex

from nltk_cky.text.tokenizer import UNSPACED

_LETTER = rf"[\p{{L}}--{UNSPACED.pattern}]"
_IN_WORD = rf"[[\p{{L}}\p{{N}}]--{UNSPACED.pattern}]"
_MARK = r"\p{M}"
_JOINER = r"[\xad\u200c\u200d]"  # a soft hyphen, or one of no width
_FLAGS = regex.VERSION1 | regex.VERBOSE | regex.DOTALL

# These two match the empty string at such a place.
INSIDE_A_RUN = regex.compile(
    rf"(?<={_LETTER}{_MARK}*)(?={_LETTER}) | (?<=\d)(?=\d)", _FLAGS
)
INSIDE_A_WORD = regex.compile(
    rf"""
      (?<={_IN_WORD}{_MARK}*{_JOINER}?) (?={_JOINER}?{_IN_WORD})
    | (?<=\S) (?={_MARK})
    # 3.14 and 1,000, but not 1,2,3
    | (?<=\d) (?=\.\d | ,\d\d\d(?!\d))
    | (?<=\d\.) (?=\d)
    | (?<=\d,) (?=\d\d\d(?!\d))
    # can't and O'Neil, but not Bob's or l'an
    | (?<={_LETTER}) (?=['’] (?!(?i:s|d|m|ll|re|ve)\b) {_LETTER})
    | (?<={_LETTER}['’]) (?<!\b(?i:[cdjlmnst]|qu).) (?={_LETTER})
    """,
    _FLAGS,
)


def chunks(keeps_spaces: bool) -> re.Pattern[str]:
    """Matches a few whole `steps`, several times faster than they match."""
    first = "(?s:.)" if keeps_spaces else r"\S"
    return re.compile(rf"{first}[A-Za-z0-9'\x80-\U0010ffff]*")


def steps(
    by_letters: bool, by_digits: bool, keeps_spaces: bool
) -> "regex.Pattern[str]":
    """Matches the least piece of text by which a token can grow."""
    ways = ["." if keeps_spaces else r"[^\s\x1c-\x1f]"]
    if not by_digits:
        ways.insert(0, r"\d+")
    if not by_letters:  # but `n't` is a word
        ways.insert(0, rf"{_LETTER} (?: {_MARK} | (?!(?i:n['’]t)\b){_LETTER} )*")
    return regex.compile(rf"(?:{'|'.join(ways)}) {_MARK}*", _FLAGS)
