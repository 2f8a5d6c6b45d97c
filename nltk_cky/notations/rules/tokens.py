"""Rules as they stand in the text, with what each part has turned out to be."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from nltk_cky.grammar.graphs import cycles_in
from nltk_cky.notations.rules.notation import BARE, Notation
from nltk_cky.notations.source import Doubt, Doubts, GrammarError, Line

CLOSERS = {"(": ")", "[": "]", "{": "}"}
_SHOWN = {"word": "{!r}", "bar": "|", "empty": "ε", "comma": "", "weight": "weight={}"}
_SHOWN["class"] = "{1}"  # as it is written
LINGUISTS_LABEL = re.compile("(?i)<?([NVPDA]P|S[NV]|DET|NOUN|VERB|PREP|CONJ|PRON)>?")

Verdict = bool | None  # whether a setting holds at some place; None if it may


@dataclass(slots=True, eq=False)
class Token:
    """A stretch of a right side.

    Its kind is "symbol" if it has a rule, "word" if it has quotes, or one of "pattern",
    "class", "operator", "bar", "comma", "empty", "weight" and "comment". Any other
    run of letters or marks is a "name".
    """

    kind: str
    text: str
    line: Line
    start: int
    end: int

    @property
    def source(self) -> str:
        return self.line.text[self.start : self.end]

    def touches(self, following: "Token") -> bool:
        return self.end == following.start and self.line is following.line

    def is_cut_from(self, following: "Token") -> bool:
        """Whether the two were one name, as `E` and `+` were in `E+T`."""
        kinds = {self.kind, following.kind}
        return self.touches(following) and kinds <= {"name", "symbol"}

    def shares_word_with(self, following: "Token") -> bool:
        """Whether they were cut between two letters, as in `aS`."""
        joint = self.text[-1:] + following.text[:1]
        return self.is_cut_from(following) and bool(re.fullmatch(r"[\w'’′]\w", joint))

    def is_mark(self, *marks: str) -> bool:
        return self.kind == "name" and self.text in marks

    def error(self, message: str) -> GrammarError:
        return self.line.error(self.start, message)

    def doubt(self, message: str, rivals: str, rules_out: bool = True) -> Doubt:
        return Doubt(self.line, self.start, message, rivals, rules_out)

    def judge(self, ways: str, rivals: str, verdict: Verdict, is_so: bool) -> Doubts:
        """A doubt, unless the verdict is just how the token has been read."""
        if verdict != is_so:
            message = f"{self.source or 'this line'} may be {ways}"
            yield self.doubt(message, rivals, rules_out=verdict is not None)


@dataclass(slots=True)
class Pair:
    """Brackets that match, whether or not they are operators."""

    mark: str  # the opening bracket
    opener: Token
    closer: Token
    inside: list[Token]  # enough of it to judge by
    before: Token | None  # in the same alternative
    has_bar: bool
    is_tight: bool  # `(A)`, and not `( A )`
    is_whole: bool  # it holds a whole alternative
    is_recursive: bool  # it holds a symbol that leads back to the left side
    postfix: str = ""  # that follows, if any
    meaning: str = ""  # as ISO's opening bracket; empty for words

    @property
    def nests(self) -> bool:
        """As in `F -> (E)`, where an option would only make a cycle."""
        return self.is_whole and self.is_recursive and not self.is_marked

    @property
    def is_marked(self) -> bool:
        """As a group: `(+ T)*` or `(a|b)`, but neither `(S)*` nor `( | )`."""
        if "bar" in (self.inside[0].kind, self.inside[-1].kind):
            return False
        if self.has_bar:
            return bool(self.is_tight or self.postfix or not self.is_whole)
        return bool(self.postfix) and not (self.is_recursive and len(self.inside) == 1)


@dataclass(slots=True)
class Statement:
    """A left side and all that its arrow leads to, on however many lines."""

    line: Line
    last_line: Line
    lhs: str
    arrow: str = ""
    lead: str = ""  # a number before the left side
    offset: int = 0  # at which the right side begins
    tokens: list[Token] = field(default_factory=list)
    comments: list[Token] = field(default_factory=list)
    has_end: bool = False  # a final `;`, say, which is not among the tokens
    pairs: list[Pair] = field(default_factory=list)
    # The lines that only their indent joins on.
    indented: list[Line] = field(default_factory=list)
    # Each mark that stands as a postfix would, with the token before it.
    postfixes: dict[Token, Token] = field(default_factory=dict)

    @property
    def is_bnf(self) -> bool:
        """Those who write these arrows keep to the customs of EBNF."""
        return self.arrow in ("::=", "=", ":", ":=")

    def has(self, *kinds: str) -> bool:
        return any(token.kind in kinds for token in self.tokens)

    def alternatives(self) -> list[list[Token]]:
        """Without their weights."""
        found: list[list[Token]] = [[]]
        for token in self.tokens:
            if token.kind == "bar":
                found.append([])
            elif token.kind != "weight":
                found[-1].append(token)
        return found


@dataclass
class RuleText:
    """A file in one notation."""

    notation: Notation
    defined: set[str]
    statements: list[Statement] = field(default_factory=list)
    # The lines that are no part of a rule, each with how many rules come before it.
    notes: list[tuple[Line, int]] = field(default_factory=list)
    listed_words: set[str] = field(default_factory=set)  # in the notes

    def judge(self, token: Token, ways: str, setting: str, verdict: Verdict) -> Doubts:
        """The doubt, if any, about a token that `setting` reads in another way."""
        name = setting.partition("=")[0]
        is_so = self.notation.spelled([name]) == setting
        rival = BARE.spelled([name]) if is_so else setting
        return token.judge(ways, rival, verdict, is_so)

    def tokens(self, *kinds: str) -> Iterator[tuple[Statement, Token]]:
        return ((s, t) for s in self.statements for t in s.tokens if t.kind in kinds)

    def texts(self, *kinds: str) -> set[str]:
        return {token.text for _, token in self.tokens(*kinds)}

    def has(self, *kinds: str) -> bool:
        return any(self.tokens(*kinds))

    def alternatives(self) -> Iterator[tuple[Statement, list[Token]]]:
        return ((s, tokens) for s in self.statements for tokens in s.alternatives())

    def lone_tokens(self) -> Iterator[tuple[Statement, Token]]:
        """Those that are a whole alternative."""
        return ((s, tokens[0]) for s, tokens in self.alternatives() if len(tokens) == 1)

    def neighbours(self) -> Iterator[tuple[Token, Token]]:
        return (pair for each in self.statements for pair in pairwise(each.tokens))

    def shown(self, line: int, column: int) -> str:
        """The rule at that place, with quotes on its words, and ISO's brackets."""
        rule = next((s for s in self.statements if s.last_line.number >= line), None)
        if rule is None or rule.line.number > line:
            return f"this line as a header, and {len(self.statements)} as rules"
        closers = {pair.closer: CLOSERS.get(pair.meaning) for pair in rule.pairs}
        parts, place = [], 0
        for token in rule.tokens:
            is_word = token.kind == "name" and self.notation.has_bare_words
            is_word |= self.notation.names == "tags" and token.text == rule.lhs
            form = _SHOWN.get("word" if is_word else token.kind, "{}")
            parts.append(closers.get(token) or form.format(token.text, token.source))
            place += (token.line.number, token.line.indent + token.end) < (line, column)
        first, last = max(place - 12, 0), place + 12
        parts = ["…" * bool(first), *parts[first:last], "…" * bool(parts[last:])]
        return " ".join([rule.lhs, "->", *filter(None, parts)])

    @cached_property
    def has_quotes(self) -> bool:
        words = (token for _, token in self.tokens("word") if token.text)
        return any(word.source != word.text for word in words)

    @cached_property
    def is_unspaced(self) -> bool:
        """Whether some symbol touches a letter, as in `aSb`."""
        cuts = (pair for pair in self.neighbours() if pair[0].shares_word_with(pair[1]))
        return any(token.kind == "symbol" for pair in cuts for token in pair)

    @cached_property
    def is_linguistic(self) -> bool:
        return any(map(LINGUISTS_LABEL.fullmatch, self.defined))

    @cached_property
    def cycles(self) -> dict[str, int]:
        """Symbols that lead to each other have one number."""
        below: dict[str, set[str]] = {}
        for statement, token in self.tokens("symbol"):
            below.setdefault(statement.lhs, set()).add(token.text)
        groups = cycles_in(below)
        return {name: number for number, group in enumerate(groups) for name in group}
