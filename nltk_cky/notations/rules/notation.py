"""The table of what marks can mean, and the notations that have names."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, get_args, get_type_hints

from nltk_cky.notations.rules import empty


class Notation(NamedTuple):
    """By default, that of `VP -> hunt NP`. The manual says what each setting does."""

    arrow: Literal["usual", "equals", "colon", "dash", "newline", "none"] = "usual"
    header: str = "0"
    end: Literal["none", "semicolon", "stop", "comma"] = "none"
    indent: Literal["join", "bar"] = "join"
    comments: Literal["usual", "hash", "none", "percent", "dashes"] = "usual"
    quotes: Literal["plain", "escapes", "doubled", "none"] = "plain"
    names: Literal["words", "symbols", "tags"] = "words"
    spaces: Literal["between", "symbols", "none", "bar"] = "between"
    empty: str = "usual"
    numbers: Literal["word", "last", "first", "comment"] = "word"
    bars: Literal["two", "word", "leading"] = "two"
    comma: Literal["word", "join", "bar"] = "word"
    slash: Literal["marked", "pattern", "word", "bar"] = "marked"
    parentheses: Literal["word", "marked", "group", "optional", "linguist"] = "word"
    brackets: Literal["word", "optional", "mixed", "class"] = "word"
    braces: Literal["word", "repeat", "choice"] = "word"
    postfix: Literal["word", "attached", "repeat"] = "word"
    ranges: Literal["range", "word"] = "range"

    @property
    def is_ebnf(self) -> bool:
        """Whether a mark that can be an operator always is one."""
        return self.postfix == "repeat"

    @property
    def has_bare_words(self) -> bool:
        """Whether a name without a rule is a word."""
        return self.names != "symbols"

    def changed(self, settings: dict[str, Any]) -> "Notation":
        return self._replace(**settings)

    def spelled(self, settings: Iterable[str]) -> str:
        """Those settings, as `format` takes them."""
        return " ".join(f"{name}={getattr(self, name)}" for name in settings)

    def differences(self, other: "Notation") -> list[str]:
        settings = zip(self._fields, self, other, strict=True)
        return [name for name, ours, theirs in settings if ours != theirs]


SETTINGS = {name: [*get_args(kind)] for name, kind in get_type_hints(Notation).items()}
SETTINGS["header"] = [str(length) for length in range(100)]
SETTINGS["empty"] = ["usual", "marks", *empty.DOUBTFUL]

_NO_OPERATORS = dict.fromkeys(["parentheses", "brackets", "braces", "postfix"], "word")
_EBNF = {"parentheses": "group", "brackets": "optional"}
_EBNF |= {"braces": "repeat", "postfix": "repeat"}
_LITERAL = Notation(comments="hash", empty="marks", ranges="word")._asdict()
_NO_SYNTAX = _LITERAL.keys() - {"spaces", "empty", "names"}


# What the name of each format settles. The other settings are chosen as usual.
NAMED: dict[str, dict[str, str]] = {
    "nltk": _LITERAL | {"names": "symbols"},
    "bare": _LITERAL | {"quotes": "none", "slash": "word"},
    "unspaced": _NO_OPERATORS | {"spaces": "none"},
    "ebnf": _EBNF,
    "linguist": _EBNF | {"parentheses": "linguist", "braces": "choice"},
    "gbnf": _EBNF | {"names": "symbols", "quotes": "escapes", "brackets": "class"},
    "weights-last": {"numbers": "last"},
    "dictionary": {name: _LITERAL[name] for name in _NO_SYNTAX} | {"comments": "none"},
}
_IN_A_LEXICON = "quotes", "names", "numbers", "end", "comments", "slash"
LEXICON = {name: v for name, v in _LITERAL.items() if name not in _IN_A_LEXICON}


def settings_of(format: str) -> dict[str, str]:
    """Those of its name, and over them those that it spells out."""
    parts = [part.partition("=") for part in format.split()]
    named = [NAMED[name] for name, is_setting, _ in parts if not is_setting]
    return (named or [{}])[0] | {name: value for name, _, value in parts if value}


# Where the search for a file's notation begins.
BARE = Notation()
WITH_QUOTES = Notation(names="symbols", slash="pattern").changed(_EBNF)
GBNF = WITH_QUOTES.changed(NAMED["gbnf"])
NLTK = BARE.changed(NAMED["nltk"])
