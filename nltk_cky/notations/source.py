"""What the readers of all formats share: lines, rules as written, and doubts."""

import re
from collections.abc import Container, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from nltk.grammar import Nonterminal

from nltk_cky.grammar.patterns import Pattern, compile_with

_MANY_WORDS = 5  # under one symbol, which make it a part of speech


class GrammarError(ValueError):
    """A grammar's text cannot be read. `line` and `column` count from one."""

    option = ""  # the argument that settles it, if there is one: `start='S'`

    def __init__(self, message: str, file: str = "", line: int = 0, column: int = 0):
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

    def error(self, offset: int, message: str, advice: str = "") -> GrammarError:
        for start, line in reversed(self.joined):
            if offset >= start:
                return line.error(offset - start, message, advice)
        column, first = self.indent + offset + 1, max(offset - 60, 0)
        near = self.text[first : offset + 40]
        shown = "".join(c if c.isprintable() else " " for c in near)
        pointer = f"    {shown}\n    {' ' * (offset - first)}^"
        message = f"{self.place}, column {column}: {message}\n{pointer}\n{advice}"
        return GrammarError(message.rstrip(), self.file, self.number, column)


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


class Doubt(NamedTuple):
    """A place that rules a reading out, or else that has another reading too."""

    line: Line
    offset: int
    message: str
    rivals: str  # formats that read the place in another way, with commas between
    rules_out: bool = True

    @property
    def subject(self) -> str:
        """The setting that it is about. Whoever gives that one has settled it."""
        return self.rivals.partition("=")[0]

    def error(self, advice: str = "") -> GrammarError:
        return self.line.error(self.offset, self.message, advice)


Doubts = Iterator[Doubt]


@dataclass
class Draft:
    """A grammar as far as it has been read."""

    rules: list[WrittenRule] = field(default_factory=list)
    start: Nonterminal | None = None
    symbols: Nonterminals = field(default_factory=Nonterminals)
    lexicon: list[WrittenRule] = field(default_factory=list)  # from a second file
    notation: list[str] = field(default_factory=list)  # how it was read, in words
    bare_words: dict[str, Line] = field(default_factory=dict)  # where each first stands
    doubts: list[Doubt] = field(default_factory=list)
    oddities: list[tuple[Line, str]] = field(default_factory=list)  # taken as written
    has_features: bool = False
    is_too_large: bool = False  # its operators make too many rules
    is_nltks: bool = False  # NLTK reads or prints the text, and so fixes its meaning
    is_scaled: bool = False  # by its format's convention, the weights are counts
    first: Nonterminal | None = None  # what the format puts before the first left side
    roots: list[Nonterminal] = field(default_factory=list)  # of the trees it counts
    passes: int = 0  # over the text, which tells how far a reader got

    def prefer_root(self, defined: Container[object]) -> None:
        """Programs sort the rules that they save, so the first one says nothing."""
        roots = [self.symbols[name] for name in ("ROOT", "TOP") if name in defined]
        self.first = next(iter(roots), None)

    def make_words_of_own_tags(self, all_of_them: bool = False) -> None:
        """`, -> ,` is a word under its own tag, and so is `TO -> TO | to`."""
        loops = [rule for rule in self.rules if rule.rhs == [rule.lhs]]
        sides: dict[Nonterminal, list[list[Hashable]]] = {r.lhs: [] for r in loops}
        for rule in self.rules + self.lexicon:
            if loops and rule.lhs in sides and rule.rhs != [rule.lhs]:
                sides[rule.lhs].append(rule.rhs)
        for rule in loops:
            name, others = str(rule.lhs), sides[rule.lhs]
            is_letter = re.fullmatch(r"[A-HJ-Z][\d']*|<.+>", name)  # as in exercises
            is_tag = all(list(map(type, rhs)) == [str] for rhs in others)
            is_sure = [name.lower()] in others or not 0 < len(others) < _MANY_WORDS
            is_mark = not re.match(r"[^\W\d]|<.+>", name)
            if all_of_them or is_mark or (is_tag and is_sure and not is_letter):
                rule.rhs = [name]
            elif is_tag and not (is_letter and others):
                message = f"the second {name} may be a word or the symbol"
                self.doubts.append(Doubt(rule.line, 0, message, "names=tags", False))
