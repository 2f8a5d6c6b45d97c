"""What the readers of all formats share: lines, rules as written, and doubts."""

import re
import warnings
from collections import Counter
from collections.abc import Container, Hashable, Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from nltk.grammar import Nonterminal

from nltk_cky.grammar.patterns import Pattern, compile_with

_MOST_WARNINGS = 10


class GrammarError(ValueError):
    """A grammar's text cannot be read. `line` and `column` count from one."""

    def __init__(
        self, message: str, file: str = "", line: int = 0, column: int = 0
    ) -> None:
        super().__init__(message)
        self.file, self.line, self.column = file, line, column


class Line(NamedTuple):
    file: str
    number: int
    text: str  # without the space around it
    indent: int
    # Where a backslash joined further lines on: (offset in `text`, that line).
    joined: tuple[tuple[int, "Line"], ...] = ()

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.number}"

    def warn(self, message: str) -> None:
        warnings.warn(f"{self.place}: {message}", stacklevel=1)

    def doubt(self, level: "Level", message: str, *changes: str) -> "Doubt":
        return Doubt(self, 0, level, message, changes)

    def error(self, offset: int, message: str) -> GrammarError:
        for start, line in reversed(self.joined):
            if offset >= start:
                return line.error(offset - start, message)
        column, first = self.indent + offset + 1, max(offset - 60, 0)
        shown = "".join(
            c if c.isprintable() else " " for c in self.text[first : offset + 40]
        )
        return GrammarError(
            f"{self.place}, column {column}: {message}\n"
            f"    {shown}\n    {' ' * (offset - first)}^",
            self.file,
            self.number,
            column,
        )


def numbered_lines(texts: Iterable[str], file: str) -> list[Line]:
    """Blank lines are left out."""
    new = tuple.__new__  # twice as fast as calling `Line`
    return [
        new(Line, (file, number, stripped, text.find(stripped[0]), ()))
        for number, text in enumerate(texts, 1)
        if (stripped := text.strip())
    ]


def pattern_at(source: str, flags: str, line: Line, offset: int) -> Pattern:
    try:
        return compile_with(source, flags)
    except (re.error, ValueError, OverflowError, RecursionError) as error:
        inside = 1 + (getattr(error, "pos", None) or 0)
        reason = getattr(error, "msg", error)
        raise line.error(offset + inside, f"expected a pattern: {reason}") from None


@dataclass(slots=True)
class WrittenRule:
    line: Line
    lhs: Nonterminal
    rhs: list[Hashable]
    weight: float | None = None
    weight_offset: int = 0


class Nonterminals(dict[Hashable, Nonterminal]):
    """One object for each name."""

    def __missing__(self, name: Hashable) -> Nonterminal:
        return self.setdefault(name, Nonterminal(name))


class Level(IntEnum):
    """What a doubt costs a reading.

    If that reading wins anyway, a HINT passes in silence, and a TIE or a WRONG is an
    error. Each of the others is a warning.
    """

    HINT = 1
    DOUBT = 6
    TIE = 7
    UNLIKELY = 8
    SUSPECT = 20
    WRONG = 10_000


class Doubt(NamedTuple):
    line: Line
    offset: int
    level: Level
    message: str
    changes: tuple[str, ...]  # of the notation, each of which may dispel it

    @property
    def settings(self) -> set[str]:
        return {change.partition("=")[0] for change in self.changes}


class BareWord(NamedTuple):
    """A word without quotes."""

    text: str
    line: Line
    lhs: str
    is_alone: bool  # in its alternative


@dataclass
class Draft:
    """A grammar as far as it has been read."""

    rules: list[WrittenRule] = field(default_factory=list)
    start: Nonterminal | None = None
    symbols: Nonterminals = field(default_factory=Nonterminals)
    lexicon: list[WrittenRule] = field(default_factory=list)  # from a second file
    notation: list[str] = field(default_factory=list)  # how it was read, in words
    bare_words: list[BareWord] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    has_features: bool = False
    has_sentences: bool = True
    is_scaled: bool = False  # by its format's convention, the weights are counts
    may_be_partial: bool = False  # the user has said what the weights are
    passes: int = 0  # over the text, which tells how far a reader got

    def doubt(self, line: Line, message: str) -> None:
        self.doubts.append(line.doubt(Level.DOUBT, message))

    def add_bare_word(self, word: str, rule: WrittenRule) -> None:
        is_alone = len(rule.rhs) == 1
        self.bare_words.append(BareWord(word, rule.line, str(rule.lhs), is_alone))

    def warn(self, has_start: bool) -> None:
        """Of the doubts that remain, each once."""
        first = {doubt.message: doubt for doubt in reversed(self.doubts)}
        doubts = sorted(first.values())
        if has_start:
            doubts = [doubt for doubt in doubts if "start=" not in doubt.message]
        for doubt in doubts[:_MOST_WARNINGS]:
            doubt.line.warn(doubt.message)
        if len(doubts) > _MOST_WARNINGS:
            more = len(doubts) - _MOST_WARNINGS
            doubts[_MOST_WARNINGS].line.warn(f"{more} more warnings begin here.")

    def prefer_root(self, defined: Container[str]) -> None:
        """Programs sort the rules that they save, so the first one says nothing."""
        roots = [self.symbols[name] for name in ("ROOT", "TOP") if name in defined]
        self.start = self.start or next(iter(roots), None)

    def make_words_of_undefined(self) -> None:
        """For tables, which have no quotes."""
        defined = {rule.lhs for rule in self.rules + self.lexicon}
        for rule in self.rules:
            for place, part in enumerate(rule.rhs):
                if part not in defined:
                    rule.rhs[place] = str(part)
                    self.add_bare_word(str(part), rule)
        self.make_words_of_own_tags()

    def make_words_of_own_tags(self) -> list[WrittenRule]:
        """`, -> ,` is a word under its own tag, and so is a lone `to -> to`."""
        loops = [rule for rule in self.rules if rule.rhs == [rule.lhs]]
        counts = Counter(rule.lhs for rule in self.rules + self.lexicon if loops)
        written = {(rule.lhs, *rule.rhs) for rule in self.rules if loops}
        changed = []
        for rule in loops:
            name = rule.lhs.symbol()
            is_label = name[0].isalpha() or name[0] + name[-1] == "<>"
            if counts[rule.lhs] == 1 or not is_label:
                rule.rhs = [name]
                changed.append(rule)
            elif len(name) > 1 and (rule.lhs, name.lower()) in written:
                self.doubt(
                    rule.line,
                    f"the second {name} is read as the symbol. If it is a word, put "
                    "the grammar's words in quotes.",
                )
        return changed
