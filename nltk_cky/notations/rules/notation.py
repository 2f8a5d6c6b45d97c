"""The table of what marks can mean, and the notations that have names."""

from collections.abc import Iterable
from typing import NamedTuple

from nltk_cky.notations.rules import empty


class Notation(NamedTuple):
    """By default, that of `VP -> hunt NP`. The manual says what each setting does."""

    arrow: str = "usual"
    header: str = "0"
    end: str = "none"
    indent: str = "join"
    comments: str = "usual"
    quotes: str = "plain"
    names: str = "words"
    spaces: str = "between"
    empty: str = "usual"
    numbers: str = "word"
    bars: str = "two"
    comma: str = "word"
    slash: str = "marked"
    parentheses: str = "word"
    brackets: str = "word"
    braces: str = "word"
    postfix: str = "word"
    ranges: str = "range"

    @property
    def is_ebnf(self) -> bool:
        """Whether a mark that can be an operator always is one."""
        return self.postfix == "repeat"

    @property
    def has_bare_words(self) -> bool:
        """Whether a name without a rule is a word."""
        return self.names != "symbols"

    def changed(self, settings: dict[str, str]) -> "Notation":
        return self._replace(**settings)

    def spelled(self, settings: Iterable[str]) -> str:
        """Those settings, as `format` takes them."""
        return " ".join(f"{name}={getattr(self, name)}" for name in settings)

    def differences(self, other: "Notation") -> list[str]:
        settings = zip(self._fields, self, other, strict=True)
        return [name for name, ours, theirs in settings if ours != theirs]


SETTINGS = {
    "arrow": ["usual", "equals", "colon", "dash", "newline", "none"],
    "header": [str(length) for length in range(100)],
    "end": ["none", "semicolon", "stop", "comma"],
    "indent": ["join", "bar"],
    "comments": ["usual", "hash", "none", "percent", "dashes"],
    "quotes": ["plain", "escapes", "doubled", "none"],
    "names": ["words", "symbols", "tags"],
    "spaces": ["between", "symbols", "none", "bar"],
    "empty": ["usual", "marks", *empty.DOUBTFUL],
    "numbers": ["word", "last", "first", "comment"],
    "bars": ["two", "word", "leading"],
    "comma": ["word", "join", "bar"],
    "slash": ["marked", "pattern", "word", "bar"],
    "parentheses": ["word", "marked", "group", "optional", "linguist"],
    "brackets": ["word", "optional", "mixed", "class"],
    "braces": ["word", "repeat", "choice"],
    "postfix": ["word", "attached", "repeat"],
    "ranges": ["range", "word"],
}

_NO_OPERATORS = dict.fromkeys(["parentheses", "brackets", "braces", "postfix"], "word")
_EBNF = {
    "parentheses": "group",
    "brackets": "optional",
    "braces": "repeat",
    "postfix": "repeat",
}
_LITERAL = Notation(comments="hash", empty="marks", ranges="word")._asdict()


def _literal_but_for(*free: str) -> dict[str, str]:
    return {name: value for name, value in _LITERAL.items() if name not in free}


# What the name of each format settles. The other settings are chosen as usual.
NAMED: dict[str, dict[str, str]] = {
    "nltk": _LITERAL | {"names": "symbols"},
    "bare": _LITERAL | {"quotes": "none", "slash": "word"},
    "unspaced": _NO_OPERATORS | {"spaces": "none"},
    "ebnf": _EBNF,
    "linguist": _EBNF | {"parentheses": "linguist", "braces": "choice"},
    "gbnf": _EBNF | {"names": "symbols", "quotes": "escapes", "brackets": "class"},
    "weights-last": {"numbers": "last"},
    "dictionary": _literal_but_for("spaces", "empty", "names") | {"comments": "none"},
}
LEXICON = _literal_but_for("quotes", "names", "numbers", "end", "comments", "slash")


def settings_of(format: str) -> dict[str, str]:
    """Those of its name, and over them those that it spells out."""
    parts = [part.partition("=") for part in format.split()]
    named = [NAMED[name] for name, is_setting, _ in parts if not is_setting]
    return (named or [{}])[0] | {name: value for name, _, value in parts if value}


# Where the search for a file's notation begins.
BARE = Notation()
WITH_QUOTES = Notation(names="symbols", slash="pattern").changed(_EBNF)
GBNF = WITH_QUOTES.changed(NAMED["gbnf"])
