"""Prolog's definite clause grammars, without arguments."""

import re
from collections.abc import Iterator

from nltk_cky.notations.lines import without_block_comments
from nltk_cky.notations.rules import operators
from nltk_cky.notations.rules.characters import unescaped
from nltk_cky.notations.rules.tokens import Statement, Token
from nltk_cky.notations.source import Draft, Line

_TOKEN = re.compile(
    r"""(?P<comment>%.*)|(?P<quoted>'(?:[^'\\]|\\.|'')*')|(?P<string>"[^"]*")"""
    r"""|(?P<atom>\w+)|(?P<mark>-->|:-|[-+*/<>=@#&^~?:$\\]+|\S)"""
)


def read_prolog(lines: list[Line], draft: Draft) -> None:
    rules, others = [], []
    for clause in _clauses(lines):
        head, arrow = clause[0], clause[1:2]
        if arrow and arrow[0].text == "(" and any(t.text == "-->" for t in clause):
            raise _beyond(arrow[0], "arguments")
        if head.kind == "atom" and arrow and arrow[0].text == "-->":
            tokens = list(_body(clause[2:]))
            rules.append(Statement(head.line, head.line, head.text, tokens=tokens))
        elif any(token.text == "-->" for token in clause):
            raise clause[1].error("expected an arrow, -->, after one name")
        else:
            others.append(head)
    operators.add_rules(rules, draft, has_bare_words=False)
    for head in others:
        if head.text in draft.symbols:
            raise _beyond(head, f"a plain clause for {head.text}")
        draft.doubts.append(head.doubt("this clause is no grammar rule", ""))


def _beyond(token: Token, what: str) -> ValueError:
    return token.error(f"this is a Prolog DCG with {what}, and so no plain grammar")


def _clauses(lines: list[Line]) -> Iterator[list[Token]]:
    clause: list[Token] = []
    depth = 0
    for line in without_block_comments(lines):
        for match in _TOKEN.finditer(line.text):
            depth += {"[": 1, "]": -1}.get(match[0], 0)
            if match[0] == "." and clause and not depth:
                yield clause
                clause = []
            elif (kind := match.lastgroup or "") != "comment":
                clause.append(Token(kind, match[0], line, *match.span()))
    if clause:
        raise clause[-1].line.error(clause[-1].end, "expected a full stop")


def _body(clause: list[Token]) -> Iterator[Token]:
    in_list, depth, follows_item, follows_atom = False, 0, False, False
    for token in clause:
        text = token.text
        if text == "(" and follows_atom:
            raise _beyond(token, "arguments")
        if text in ("{", "!", "\\+") and not in_list:
            raise _beyond(token, "goals")
        if token.kind == "atom" and (text[0].isupper() or text[0] == "_"):
            raise _beyond(token, "variables")
        if text == "-->" or (follows_item and text not in tuple(",;|])")):
            raise token.error("expected a comma or a full stop before this")
        follows_atom = token.kind == "atom"
        follows_item = token.kind != "mark" or text in "])" or (in_list and text != ",")
        if text == ("]" if in_list else "["):
            in_list = not in_list
        elif token.kind == "string":
            words = [unescaped(text[1:-1])] if in_list else unescaped(text[1:-1])
            yield from (Token("word", word, token.line, 0, 0) for word in words)
        elif text != ",":
            if token.kind == "quoted":
                token.text = unescaped(re.sub(r"(\\.)|'(')", r"\1\2", text[1:-1]))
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
