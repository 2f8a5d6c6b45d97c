"""Names with no space between them: `E+T`, `(Det)` and `aSb`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache

from nltk_cky.notations.lines import MARK_TAG
from nltk_cky.notations.rules import empty
from nltk_cky.notations.rules.tokens import RuleText, Statement, Token, is_linguists

CAPITAL = re.compile(r"[A-Z](?:_\w|[₀-₉]+)?['’′]*")
RANGES = "a-z", "A-Z", "0-9", "1-9"
KEYWORD = re.compile(
    "identifier|number|digit|int|float|const|num|var|id|if|then|else|while|do|begin|end"
    "|true|false|and|or|not|print"
)
SLASHED = re.compile(r"/\w[^/]*/")  # a phoneme, say
_SHORT_NAME = re.compile(r"[^\W\d_](?:_?\d+|[₀-₉ₐ-ₜ]+|_\w|_\{\w+\})?['’′]*|<[^<>]+>")
_OPERATOR = r"<=|>=|==|!=|:=|&&|\|\||\+\+|--|//|\.{2,3}|\{\d{1,3}(?:,\d{0,3})?\}"
# Within a word, an apostrophe, a hyphen or a point is a letter.
_WORD = r"[#%\\]?\w(?:[-'’./& ]?\w)*['’′$]*"
_ATOM = re.compile(rf"<\w[\w '-]*>|{_WORD}|{_OPERATOR}|.", re.DOTALL)
_RUN = re.compile(rf"(?:{KEYWORD.pattern})(?![a-z])|[^\W\d_]+|{_OPERATOR}|.", re.DOTALL)
_ABBREVIATION = re.compile(r"(\w\.){2,}")
_MARK_TAG = re.compile(MARK_TAG)
_LONGEST_NAME = 82
_LONG_LIST = 5  # English words under one symbol, beside which anything is a word


@lru_cache(maxsize=2**15)
def is_wordy(text: str) -> bool:
    """`owls` is a word, and `abba` is four."""
    return (
        text.isalpha()
        and len(set(text)) > 2
        and text[1:].islower()
        and not set(text[1:]) <= set("abcdefxyz")
        and bool(re.search("[aeiouy]|[^a-z]", text.lower()))
    )


def is_word_or_keyword(text: str) -> bool:
    return is_wordy(text) or bool(KEYWORD.fullmatch(text))


@lru_cache(maxsize=2**15)
def is_english(text: str) -> bool:
    """A word that no grammar of an exercise would have."""
    return is_wordy(text) and not (KEYWORD.fullmatch(text) or empty.is_spelling(text))


def is_mark_tag(label: str) -> bool:
    return bool(_MARK_TAG.fullmatch(label))


class Cutter:
    """Finds the symbols and marks that a name holds."""

    def __init__(
        self,
        defined: set[str],
        lone_words: Iterable[tuple[str, str]],
        whole: Iterable[str] = (),
    ) -> None:
        """Each lone word is a whole alternative of its left side. The words in `whole`
        are never cut."""
        self.defined = defined
        self.names = defined.union(whole)
        lengths = {len(name) for name in self.names if len(name) <= _LONGEST_NAME}
        self.lengths = sorted(lengths, reverse=True)
        self.english = Counter(lhs for lhs, word in lone_words if is_english(word))

    def is_entry(self, lhs: str, word: str) -> bool:
        """Whether a lone word is one of a list of words, as in `N -> Sam | N/A`."""
        is_name = word.isalpha() and word.istitle() and is_linguists(lhs)
        if is_name or is_mark_tag(lhs):
            return True
        has_operator = re.search(r"^[({<]|[*+?)};]$", word)
        if not self.english[lhs] or (has_operator and self.symbols_in(word)):
            return False
        if self.english[lhs] >= _LONG_LIST or not self.symbols_in(word):
            return True
        letters = list(self.letters(word))
        has_inner_capital = re.search("[a-z0-9][A-Z]", word)
        is_phrase = has_inner_capital or self.defined.issuperset(letters[::2])
        return len(letters) == 1 or not is_phrase

    def symbols_in(self, name: str) -> list[str]:
        """A mark with a rule of its own is none, as the `.` of `Mr.` is not."""
        pieces = self.defined.intersection(self.at_symbols(name))
        return sorted(piece for piece in pieces if re.search(r"\w", piece))

    def at_marks(self, name: str) -> list[str]:
        if name in self.names or empty.is_spelling(name):
            return [name]
        if _ABBREVIATION.fullmatch(name) or SLASHED.fullmatch(name):
            return [name]
        return [piece for atom in _ATOM.findall(name) for piece in self.at_joints(atom)]

    def at_joints(self, atom: str) -> list[str]:
        """`expr-term` is three symbols, and `S-curve` is one word."""
        if atom in self.names or atom in RANGES:
            return [atom]
        parts = re.split(r"([-./&#%\\])", atom)
        names = set(parts[::2])
        if names.isdisjoint(self.defined) or any(map(is_wordy, names - self.defined)):
            return [atom]
        return [part for part in parts if part]

    def at_symbols(self, name: str) -> list[str]:
        """At marks, and between letters where that gives symbols."""
        pieces: list[str] = []
        for atom in self.at_marks(name):
            pieces += self.letters(atom) if self.hides_symbol(atom) else [atom]
        return pieces

    def at_letters(self, name: str) -> list[str]:
        is_whole = is_wordy(name) or name in RANGES or empty.is_spelling(name)
        return [name] if is_whole else list(self.letters(name))

    def hides_symbol(self, atom: str) -> bool:
        """`aSb` and `NPVP` do. `Sam`, `IPO`, `U.S.` and `NP2` do not."""
        if atom in self.names or atom in RANGES or atom.islower() or is_wordy(atom):
            return False
        pieces = set(self.letters(atom))
        unknown = pieces - self.defined
        if not unknown:
            return True
        is_acronym = atom.isupper() and any(map(str.isupper, unknown))
        if is_acronym or any(map(is_english, unknown)):
            return False
        held = pieces & self.defined
        return any(_SHORT_NAME.fullmatch(name) and not name.islower() for name in held)

    def letters(self, text: str) -> Iterator[str]:
        """The names in a text, and the letters between them."""
        start = offset = 0
        while offset < len(text):
            if name := self.name_at(text, offset):
                yield from _terminals(text[start:offset])
                yield name
                start = offset + len(name)
            offset += len(name) or 1
        yield from _terminals(text[start:])

    def name_at(self, text: str, offset: int) -> str:
        """The longest one that is known, or else a capital with its primes."""
        match = CAPITAL.match(text, offset)
        capital = match[0] if match else ""
        for length in self.lengths:
            name = text[offset : offset + length]
            if name in self.names and len(name) >= len(capital):
                return name
        return capital


def _terminals(text: str) -> Iterator[str]:
    for run in _RUN.findall(text):
        if run.isalpha() and not is_word_or_keyword(run):
            yield from run
        else:
            yield run


def cut_names(text: RuleText, whole: Iterable[str]) -> None:
    """Even where spaces are needed, names are cut at marks until `rejoin`."""
    lone = {
        token: statement.lhs
        for statement, token in text.lone_tokens()
        if token.kind == "name"
    }
    lone_words = [(lhs, token.text) for token, lhs in lone.items()]
    cutter = Cutter(text.defined, lone_words, whole)
    for statement in text.statements:
        tokens: list[Token] = []
        for token in statement.tokens:
            if (
                token.kind != "name"
                or not _may_be_cut(token.text, text.notation.spaces)
                or (token in lone and cutter.is_entry(statement.lhs, token.text))
            ):
                tokens.append(token)
            else:
                tokens += _pieces(token, cutter, text.notation.spaces)
        statement.tokens = tokens


def _may_be_cut(name: str, spaces: str) -> bool:
    return spaces != "between" or (len(name) > 1 and not name.isalnum())


def _pieces(name: Token, cutter: Cutter, spaces: str) -> Iterator[Token]:
    cuts = {
        "between": cutter.at_marks,
        "symbols": cutter.at_symbols,
        "none": cutter.at_letters,
    }
    start = name.start
    for piece in cuts[spaces](name.text):
        is_symbol = piece in cutter.defined
        if spaces == "none" and piece not in cutter.names:
            is_symbol = bool(CAPITAL.fullmatch(piece))  # though a useless one
        end = start + len(piece)
        yield Token("symbol" if is_symbol else "name", piece, name.line, start, end)
        start = end


def rejoin(statement: Statement, defined: set[str]) -> None:
    """What no operator parts is one name again: `C++`, `Mr.` or `E+T`."""
    runs: list[list[Token]] = []
    for token in statement.tokens:
        if runs and _belong_together(runs[-1][-1], token):
            runs[-1].append(token)
        else:
            runs.append([token])
    statement.tokens = [_joined(run, defined) for run in runs]


def _belong_together(left: Token, right: Token) -> bool:
    return left.is_cut_from(right) and {left.text, right.text}.isdisjoint("[]")


def _joined(run: list[Token], defined: set[str]) -> Token:
    if len(run) == 1:
        return run[0]
    name = "".join(token.text for token in run)
    kind = "symbol" if name in defined else "name"
    return Token(kind, name, run[0].line, run[0].start, run[-1].end)
