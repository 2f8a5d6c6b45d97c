"""Tells operators from the words that look like them: `NP (PP)` from `F -> (E)`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from nltk_cky.grammar.files.choice.style import Style
from nltk_cky.grammar.files.marks import POSTFIX, is_mark, is_postfix
from nltk_cky.grammar.files.source import Draft, GrammarError, Statement, Token

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_GROUP, _OPTIONAL, _WORDS = "(", "[", ""


@dataclass
class _Pair:
    statement: Statement
    first: int
    last: int = 0
    has_bar: bool = False

    def at(self, place: int) -> Token | None:
        tokens = self.statement.tokens
        return tokens[place] if 0 <= place < len(tokens) else None

    @property
    def opener(self) -> Token:
        return self.statement.tokens[self.first]

    @property
    def inside(self) -> list[Token]:
        """Enough of it to judge by."""
        return self.statement.tokens[self.first + 1 : min(self.last, self.first + 40)]

    @property
    def whole(self) -> bool:
        before, after = self.at(self.first - 1), self.at(self.last + 1)
        return (not before or before.kind == "bar" or is_mark(before, "([{")) and (
            not after or after.kind in ("bar", "weight") or is_mark(after, ")]}")
        )

    @property
    def tight(self) -> bool:
        return self.opener.touches(self.inside[0])

    @property
    def attached(self) -> bool:
        """As in `id(E)` and `(S)S`."""
        closer = self.statement.tokens[self.last]
        before, after = self.at(self.first - 1), self.at(self.last + 1)
        return bool(
            (before and before.text[-1:].isalnum() and before.touches(self.opener))
            or (after and after.text[:1].isalnum() and closer.touches(after))
        )

    @property
    def repeated(self) -> bool:
        return is_postfix(self.statement.tokens, self.last + 1)

    def mean(self, meaning: str) -> None:
        for token in self.opener, self.statement.tokens[self.last]:
            token.kind = "operator" if meaning else "name"
        if meaning:
            self.opener.text = meaning

    def two_readings(self, one: str, other: str) -> GrammarError:
        return self.opener.error(f"these brackets have two readings. {one} {other}")


def _pairs(statement: Statement, defined: set[str]) -> Iterator[_Pair]:
    open_pairs: list[_Pair] = []
    for place, token in enumerate(statement.tokens):
        if token.kind == "bar" and open_pairs:
            open_pairs[-1].has_bar = True
        elif token.text in defined:
            continue
        elif is_mark(token, "([{"):
            open_pairs.append(_Pair(statement, place))
        elif open_pairs and is_mark(token, _CLOSERS[open_pairs[-1].opener.text]):
            open_pairs[-1].last = place
            yield open_pairs.pop()


def mark_all(statements: list[Statement], style: Style, linguist: bool) -> None:
    """For an explicit format: every mark without quotes is an operator."""
    for statement in statements:
        for pair in list(_pairs(statement, style.defined)):
            meaning = pair.opener.text
            if linguist and meaning != _OPTIONAL:
                is_optional = meaning == _GROUP and not pair.repeated
                meaning = _OPTIONAL if is_optional else _GROUP
            pair.mean(meaning)
        for token in statement.tokens:
            if token.kind == "name" and token.text not in style.defined:
                if POSTFIX.fullmatch(token.text):
                    token.kind = "operator"
                elif token.text in tuple("()[]{}"):
                    raise token.error("expected a bracket to match this one")


class Judge:
    """Marks the tokens that are operators, one by one."""

    def __init__(self, statements: list[Statement], style: Style, draft: Draft) -> None:
        self.statements, self.style, self.draft = statements, style, draft
        self.tokens = [token for statement in statements for token in statement.tokens]
        self.words = {token.text for token in self.tokens if token.kind == "word"}
        self.has_ranges = any(token.kind == "range" for token in self.tokens)
        pairs = [pair for s in statements for pair in _pairs(s, style.defined)]
        self.pairs = [pair for pair in pairs if not self.fold_class(pair)]
        # Whether the writer uses operators at all, which decides the unclear cases.
        self.uses_operators = self.has_ranges or any(map(self.is_sure, self.pairs))
        self.uses_operators |= any(
            self.is_sure_postfix(statement, place)
            for statement in statements
            for place in range(len(statement.tokens))
        )
        self.has_other_options = any(is_mark(token, "?[") for token in self.tokens)
        self.has_optional_parentheses = not style.commas and any(
            pair.opener.text == "("
            and pair.statement.arrow not in ("=", "::=")
            and not (pair.has_bar or pair.repeated or pair.whole)
            for pair in self.pairs
        )

    def mark(self) -> None:
        operators = [self.is_operator(pair) for pair in self.pairs]
        meanings = [
            self.meaning(pair) if is_operator else _WORDS
            for pair, is_operator in zip(self.pairs, operators, strict=True)
        ]
        for pair, meaning in zip(self.pairs, meanings, strict=True):
            if meaning or not self.style.quoted:
                pair.mean(meaning)
        for statement in self.statements:
            for place in reversed(range(1, len(statement.tokens))):
                if self.repeats(statement, place):
                    statement.tokens[place].kind = "operator"
            statement.tokens = [t for t in statement.tokens if t.kind != "dropped"]

    def fold_class(self, pair: _Pair) -> bool:
        """`[+-]` and `[eE]`, beside `[0-9]`."""
        line, closer = pair.opener.line, pair.statement.tokens[pair.last]
        text = line.text[pair.opener.start : min(closer.end, pair.opener.start + 80)]
        if not re.fullmatch(r"\[[^\s|\[\]]{2,}\]", text) or not all(
            t.kind == "name" and t.text not in self.style.defined for t in pair.inside
        ):
            return False
        if text[1:-1].isalpha() and len(text) > 4 and not self.style.quoted:
            return False
        if not (self.has_ranges or (self.style.quoted and not text[1].isalnum())):
            return False
        for token in pair.statement.tokens[pair.first : pair.last + 1]:
            token.kind = "dropped"
        pair.opener.kind, pair.opener.text = "range", text
        return True

    def is_recursive(self, pair: _Pair) -> bool:
        own = self.style.cycles.get(pair.statement.lhs, -1)
        return any(self.style.cycles.get(token.text) == own for token in pair.inside)

    def is_sure(self, pair: _Pair) -> bool:
        inside, tokens = pair.inside, pair.statement.tokens
        if not inside or "bar" in (inside[0].kind, tokens[pair.last - 1].kind):
            return False
        if pair.has_bar:
            return pair.tight or not pair.whole
        if pair.repeated:
            return [token.text for token in inside] != [pair.statement.lhs]
        if pair.whole or pair.opener.text == "(" or len(inside) < 2:
            return False
        # `term { + term }`, `term { addop term }` and `[ else statement ]`
        return is_mark(inside[0], (*",;+-*/=", "else")) or (
            pair.opener.text == "{"
            and tokens[pair.first - 1].text == inside[-1].text != pair.statement.lhs
        )

    def is_operator(self, pair: _Pair) -> bool:
        if not pair.inside:
            return False
        if self.style.quoted:
            return self.is_operator_beside_quotes(pair)
        if self.is_sure(pair):
            return True
        if pair.has_bar or pair.repeated:
            return False
        opener, style = pair.opener.text, self.style
        if pair.whole and self.is_recursive(pair):
            if opener == "{" and self.uses_operators:
                self.doubt(pair, "words")
            return False
        if not pair.tight:
            if opener != "(" and self.uses_operators:
                return self.doubt(pair, "operators")
            if style.linguistic:
                self.doubt(pair, "words")
            return False
        if style.linguistic:
            return True
        if pair.attached or [t.text for t in pair.inside] == [pair.statement.lhs]:
            if not style.formal and not pair.attached and self.uses_operators:
                return self.doubt(pair, "operators")
            return False
        if not style.formal or (opener != "(" and self.uses_operators):
            return True
        if opener == "(" or pair.whole:
            if self.uses_operators or opener != "(" or not self.is_recursive(pair):
                self.doubt(pair, "words")
            return False
        if opener == "[":
            return self.doubt(pair, "operators")
        raise pair.two_readings(
            "If they are words, put spaces around them.",
            "If they repeat what they hold, choose format 'ebnf'",
        )

    def is_operator_beside_quotes(self, pair: _Pair) -> bool:
        known = [
            token
            for token in pair.inside
            if token.kind in ("word", "range") or token.text in self.style.defined
        ]
        if not known and not self.uses_operators:
            return False
        if (
            pair.whole
            and pair.opener.text not in self.words
            and pair.opener.text == "("
            and len(pair.inside) == 1
            and self.is_recursive(pair)
        ):
            raise pair.two_readings(
                "If they are words, put them in quotes.",
                "If they make a part optional, choose format 'linguist'",
            )
        return True

    def doubt(self, pair: _Pair, reading: str) -> bool:
        marks = pair.opener.text + " " + _CLOSERS[pair.opener.text]
        other = "'bare'" if reading == "operators" else "'ebnf' or 'linguist'"
        self.draft.doubt(
            pair.opener.line,
            f"{marks} in the rule of {pair.statement.lhs} are read as {reading}. For "
            f"the other reading, quote the words or choose format {other}.",
        )
        return reading == "operators"

    def meaning(self, pair: _Pair) -> str:
        opener, statement = pair.opener.text, pair.statement
        is_bnf = statement.arrow in ("=", "::=") and not self.style.linguistic
        if opener == "{" and pair.has_bar and not is_bnf and not self.style.formal:
            if pair.repeated:
                return _GROUP
            if self.has_optional_parentheses or self.style.linguistic:
                raise pair.two_readings(
                    "For a choice of one, choose format 'linguist'.",
                    "For any number, choose format 'ebnf'",
                )
        if opener != "(" or pair.repeated or self.style.commas:
            return opener
        if pair.has_bar:
            if self.has_optional_parentheses and not self.style.formal:
                self.draft.doubt(
                    pair.opener.line,
                    "( | ) is read as a choice that must be made. If it may be left "
                    "out, write [ | ] or choose format 'linguist'.",
                )
            return _GROUP
        parts = [t for t in pair.inside if not POSTFIX.fullmatch(t.text)]
        is_all = pair.first == 0 and pair.last == len(statement.tokens) - 1
        if len(parts) == 1 or not (is_bnf or (pair.whole and not is_all)):
            return _OPTIONAL
        if is_bnf and (pair.whole or self.has_other_options):
            return _GROUP
        raise pair.two_readings(
            "If they only group, choose format 'ebnf'.",
            "If they make a part optional, choose format 'linguist'",
        )

    def is_sure_postfix(self, statement: Statement, place: int) -> bool:
        tokens = statement.tokens
        if not is_postfix(tokens, place):
            return False
        before = tokens[place - 1]
        if before.text == statement.lhs:  # `R -> R*` and `S -> SS+` have words
            left = tokens[max(place - 3, 0) : place]
            bars = [k for k, token in enumerate(left) if token.kind == "bar"]
            left = left[bars[-1] + 1 :] if bars else left
            ends = place + 1 == len(tokens) or tokens[place + 1].kind == "bar"
            return not (ends and all(token.text == before.text for token in left))
        if before.kind != "name" or before.text in self.style.defined:
            return before.kind != "stray"
        return before.text[-1].isalnum() and (
            tokens[place].text not in "+?"
            or (len(before.text) == 1 and before.text.islower())
        )

    def repeats(self, statement: Statement, place: int) -> bool:
        tokens = statement.tokens
        mark, before = tokens[place], tokens[place - 1]
        if mark.kind != "name" or not POSTFIX.fullmatch(mark.text):
            return False
        if (
            mark.text in self.style.defined
            or before.kind == "bar"
            or (before.kind == "operator" and before.text in _CLOSERS)
        ):
            return False
        if self.style.quoted:
            return self.repeats_beside_quotes(tokens, place)
        if self.is_sure_postfix(statement, place):
            return True
        if not is_postfix(tokens, place):
            # `a*b*`
            following = tokens[place + 2 : place + 3]
            return (
                before.touches(mark)
                and any(
                    t.kind == "operator" and POSTFIX.fullmatch(t.text)
                    for t in following
                )
                and tokens[place + 1].touches(following[0])
                and mark.touches(tokens[place + 1])
            )
        if not before.text[-1].isalnum() or before.text == statement.lhs:
            return False
        if not self.uses_operators:
            self.draft.doubt(
                mark.line,
                f"{before.text}{mark.text} is read as it is spelt. If {mark.text} is "
                "an operator, choose format 'ebnf'.",
            )
        return self.uses_operators

    def repeats_beside_quotes(self, tokens: list[Token], place: int) -> bool:
        mark, before = tokens[place], tokens[place - 1]
        if before.text.isdigit() and before.kind == "name":
            raise before.error("expected a symbol. Write 3 * A as A{3}")
        after = tokens[place + 1 : place + 2]
        is_last = all(t.kind == "bar" or t.text in tuple(")]}") for t in after)
        if is_postfix(tokens, place) or is_last or mark.text in (*self.words, "?"):
            return True
        if self.uses_operators and self.style.defined.isdisjoint(t.text for t in after):
            return True
        raise mark.error(
            f"this {mark.text} has two readings. If it is a word, put it in quotes. "
            "If it repeats what stands before it, choose format 'ebnf'"
        )
