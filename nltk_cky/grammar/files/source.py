"""What the readers of all formats share: lines, rules as written, and errors."""

import warnings
from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterable
from dataclasses import dataclass, field
from itertools import filterfalse
from typing import NamedTuple

from nltk.grammar import Nonterminal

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
    return [
        Line(file, number, stripped, len(text) - len(text.lstrip()))
        for number, text in enumerate(texts, 1)
        if (stripped := text.strip())
    ]


@dataclass(slots=True, eq=False)
class Token:
    """`kind` is "name" until a notation finds it to be a "word", a "symbol" that has
    no rule, or an "operator". The others are "bar", "weight", "range" and "stray"."""

    kind: str
    text: str
    line: Line
    start: int
    end: int

    def touches(self, following: "Token") -> bool:
        return self.end == following.start and self.line is following.line

    def error(self, message: str) -> GrammarError:
        return self.line.error(self.start, message)


@dataclass(slots=True)
class Statement:
    """A left side and all that its arrow leads to, on however many lines."""

    line: Line
    lhs: str
    arrow: str
    parts: list[tuple[Line, int]]  # where the right side stands: line and offset
    lead: str = ""  # a number before the left side
    tokens: list[Token] = field(default_factory=list)
    comment: Token | None = None

    def alternatives(self) -> list[list[Token]]:
        found: list[list[Token]] = [[]]
        for token in self.tokens:
            if token.kind == "bar":
                found.append([])
            else:
                found[-1].append(token)
        return found


def drop(statements: list[Statement], unwanted: Callable[[Token], bool]) -> None:
    for statement in statements:
        statement.tokens = list(filterfalse(unwanted, statement.tokens))


@dataclass(slots=True)
class WrittenRule:
    line: Line
    lhs: Nonterminal
    rhs: list[Hashable]
    weight: float | None = None


class Nonterminals(dict[Hashable, Nonterminal]):
    """One object for each name."""

    def __missing__(self, name: Hashable) -> Nonterminal:
        return self.setdefault(name, Nonterminal(name))


@dataclass
class Draft:
    """A grammar as far as it has been read."""

    rules: list[WrittenRule] = field(default_factory=list)
    start: Nonterminal | None = None
    symbols: Nonterminals = field(default_factory=Nonterminals)
    lexicon: list[WrittenRule] = field(default_factory=list)  # from a second file
    notation: list[str] = field(default_factory=list)  # how it was read, in words
    bare: bool = False  # its words have no quotes
    has_features: bool = False
    useless: set[Nonterminal] = field(default_factory=set)  # no rule, but no words
    doubts: set[str] = field(default_factory=set)

    def doubt(self, line: Line, message: str) -> None:
        """Warns of a reading that may not be the writer's, once for a file."""
        if message not in self.doubts and len(self.doubts) < _MOST_WARNINGS:
            self.doubts.add(message)
            warnings.warn(f"{line.place}: {message}", stacklevel=1)

    def prefer_root(self, defined: Container[str]) -> None:
        """Programs sort the rules that they save, so the first one says nothing."""
        roots = [self.symbols[name] for name in ("ROOT", "TOP") if name in defined]
        self.start = self.start or next(iter(roots), None)

    def make_words_of_undefined(self) -> None:
        """For formats without quotes. `, -> ,` is a word under its own tag."""
        self.bare = True
        rule_counts = Counter(rule.lhs for rule in self.rules + self.lexicon)
        for rule in self.rules:
            name = rule.lhs.symbol()
            if rule.rhs == [rule.lhs] and (
                rule_counts[rule.lhs] == 1
                or not (name[0].isalpha() or name[0] + name[-1] == "<>")
            ):
                rule.rhs = [name]
            else:
                rule.rhs = [
                    part.symbol()
                    if isinstance(part, Nonterminal)
                    and part not in rule_counts
                    and part not in self.useless
                    else part
                    for part in rule.rhs
                ]
