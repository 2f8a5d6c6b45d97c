"""Prolog's definite clause grammars, without arguments."""

import re
from collections.abc import Iterator

from nltk_cky.notations.rules import ebnf
from nltk_cky.notations.rules.tokens import Statement, Token
from nltk_cky.notations.source import Draft, Line

_TOKEN = re.compile(
    r"""\s*(?:(?P<comment>%.*)|(?P<quoted>'(?:[^'\\]|\\.|'')*')|(?P<string>"[^"]*")"""
    r"""|(?P<atom>\w+)|(?P<mark>-->|:-|/\*|\*/|[-+*/<>=@#&^~?:$\\]+|\S))"""
)


def read_prolog(lines: list[Line], draft: Draft) -> None:
    statements = []
    for clause in _clauses(lines):
        head, arrow = clause[0], clause[1:2]
        if arrow and arrow[0].text == "(" and any(t.text == "-->" for t in clause):
            raise _beyond(arrow[0], "arguments")
        if head.kind == "atom" and arrow and arrow[0].text == "-->":
            tokens = list(_body(clause[2:]))
            statements.append(Statement(head.line, head.text, "-->", tokens=tokens))
        elif any(token.text == "-->" for token in clause):
            raise clause[1].error("expected an arrow, -->, after one name")
        else:
            draft.doubt(head.line, "clauses that are not grammar rules are left out.")
    ebnf.add_rules(statements, draft, has_bare_words=False)


def _beyond(token: Token, what: str) -> ValueError:
    return token.error(
        f"this is a Prolog DCG with {what}, which nltk_cky does not read: it is more "
        "than a context-free grammar"
    )


def _clauses(lines: list[Line]) -> Iterator[list[Token]]:
    clause: list[Token] = []
    in_comment, depth = False, 0
    for line in lines:
        offset = 0
        while offset < len(line.text):
            if in_comment:
                end = line.text.find("*/", offset)
                in_comment, offset = end < 0, len(line.text) if end < 0 else end + 2
                continue
            match = _TOKEN.match(line.text, offset)
            assert match is not None
            kind, offset = match.lastgroup or "", match.end()
            token = Token(kind, match[kind], line, match.start(kind), offset)
            depth += {"[": 1, "]": -1}.get(token.text, 0)
            if token.text == "/*":
                in_comment = True
            elif token.text == "." and clause and not depth:
                yield clause
                clause = []
            elif kind != "comment":
                clause.append(token)
    if clause:
        raise clause[-1].line.error(clause[-1].end, "expected a full stop")


def _body(clause: list[Token]) -> Iterator[Token]:
    in_list, depth, before = False, 0, None
    for token in clause:
        text = token.text
        follows_item = before is not None and (
            before.kind != "mark" or before.text in "])"
        )
        if text == "(" and before and before.kind == "atom":
            raise _beyond(token, "arguments")
        if text in ("{", "!", "\\+") and not in_list:
            raise _beyond(token, "goals")
        if token.kind == "atom" and (text[0].isupper() or text[0] == "_"):
            raise _beyond(token, "variables")
        if text == "-->" or (follows_item and text not in tuple(",;|])")):
            raise token.error("expected a comma or a full stop before this")
        before = Token(token.kind, text, token.line, token.start, token.end)
        if text in ("[", "]"):
            in_list = text == "["
        elif token.kind == "string":
            yield from (Token("word", c, token.line, 0, 0) for c in text[1:-1])
        elif text != ",":
            if token.kind == "quoted":
                token.text = re.sub(r"\\(.)|'(')", r"\1\2", text[1:-1])
            if in_list or token.kind != "mark":
                token.kind = "word" if in_list else "name"
            elif text in (";", "|", "(", ")"):
                token.kind = "bar" if text in ";|" else "operator"
                depth += {"(": 1, ")": -1}.get(text, 0)
            if token.kind == "mark" or depth < 0 or (in_list and text == "|"):
                raise token.error("expected a name or a list of words")
            yield token
    if depth:
        raise clause[-1].error("expected a closing bracket")
