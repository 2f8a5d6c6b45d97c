"""Names with no space between them: `E+T`, `(Det)` and `aSb`."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from nltk_cky.notations.lines import MARK_TAG
from nltk_cky.notations.rules import empty
from nltk_cky.notations.rules.tokens import LINGUISTS_LABEL, RuleText, Statement, Token

CAPITAL = re.compile(r"[A-Z𝐴-𝑍](?:_\w|[₀-₉]+)?['’′]*")
KEYWORD = re.compile(
    "identifier|number|digit|int|float|const|num|var|id|if|then|else|while|do|begin|end"
    "|true|false|and|or|not|print"
)
_SHORT_NAME = re.compile(r"[^\W\d_](?:_?\d+|[₀-₉ₐ-ₜ]+|_\w|_\{\w+\})?['’′]*|<[^<>]+>")
_OPERATOR = r"<=|>=|==|!=|:=|&&|\|\||\+\+|\*\*|--|//|\.{2,3}|\{\d{1,9}(?:,\d{0,9})?\}"
# Within a word, an apostrophe, a hyphen or a point is a letter.
_WORD = r"[#%\\]?\w(?:[-'’./& ]?\w)*['’′$]*"
_ATOM = re.compile(rf"<\w[\w '-]*>|{_WORD}|{_OPERATOR}|.", re.DOTALL)
_RUN = re.compile(rf"(?:{KEYWORD.pattern})(?![a-z])|[^\W\d_]+|{_OPERATOR}|.", re.DOTALL)
_WHOLE = re.compile(r"(\w\.){2,}|/\w[^/]*/|<<|>>|[-+*]=")  # `U.S.`, `/a/`, `<<`
_LONGEST_NAME = 82
_LONG_LIST = 5  # words under one symbol, beside which anything is a word


@lru_cache(maxsize=2**15)
def is_wordy(text: str) -> bool:
    """`owls` is a word, and `abba` is four."""
    has_vowel = re.search("[aeiouy]|[^a-z]", text.lower())
    is_run = len(set(text)) < 3 or set(text[1:]) <= set("abcdefxyz")
    return text.isalpha() and text[1:].islower() and bool(has_vowel) and not is_run


def is_vocabulary(text: str) -> bool:
    """A word that no grammar of an exercise would have."""
    return is_wordy(text) and not (KEYWORD.fullmatch(text) or empty.is_spelling(text))


class Cutter:
    """Finds the symbols and marks that a name holds."""

    def __init__(self, defined: set[str], lone: list[tuple[str, str]], *whole: str):
        """`lone` has the words that are an alternative, `whole` those never cut."""
        self.defined = defined
        self.names = defined.union(whole)
        self.has_capitals = any(map(CAPITAL.match, defined))
        self.has_angles = any(name[0] == "<" for name in defined)
        lengths = {len(name) for name in self.names if len(name) <= _LONGEST_NAME}
        self.lengths = sorted(lengths, reverse=True)
        self.entries: Counter[str] = Counter()  # real words, until they are many
        for lhs, word in lone:
            self.entries[lhs] += self.entries[lhs] < _LONG_LIST and is_vocabulary(word)

    def is_entry(self, lhs: str, word: str) -> bool:
        """Whether a lone word is one of a list of words, as in `N -> Sam | N/A`."""
        if self.entries[lhs] and re.search(r"^[({<]|[*+?)};]$", word):
            return not self.symbols_in(word) or bool(re.fullmatch(MARK_TAG, lhs))
        if self.entries[lhs] == _LONG_LIST or re.fullmatch(MARK_TAG, lhs):
            return True
        is_name = word.isalpha() and word.istitle() and LINGUISTS_LABEL.fullmatch(lhs)
        if is_name or not self.entries[lhs] or not self.symbols_in(word):
            return bool(is_name or self.entries[lhs])
        letters = list(self.letters(word))
        has_inner_capital = re.search("[a-z0-9][A-Z]", word)
        is_phrase = has_inner_capital or self.defined.issuperset(letters[::2])
        return len(letters) == 1 or not is_phrase

    def symbols_in(self, name: str) -> list[str]:
        """A mark with a rule of its own is none, as the `.` of `Mr.` is not."""
        pieces = self.defined.intersection(self.at_symbols(name))
        return sorted(piece for piece in pieces if re.search(r"\w", piece))

    def at_marks(self, name: str) -> list[str]:
        is_one = len(name) == 1 or name.isalpha() or name in self.names
        if is_one or empty.is_spelling(name) or _WHOLE.fullmatch(name):
            return [name]
        pieces, offset = [], 0
        while match := _ATOM.match(name, offset):
            known = self.name_at(name, offset)  # such as `<list#>`
            atom = known if len(known) > len(match[0]) else match[0]
            pieces += self.at_joints(atom)
            offset += len(atom)
        return pieces

    def at_joints(self, atom: str) -> list[str]:
        """`expr-term` is three symbols. `S-curve` and `NP-TMP` are one word each."""
        parts = re.split(r"([-./&#%\\])", atom)
        names = set(parts[::2])
        others = names - self.defined
        is_whole = others == names or atom in self.names
        is_whole = is_whole or any(is_wordy(n) or self.is_acronym(n) for n in others)
        return [atom] if is_whole else [part for part in parts if part]

    def is_acronym(self, atom: str) -> bool:
        unknown = set(self.letters(atom)) - self.defined
        return len(atom) > 1 and atom.isupper() and any(map(str.isupper, unknown))

    def at_symbols(self, name: str) -> list[str]:
        """At marks, and between letters where that gives symbols."""
        pieces: list[str] = []
        for atom in self.at_marks(name):
            pieces += self.letters(atom) if self.hides_symbol(atom) else [atom]
        return pieces

    def at_letters(self, name: str) -> list[str]:
        is_whole = is_wordy(name) or empty.is_spelling(name)
        return [name] if is_whole else list(self.letters(name))

    def hides_symbol(self, atom: str) -> bool:
        """`aSb` and `NPVP` do. `Sam`, `IPO`, `U.S.` and `NP2` do not."""
        if len(atom) == 1 or atom in self.names or is_wordy(atom):
            return False
        if atom.islower():  # `0num`
            return atom[0].isdigit() and atom[1:].rstrip("01") in self.defined
        pieces = set(self.letters(atom))
        unknown = pieces - self.defined
        if unknown and (self.is_acronym(atom) or any(map(is_vocabulary, unknown))):
            return False
        held = (name for name in pieces - unknown if not name.islower())
        return not unknown or any(map(_SHORT_NAME.fullmatch, held))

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
        capital = match[0] if (match := CAPITAL.match(text, offset)) else ""
        names = (text[offset : offset + n] for n in self.lengths if n >= len(capital))
        return next(filter(self.names.__contains__, names), capital)


def _terminals(text: str) -> Iterator[str]:
    for run in _RUN.findall(text):
        is_letters = run.isalpha() and not (is_wordy(run) or KEYWORD.fullmatch(run))
        yield from run if is_letters else [run]


def cut_names(text: RuleText, whole: list[str]) -> None:
    """Even where spaces are needed, names are cut at marks until `rejoin`."""
    spaces = text.notation.spaces
    lone = {token: s.lhs for s, token in text.lone_tokens() if token.kind == "name"}
    cutter = Cutter(text.defined, [(lhs, t.text) for t, lhs in lone.items()], *whole)
    for statement in text.statements:
        tokens: list[Token] = []
        for token in statement.tokens:
            is_apart = spaces == "bar" and tokens and not tokens[-1].touches(token)
            if is_apart and not {tokens[-1].kind, token.kind} & {"bar", "weight"}:
                tokens.append(Token("bar", "", token.line, token.start, token.start))
            is_whole = spaces == "between" and token.text.isalnum()
            may_be_cut = token.kind == "name" and not is_whole
            if may_be_cut and token in lone:
                may_be_cut = not cutter.is_entry(statement.lhs, token.text)
                may_be_cut |= spaces == "none" and token.text.isupper()
            tokens += _pieces(token, cutter, spaces) if may_be_cut else [token]
        statement.tokens = tokens


def _pieces(name: Token, cutter: Cutter, spaces: str) -> Iterator[Token]:
    cuts = {"between": cutter.at_marks, "symbols": cutter.at_symbols}
    start = name.start
    for piece in cuts.get(spaces, cutter.at_letters)(name.text):
        is_symbol = piece in cutter.defined
        if spaces not in cuts and piece not in cutter.names:
            # Though a useless one; but not in `letter -> a | B`.
            is_symbol = bool(cutter.has_capitals and CAPITAL.fullmatch(piece))
        kind = "symbol" if is_symbol else "name"
        yield Token(kind, piece, name.line, start, start := start + len(piece))


def rejoin(statement: Statement, defined: set[str]) -> None:
    """What no operator parts is one name again: `C++`, `Mr.` or `E+T`; not `<A><B>`."""
    runs = [statement.tokens[:1]]
    for left, right in pairwise(statement.tokens):
        are_angled = left.kind == right.kind == "symbol" and right.text[0] == "<"
        has_bracket = {left.text, right.text} & {"[", "]"}
        if are_angled or has_bracket or not left.is_cut_from(right):
            runs.append([])
        runs[-1].append(right)
    statement.tokens = []
    for first, *rest in filter(None, runs):
        name = "".join(token.text for token in [first, *rest])
        kind = "symbol" if name in defined else "name"
        joined = rest and Token(kind, name, first.line, first.start, rest[-1].end)
        statement.tokens.append(joined or first)
