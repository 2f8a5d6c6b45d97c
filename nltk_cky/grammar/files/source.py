"""What the readers of all formats share: lines, rules as written, and errors."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from nltk.grammar import Nonterminal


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

    def error(self, offset: int, message: str) -> GrammarError:
        for start, line in reversed(self.joined):
            if offset >= start:
                return line.error(offset - start, message)
        column, first = self.indent + offset + 1, max(offset - 60, 0)
        shown = "".join(
            c if c.isprintable() else " " for c in self.text[first : offset + 40]
        )
        return GrammarError(
            f"{self.file}, line {self.number}, column {column}: {message}\n"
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

    def make_words_of_undefined(self) -> None:
        """For formats without quotes. `, -> ,` is a word under its own tag."""
        rule_counts = Counter(rule.lhs for rule in self.rules)
        for rule in self.rules:
            name = rule.lhs.symbol()
            if rule.rhs == [rule.lhs] and (
                rule_counts[rule.lhs] == 1 or not name[0].isalpha()
            ):
                rule.rhs = [name]
            else:
                rule.rhs = [
                    part.symbol()
                    if isinstance(part, Nonterminal) and part not in rule_counts
                    else part
                    for part in rule.rhs
                ]
