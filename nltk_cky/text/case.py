"""Unicode case folding, by which `Straße` and `STRASSE` are one word."""

import re
import unicodedata
from contextlib import suppress

# In a pattern: an escape, a class or a group's name, or else a letter outside ASCII.
_PART = re.compile(
    r"\\.|\[\^?(?:\\.|.)(?:\\.|[^\]])*\]|\(\?P[<=]\w+|([^\0-\x7f])", re.S
)


def folded(word: str) -> str:
    if word.isascii():
        return word.lower()
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", word).casefold())


def caseless(pattern: re.Pattern[str]) -> re.Pattern[str]:
    """Python's flag folds one letter to one, so `ß` is also spelt out as `ss`."""

    def either(part: re.Match[str]) -> str:
        spelt_out = folded(part[1] or "")
        return f"(?:{part[0]}|{spelt_out})" if len(spelt_out) > 1 else part[0]

    flags = pattern.flags | re.IGNORECASE
    with suppress(re.error):  # a lookbehind must keep its width
        return re.compile(_PART.sub(either, pattern.pattern), flags)
    return re.compile(pattern.pattern, flags)
