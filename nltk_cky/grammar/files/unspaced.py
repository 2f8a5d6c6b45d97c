"""Theory-course notation, where no space parts the symbols: `S -> aSb | (S)`."""

import re
from collections.abc import Iterator

from nltk_cky.grammar.files.rules import empty
from nltk_cky.grammar.files.source import Draft, Statement, Token

_SHORT_NAME = re.compile(r"[^\W\d_](?:_?\d+|[₀-₉ₐ-ₜ]+|_\w|_\{\w+\})?['’′]*|<[^<>]+>")
_UNDEFINED_CAPITAL = re.compile(r"[A-Z](?:_\w|[₀-₉]+)?['’′]*")
_OPERATOR = r"<=|>=|==|!=|:=|&&|\|\||\.{2,3}|\{\d{1,3}(?:,\d{0,3})?\}"
# Within a word, an apostrophe, a hyphen or a point is a letter.
_ATOM = re.compile(rf"<\w[\w '-]*>|\w(?:[-'’./& ]?\w)*['’′$]*|{_OPERATOR}|.", re.S)
_KEYWORDS = (
    "identifier|number|digit|int|float|const|num|var|id|if|then|else|while|do|begin|end"
    "|true|false|and|or|not|print"
)
_LETTERS = re.compile(rf"(?:{_KEYWORDS})(?![a-z])|[^\W\d_]+|{_OPERATOR}|.", re.S)
_LONGEST_NAME = 82


def has_short_names(defined: set[str]) -> bool:
    short = [name for name in defined if _SHORT_NAME.fullmatch(name)]
    return 2 * sum(name[0].isupper() for name in short) > len(defined)


def is_wordy(text: str) -> bool:
    """`owls` is a word, and `abba` is four."""
    return (
        text.isalpha()
        and len(set(text)) > 2
        and text[1:].islower()
        and not set(text[1:]) <= set("abcdefxyz")
        and bool(re.search("[aeiouy]|[^a-z]", text.lower()))
    )


def is_english(text: str) -> bool:
    """A word that no grammar of an exercise would have."""
    return is_wordy(text) and not (
        re.fullmatch(_KEYWORDS, text) or empty.is_spelling(text)
    )


class Cutter:
    """Cuts each name that has no rule into the symbols and marks that it holds."""

    def __init__(self, defined: set[str], by_letters: bool) -> None:
        self.defined, self.by_letters = defined, by_letters
        lengths = {len(name) for name in defined if len(name) <= _LONGEST_NAME}
        self.lengths = sorted(lengths, reverse=True)

    def pieces(self, text: str) -> list[str]:
        if text in self.defined or empty.is_spelling(text):
            return [text]
        if self.by_letters:
            return list(self.letters(text))
        return [piece for atom in _ATOM.findall(text) for piece in self.parts(atom)]

    def parts(self, atom: str) -> list[str]:
        """`expr-term` is three symbols, and `S-curve` is one word."""
        parts = re.split(r"([-./&])", atom) if atom not in self.defined else [atom]
        return parts if self.defined.issuperset(parts[::2]) else [atom]

    def letters(self, text: str) -> Iterator[str]:
        start = offset = 0
        while offset < len(text):
            if name := self.name_at(text, offset):
                yield from _terminals(text[start:offset])
                yield name
                start = offset + len(name)
            offset += len(name) or 1
        yield from _terminals(text[start:])

    def name_at(self, text: str, offset: int) -> str:
        capital = _UNDEFINED_CAPITAL.match(text, offset)
        for length in self.lengths:
            name = text[offset : offset + length]
            if name in self.defined and (not capital or len(name) >= len(capital[0])):
                return name
        return capital[0] if capital else ""

    def cut(self, token: Token) -> list[Token]:
        if token.kind != "name":
            return [token]
        tokens, start = [], token.start
        for piece in self.pieces(token.text):
            tokens.append(Token("name", piece, token.line, start, start + len(piece)))
            start += len(piece)
        return tokens


def _terminals(text: str) -> Iterator[str]:
    for run in _LETTERS.findall(text):
        whole = not run.isalpha() or re.fullmatch(_KEYWORDS, run) or is_wordy(run)
        yield from [run] if whole else run


def keep_capitals(statements: list[Statement], defined: set[str], draft: Draft) -> None:
    """A capital with no rule is a useless symbol, as in an exercise, not a word."""
    tokens = [
        t for statement in statements for t in statement.tokens if t.kind == "name"
    ]
    digits = {token.text for token in tokens if token.text.isdigit()}
    for token in tokens:
        text = token.text
        if text not in defined and _UNDEFINED_CAPITAL.fullmatch(text):
            token.kind = "symbol"
        elif text[-1] in digits and text[:-1] in defined and text in defined:
            draft.doubt(
                token.line,
                f"{text} is read as one symbol. If {text[:-1]} and then {text[-1]} "
                "is meant, put a space between them.",
            )
