"""Words that resemble each other, and how they differ where the eye cannot tell."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable
from difflib import SequenceMatcher, get_close_matches
from itertools import filterfalse, islice
from string import ascii_lowercase

from nltk_cky.grammar.patterns import is_pattern

_MOST_TO_SCAN = 5000  # words; among more, only near spellings are looked up

# Cyrillic and Greek letters, quotes and dashes that pass for plain ones.
_TWINS = str.maketrans(
    "аеорсухіјѕАВЕКМНОРСТХΑΒΕΖΗΙΚΜΝΟΡΤΥΧον‘’ʼ′´“”„‐‑–—−",
    "aeopcyxijsABEKMHOPCTXABEZHIKMNOPTYXov'''''\"\"\"-----",
)


def _looks(word: Hashable) -> str:
    plain = unicodedata.normalize("NFKD", str(word).translate(_TWINS))
    return "".join(c for c in plain if unicodedata.category(c) != "Cf").strip()


def similar_words(
    words: Iterable[Hashable], known: Collection[Hashable], likeness: float = 0.65
) -> dict[Hashable, list[Hashable]]:
    """For each word, up to three known ones that differ in case or a few letters."""
    words = list(dict.fromkeys(words))
    if len(known) > _MOST_TO_SCAN or not words:
        nearby = (near for word in words for near in _neighbours(word, known))
        known = [near for near in nearby if near in known]
    spellings = defaultdict(list)
    for other in filterfalse(is_pattern, dict.fromkeys(known)):
        spellings[_looks(other).casefold()].append(other)
    found = {}
    for word in words:
        close = get_close_matches(_looks(word).casefold(), spellings, 3, likeness)
        found[word] = [other for spelling in close for other in spellings[spelling]][:3]
    return found


def did_you_mean(
    word: Hashable,
    known: Collection[Hashable],
    show: Callable[[Hashable], str] = repr,
    likeness: float = 0.65,
) -> str:
    """A question to add to a message, or nothing if no known word is close."""
    close = similar_words([word], known, likeness)[word]
    if not close:
        return ""
    return f" Did you mean {show(close[0])}?{hidden_difference(word, close[0])}"


def _neighbours(word: Hashable, known: Iterable[Hashable]) -> dict[str, None]:
    """The spellings one slip away, in each case and normal form."""
    plain = unicodedata.normalize("NFC", _looks(word)).lower()[:40]
    usual = "".join(map(str, islice(known, 200))).lower()
    letters = list(dict.fromkeys(plain + ascii_lowercase + usual))[:100]
    slips = [str(word), plain]
    for k in range(len(plain) + 1):
        before, after = plain[:k], plain[k:]
        slips += [before + after[1:], before + after[1:2] + after[:1] + after[2:]]
        slips += [before + c + rest for c in letters for rest in (after, after[1:])]
    cased = [form for slip in slips for form in (slip, slip.title(), slip.upper())]
    return dict.fromkeys(
        unicodedata.normalize(form, text)
        for text in cased
        for form in ("NFC", "NFD")  # type: ignore[arg-type]
    )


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


class Labels:
    """A grammar's labels, and the words that may be slips for them."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = set(names)
        # Two spellings are one slip apart if leaving out a letter makes them equal.
        self.by_shortening = {
            short: name for name in sorted(self.names) for short in _shortenings(name)
        }
        self.by_case = {name.casefold(): name for name in sorted(self.names)}
        self.by_looks = {_looks(name).strip("*<>"): name for name in sorted(self.names)}
        self.shapes = set(map(shape_of, self.names))

    def close_to(self, word: str) -> str | None:
        if len(word) > 1 and word.casefold() in self.by_case:
            return self.by_case[word.casefold()]
        if _looks(word) in self.by_looks:
            return self.by_looks[_looks(word)]
        shortest = 4 if word.islower() else 2
        if shape_of(word) not in self.shapes or len(word) < shortest:
            return None
        matches = (self.by_shortening.get(short) for short in _shortenings(word))
        return next((name for name in matches if name and len(name) > 1), None)

    def could_be(self, word: str) -> bool:
        """`PP` among `NP` and `VP`, or `<digits>` among `<digit>`."""
        shape = shape_of(word)
        is_plain = shape == "capitals" and len(word) <= 3 and word != "I"
        return shape in self.shapes and (is_plain or shape == "angles")


def _shortenings(name: str) -> list[str]:
    if len(name) >= 40:
        return [name]
    return [name, *(name[:k] + name[k + 1 :] for k in range(len(name)))]


def shape_of(name: str) -> str:
    if name.startswith("<") and name.endswith(">") and len(name) > 2:
        return "angles"
    if not name[:1].isupper():
        return "small" if name[:1].islower() else "other"
    return "capitals" if name.isupper() else "capitalised"
