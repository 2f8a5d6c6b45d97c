"""Right sides with optional, repeated and grouped parts, and character ranges."""

import re
from collections.abc import Hashable, Iterator
from itertools import count

from nltk.grammar import Nonterminal

from nltk_cky.grammar.files.arrows import symbol_of
from nltk_cky.grammar.files.rules.automaton import Automaton, Choice, TooLargeError
from nltk_cky.grammar.files.source import Draft, Statement, Token, WrittenRule
from nltk_cky.grammar.helpers import Helper

# How many times, at least and at most.
_BRACKETS = {"(": (1, 1), "[": (0, 1), "{": (0, None)}
_POSTFIX = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_DEEPEST, _WIDEST_RANGE = 50, 1000
_WORK_FOR_A_TOKEN, _WORK_FOR_A_FILE = 200, 500_000


def add_rules(statements: list[Statement], draft: Draft, defined: set[str]) -> None:
    """Tokens of the kind "operator" hold their meaning in ISO's spelling."""
    by_lhs: dict[str, list[Statement]] = {}
    for statement in statements:
        by_lhs.setdefault(statement.lhs, []).append(statement)
    budget = _WORK_FOR_A_FILE
    for lhs, own in by_lhs.items():
        choices = [_Parser(statement.tokens, draft).choice(0) for statement in own]
        budget += sum(_WORK_FOR_A_TOKEN * (1 + len(part.tokens)) for part in own)
        names = (Helper(f"{lhs}<{number}>") for number in count(1))
        helpers = (Nonterminal(name) for name in names if name not in defined)
        try:
            automaton = Automaton(Choice([[choice] for choice in choices]), budget)
            draft.rules += [
                WrittenRule(own[0].line, symbol, list(rhs))
                for symbol, rhs in automaton.rules(draft.symbols[lhs], helpers.__next__)
            ]
        except TooLargeError:
            raise own[0].line.error(
                0, f"the operators of {lhs} make too many rules. Split it into several"
            ) from None
        budget = automaton.budget


class _Parser:
    def __init__(self, tokens: list[Token], draft: Draft) -> None:
        self.tokens: Iterator[Token] = iter(tokens)
        self.draft = draft

    def choice(self, depth: int) -> Choice:
        """Up to the bracket that closes it."""
        sequences: list[list[Choice | Hashable]] = [[]]
        for token in self.tokens:
            if token.kind == "bar":
                sequences.append([])
            elif token.kind == "weight":
                raise token.error("expected no weights in a grammar with operators")
            elif token.kind == "range":
                sequences[-1].append(Choice([[c] for c in _characters(token)]))
            elif token.kind != "operator":
                sequences[-1].append(symbol_of(token, self.draft))
            elif token.text in ")]}":
                break
            elif token.text in _BRACKETS:
                if depth == _DEEPEST:
                    raise token.error(f"expected at most {_DEEPEST} nested brackets")
                inner = self.choice(depth + 1)
                inner.least, inner.most = _BRACKETS[token.text]
                sequences[-1].append(inner)
            elif not sequences[-1] or _is_repeated_twice(sequences[-1][-1]):
                raise token.error(f"expected a symbol or a group before {token.text}")
            else:
                sequences[-1].append(Choice([[sequences[-1].pop()]], *_times(token)))
        return Choice(sequences)


def _is_repeated_twice(part: Choice | Hashable) -> bool:
    for _ in range(4):
        if not isinstance(part, Choice) or list(map(len, part.sequences)) != [1]:
            return False
        part = part.sequences[0][0]
    return True


def _times(token: Token) -> tuple[int, int | None]:
    if token.text in _POSTFIX:
        return _POSTFIX[token.text]
    least, comma, most = token.text[1:-1].partition(",")
    if most and int(most) < int(least):
        raise token.error("expected the smaller number first")
    return int(least), int(most or least) if most or not comma else None


def _characters(token: Token) -> list[str]:
    """Of `[a-z_]`."""
    if token.text[1] == "^":
        raise token.error("expected the characters themselves: a grammar has no 'any'")
    found: list[str] = []
    for match in re.finditer(r"(\\?.)(?:-(\\?.))?", token.text[1:-1], re.S):
        first, last = match[1], match[2] or match[1]
        if any(len(end) > 1 and end[1].isalnum() for end in (first, last)):
            raise token.error("expected characters and ranges, without escapes")
        codes = range(ord(first[-1]), ord(last[-1]) + 1)
        if not 0 < len(codes) <= _WIDEST_RANGE:
            raise token.error(
                f"expected a rising range of at most {_WIDEST_RANGE:,} characters"
            )
        found += map(chr, codes)
    return found
