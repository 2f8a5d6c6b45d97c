"""Words that resemble each other, and how they differ where the eye cannot tell."""

import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Iterable
from difflib import SequenceMatcher, get_close_matches

# Cyrillic and Greek letters, quotes and dashes that pass for plain ones.
_TWINS = str.maketrans(
    "аеорсухіјѕАВЕКМНОРСТХΑΒΕΖΗΙΚΜΝΟΡΤΥΧον‘’ʼ′´“”„‐‑–—−",
    "aeopcyxijsABEKMHOPCTXABEZHIKMNOPTYXov'''''\"\"\"-----",
)


def _looks(word: Hashable) -> str:
    plain = unicodedata.normalize("NFKD", str(word).translate(_TWINS))
    return "".join(c for c in plain if unicodedata.category(c) != "Cf").strip()


def similar_words(
    words: Iterable[Hashable], known: Iterable[Hashable]
) -> dict[Hashable, list[Hashable]]:
    """For each word, up to three known ones that differ in case or a few letters."""
    spellings = defaultdict(list)
    for other in known:
        spellings[_looks(other).casefold()].append(other)
    return {
        word: [
            other
            for close in get_close_matches(_looks(word).casefold(), spellings, 3, 0.65)
            for other in spellings[close]
        ][:3]
        for word in dict.fromkeys(words)
    }


def hidden_difference(word: Hashable, known: Hashable) -> str:
    """A sentence on how a word differs from the grammar's, if the two look alike."""
    if _looks(word) != _looks(known):
        return ""
    if not isinstance(word, str) or not isinstance(known, str):
        return (
            f" They look alike, but the input's type is {type(word).__name__} and the "
            f"grammar's is {type(known).__name__}."
        )
    ours, theirs = (unicodedata.normalize("NFC", text) for text in (word, known))
    if ours == theirs:
        forms = "composed (NFC)", "separate marks (NFD)"
        return (
            f" They look alike, but the input's accents are {forms[word != ours]} and "
            f"the grammar's are {forms[known != theirs]}. parser.tokenize takes either."
        )
    changes = SequenceMatcher(None, ours, theirs).get_opcodes()
    _, i, j, k, end = next(change for change in changes if change[0] != "equal")
    return (
        f" They look alike, but the input has {_named(ours[i:j])} where the grammar "
        f"has {_named(theirs[k:end])}."
    )


def _named(text: str) -> str:
    names = (f"U+{ord(c):04X} {unicodedata.name(c, '')}".rstrip() for c in text[:3])
    return ", ".join(names) or "nothing"
