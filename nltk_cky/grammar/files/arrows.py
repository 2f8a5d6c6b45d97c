"""Right sides as NLTK writes them, and as people and programs stray from that."""

import re
from collections.abc import Hashable, Iterator

from nltk_cky.grammar.files.rules.empty import drop_marks
from nltk_cky.grammar.files.rules.statements import ARROW, literal_statements
from nltk_cky.grammar.files.source import Draft, Line, Statement, Token, WrittenRule
from nltk_cky.grammar.files.weights import as_number

NLTK_NAME = r"[\w/][\w/^<>-]*"
_NLTK_NAME = re.compile(NLTK_NAME)
_WEIGHT = r"\[\s*(?P<weight>(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?)\s*\]"
_STRICT = re.compile(
    rf"""\s*(?:(?P<name>{NLTK_NAME})|(?P<word>'[^']*'|"[^"]*")|(?P<bar>\|)|{_WEIGHT})"""
)
_QUOTED = (
    r"""(?P<escaped>'(?:[^'\\]|\\.){0,999}'|"(?:[^"\\]|\\.){0,999}")"""
    r"""|(?P<word>'[^']*'|"[^"]*"|[‘’].{0,200}?[‘’'](?!\w)|[“”„][^“”]{0,999}[”“])|"""
)
_RANGE = (
    r"(?P<range>\[[^\s\[\]]{0,80}?(?:[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d)[^\s\]]{0,80}\])"
)
_MARKS = rf"(?P<bar>\|)|{_WEIGHT}|(?P<comment>\#.*)"
# A prime follows a letter; after a bracket or a comma, a quotation begins.
_LETTER = r"""[^\s|\[\]'"‘’“”„]|(?<=[^\s|\[\]({,)}*+?.])['‘’]"""
_CHUNK = re.compile(r"\s*(\S+)")


def read_literally(lines: list[Line], draft: Draft, quotes: bool) -> None:
    """The formats "nltk" and "bare"."""
    found = literal_statements(lines, draft)
    defined = {statement.lhs for statement in found}
    read_tokens(found, defined, quotes, literal=True)
    drop_marks(found, defined)
    for statement in found:
        for token in statement.tokens:
            require_probability(token)
        add_rules(statement, draft)
    if not quotes:
        draft.make_words_of_undefined()


def require_probability(token: Token) -> None:
    if token.kind == "weight" and float(token.text) > 1:
        raise token.error("expected a probability of at most 1")


def read_tokens(
    statements: list[Statement], defined: set[str], quotes: bool, literal: bool
) -> None:
    """Without `quotes`, a quotation mark is a letter like any other."""
    lexer = _Lexer(defined, quotes, literal)
    for statement in statements:
        statement.tokens, statement.comment = [], None
        for line, offset in statement.parts:
            tokens = _strict(line, offset) if lexer.may_be_nltks else None
            statement.tokens += lexer.loose(line, offset) if tokens is None else tokens
            if statement.tokens and statement.tokens[-1].kind == "comment":
                statement.comment = statement.tokens.pop()


def add_rules(statement: Statement, draft: Draft) -> None:
    """One for each alternative, with every token taken as it stands."""
    symbols, lhs = draft.symbols, draft.symbols[statement.lhs]
    rule = WrittenRule(statement.line, lhs, [])
    draft.rules.append(rule)
    for token in statement.tokens:
        if token.kind == "name":
            rule.rhs.append(symbols[token.text])
        elif token.kind == "bar":
            rule = WrittenRule(token.line, lhs, [])
            draft.rules.append(rule)
        elif token.kind == "weight":
            rule.weight = as_number(token.text)
        else:
            rule.rhs.append(symbol_of(token, draft))


def symbol_of(token: Token, draft: Draft) -> Hashable:
    if token.kind == "word":
        return token.text
    if token.kind == "symbol":
        draft.useless.add(draft.symbols[token.text])
    if token.kind in ("name", "symbol"):
        return draft.symbols[token.text]
    if token.text[0] in "[]":
        raise token.error(
            "expected a probability such as [0.5], a range such as [a-z], or an "
            "optional part whose symbols have rules"
        )
    raise token.error("expected a closing quote for this word")


def _strict(line: Line, offset: int) -> list[Token] | None:
    tokens, text = [], line.text
    while offset < len(text):
        match = _STRICT.match(text, offset)
        if match is None:
            return None
        kind, offset = match.lastgroup or "", match.end()
        found = match[kind][1:-1] if kind == "word" else match[kind]
        tokens.append(Token(kind, found, line, match.start(kind), offset))
    return tokens


class _Lexer:
    def __init__(self, defined: set[str], quotes: bool, literal: bool) -> None:
        self.defined, self.quotes, self.literal = defined, quotes, literal
        # Where all names are NLTK's, a line that NLTK can read means what it does
        # there.
        self.may_be_nltks = quotes and all(map(_NLTK_NAME.fullmatch, defined))
        name = rf"(?:{_LETTER})+" if quotes else r"[^\s|\[\]]+"
        if literal:
            name = r"""[^\s|\[\]'"‘’“”„][^\s|\[\]"“”]*"""
        elif any(symbol[0] == "<" and " " in symbol for symbol in defined):
            name = rf"(?:<\w[\w '-]{{0,80}}>|{_LETTER})+"
        elif any(" " in symbol for symbol in defined):
            name = rf"(?:(?<=\w) (?=\w)|{_LETTER})+"
        marks = _MARKS if literal else rf"{_RANGE}|(?P<pound>\#(?=\s*($|\|)))|{_MARKS}"
        quoted = _QUOTED if quotes or literal else ""
        self.pattern = re.compile(rf"{quoted}{marks}|(?P<name>{name})|(?P<stray>.)")

    def loose(self, line: Line, offset: int) -> Iterator[Token]:
        kind, chunk_end = "", 0
        while offset < len(line.text):
            if offset >= chunk_end:
                if not (chunk := _CHUNK.match(line.text, offset)):
                    return
                offset, chunk_end = chunk.span(1)
                if self.is_name(chunk[1], kind):
                    kind, offset = "name", chunk_end
                    yield Token(kind, chunk[1], line, chunk.start(1), offset)
                    continue
            match = self.pattern.match(line.text, offset)
            assert match is not None
            token = _token(match, line)
            if token.kind == "name" and ARROW.fullmatch(token.text):
                raise token.error(
                    "expected a symbol, not a second arrow: give each rule its own line"
                )
            if match.lastgroup == "pound" and kind in ("word", "weight"):
                token.kind = "comment"
            kind, offset = token.kind, match.end()
            yield token

    def is_name(self, chunk: str, kind_before: str) -> bool:
        if chunk in self.defined:
            return (chunk, kind_before) != ("#", "weight")
        return self.literal and not self.quotes and chunk[0] in "'\""


def _token(match: re.Match[str], line: Line) -> Token:
    kind = match.lastgroup or ""
    text = match[kind]
    if kind == "escaped":
        text = re.sub(r"""\\([\\'"])""", r"\1", text[1:-1])
    elif kind == "word":
        text = text[1:-1]
    start = match.start(kind)
    kind = {"escaped": "word", "pound": "name"}.get(kind, kind)
    return Token(kind, text, line, start, match.end())
