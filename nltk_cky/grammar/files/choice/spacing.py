"""Whether a name without a rule is one word, or symbols with no space between."""

import re

from nltk_cky.grammar.files.choice.evidence import Evidence
from nltk_cky.grammar.files.source import Token, drop
from nltk_cky.grammar.files.unspaced import (
    Cutter,
    has_short_names,
    is_english,
    is_wordy,
)


class Spacing:
    """Cuts every such name, so that its marks can be judged, and then mends words."""

    def __init__(self, file: Evidence) -> None:
        self.file, self.defined = file, file.defined
        self.names = {token.text for token in file.unexplained()}
        self.has_english = sum(map(is_english, self.names)) > 1
        self.by_letters = file.format == "unspaced" or self.needs_letters()
        self.origins: dict[Token, Token] = {}

    def needs_letters(self) -> bool:
        """Whether only cutting between letters explains some name."""
        if self.file.quoted or not has_short_names(self.defined):
            return False
        letters, marks = Cutter(self.defined, True), Cutter(self.defined, False)
        used = {piece for t in self.file.tokens() for piece in marks.pieces(t.text)}
        used.add(self.file.statements[0].lhs)
        spaced = any("bar" not in (a.kind, b.kind) for a, b in self.file.neighbours())
        for name in self.names:
            pieces = letters.pieces(name)
            held = self.defined.intersection(pieces) - set(marks.pieces(name))
            if not held or is_wordy(name):
                continue
            unknown = any(p.isupper() and p not in self.defined for p in pieces)
            is_label = re.fullmatch(r"[A-Z]+\d*", name) and (
                unknown or (spaced and not name.isalpha())
            )
            if held - used or not (
                self.has_english or is_label or any(map(is_english, pieces))
            ):
                return True
        return False

    def cut(self) -> None:
        cutter = Cutter(self.defined, self.by_letters)
        # A left side with words alone, some of them English, lists a word class.
        listing = {
            s.lhs
            for s in self.file.statements
            if any(is_english(t.text) for t in s.tokens)
        }
        listing -= {
            s.lhs
            for s in self.file.statements
            if any(t.text in self.defined for t in s.tokens)
        }
        for statement in self.file.statements:
            listed = statement.alternatives() if statement.lhs in listing else []
            alone = {tokens[0] for tokens in listed if len(tokens) == 1}
            tokens = []
            for token in statement.tokens:
                pieces = cutter.cut(token)
                if self.stays_whole(token, pieces, token in alone):
                    pieces = [token]
                tokens += pieces
                self.origins |= dict.fromkeys(pieces, token)
            statement.tokens = tokens

    def stays_whole(self, token: Token, pieces: list[Token], listed: bool) -> bool:
        if self.file.format not in (None, "weights-last"):
            return False
        if listed and not re.search(r"^[({<]|[*)}]$", token.text):
            return True
        holds_symbol = any(piece.text in self.defined for piece in pieces)
        return self.by_letters and (
            is_wordy(token.text) or (self.has_english and not holds_symbol)
        )

    def mend(self) -> bool:
        """Joins `C++` and `Mr.` again, unless the writer omits spaces, as in `E+T`."""
        cuts = [
            (left, right)
            for left, right in self.file.neighbours()
            if left.kind == right.kind == "name"
            and self.origins[left] is self.origins[right]
        ]
        are_symbols = [token.text in self.defined for cut in cuts for token in cut]
        omits = any(are_symbols) and (all(are_symbols) or not self.file.quoted)
        if not omits:
            for left, right in reversed(cuts):
                left.end, right.kind = right.end, "dropped"
            for left, _ in cuts:
                if left.kind == "name":
                    left.text = left.line.text[left.start : left.end]
            drop(self.file.statements, lambda token: token.kind == "dropped")
        return omits
