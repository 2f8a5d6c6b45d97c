"""Words that a hyphen breaks at the end of a line."""

import gzip
import json
import re
from functools import cache
from importlib.resources import files

_BROKEN = re.compile(
    r"(?<=[^\W\d_])(?P<hyphen>[-\u2010\xad])[^\S\r\n]*(?:\r\n?|\n)[^\S\r\n]*"
    r"(?=(?P<rest>[^\W\d_][\w-]*))"
    r"(?!(?:and|or|to)\s+\w+-)"  # as in "pre- and post-war"
)
_FIRST_PART = re.compile(r"[\w./@-]*\Z")
_LONGEST_PART = 40


def join_broken_words(text: str) -> tuple[str, str]:
    """The text with those words whole. Also the text as it is, but for a space in
    place of each hyphen that went, by which the words can be found again."""
    joined = _BROKEN.sub(lambda gap: gap["hyphen"] if _stays(gap) else "", text)
    blanked = _BROKEN.sub(
        lambda gap: gap[0] if _stays(gap) else " " * len(gap[0]), text
    )
    return joined, blanked


def _stays(gap: re.Match[str]) -> bool:
    """A hyphen goes only if the word is known without it, and not also with it."""
    if gap["hyphen"] == "\xad":  # a soft hyphen
        return False
    before = gap.string[max(gap.start() - _LONGEST_PART, 0) : gap.start()]
    first, rest, known = _FIRST_PART.findall(before)[0], gap["rest"], _english_words()
    is_name = rest[0].isupper() and not (first + rest).isupper()
    is_word = (first + rest).lower() in known
    return is_name or not is_word or f"{first}-{rest}".lower() in known


@cache
def _english_words() -> frozenset[str]:
    """Those that the bundled model has seen."""
    saved = gzip.decompress((files("nltk_cky") / "data" / "english.model").read_bytes())
    return frozenset(entry[0].lower() for entry in json.loads(saved)["model"]["words"])
