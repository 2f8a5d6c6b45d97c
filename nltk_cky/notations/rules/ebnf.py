"""Right sides with optional, repeated and grouped parts."""

from collections.abc import Callable, Container, Hashable, Iterator
from functools import partial
from itertools import count
from typing import Any

from nltk.grammar import Nonterminal

from nltk_cky.grammar.automaton import Automaton, Choice, Rules
from nltk_cky.grammar.helpers import Helper
from nltk_cky.grammar.patterns import parts_of, patterns_among
from nltk_cky.notations.rules.characters import members
from nltk_cky.notations.rules.tokens import Statement, Token
from nltk_cky.notations.source import Draft, WrittenRule, pattern_at

# How many times, at least and at most.
_BRACKETS = {"(": (1, 1), "[": (0, 1), "{": (0, None)}
_POSTFIX = {"?": (0, 1), "*": (0, None)} | dict.fromkeys(["+", "...", "…"], (1, None))
DEEPEST = 50
TOO_DEEP = f"expected at most {DEEPEST} nested brackets"
_WORK_FOR_A_TOKEN, _WORK_FOR_A_FILE = 200, 500_000


def add_rules(statements: list[Statement], draft: Draft, has_bare_words: bool) -> None:
    """Tokens of the kind "operator" hold their meaning in ISO's spelling."""
    by_lhs: dict[str, list[Statement]] = {}
    for statement in statements:
        by_lhs.setdefault(statement.lhs, []).append(statement)
    budget = _WORK_FOR_A_FILE
    symbol = partial(symbol_of, draft=draft, has_bare_words=has_bare_words)
    for lhs, own in by_lhs.items():
        choices = [_choice(iter(s.tokens), symbol, 0) for s in own]
        budget += sum(_WORK_FOR_A_TOKEN * (1 + len(part.tokens)) for part in own)
        try:
            automaton = Automaton(Choice([[choice] for choice in choices]), budget)
            rules = _rules_of(automaton, draft.symbols[lhs], by_lhs)
        except ValueError as error:
            draft.is_too_large = True
            raise own[0].line.error(0, str(error)) from None
        draft.rules += [WrittenRule(own[0].line, s, list(rhs)) for s, rhs in rules]
        budget = automaton.budget


def _rules_of(automaton: Automaton, lhs: Nonterminal, taken: Container[str]) -> Rules:
    for by_tokens in False, True:
        names = (Helper(f"{lhs}<{number}>") for number in count(1))
        helpers = (Nonterminal(name) for name in names if name not in taken)
        rules = automaton.rules(lhs, helpers, by_tokens)
        # A parser merges rules that differ only in terminals, but not across helpers.
        has_helpers = any(symbol != lhs for symbol, _ in rules)
        if not (has_helpers and patterns_among(p for _, rhs in rules for p in rhs)):
            break
    return rules


def _choice(tokens: Iterator[Token], symbol: Callable[..., Any], depth: int) -> Choice:
    """Up to the bracket that closes it."""
    sequences: list[list[Choice | Hashable]] = [[]]
    postfixes = 0  # in a row
    for token in tokens:
        last = sequences[-1]
        is_postfix = token.kind == "operator" and token.text not in "([{)]}"
        postfixes = postfixes + 1 if is_postfix else 0
        if token.kind == "bar":
            sequences.append([])
        elif token.kind == "weight":
            raise token.error("expected no weights in a grammar with operators")
        elif token.kind == "class":
            last.append(Choice([[member] for member in members(token)]))
        elif token.kind != "operator":
            last += [] if token.kind in ("empty", "comma") else [symbol(token)]
        elif token.text in ("...", "…") and depth and len(last) > 1:
            sequences[-1] = [Choice([last], 1, None)]  # `[ , item ... ]`
        elif token.text in ")]}":
            break
        elif not is_postfix:
            if depth == DEEPEST:
                raise token.error(TOO_DEEP)
            inner = _choice(tokens, symbol, depth + 1).sequences
            last.append(Choice(inner, *_BRACKETS[token.text]))
        elif not last or postfixes > 3:
            raise token.error(f"expected a symbol or a group before {token.text}")
        else:
            last.append(Choice([[last.pop()]], *_times(token)))
    return Choice(sequences)


def _times(token: Token) -> tuple[int, int | None]:
    if token.text in _POSTFIX:
        return _POSTFIX[token.text]
    least, comma, most = token.text[1:-1].partition(",")
    if most and int(most) < int(least):
        raise token.error("expected the smaller number first")
    return int(least), int(most or least) if most or not comma else None


def symbol_of(token: Token, draft: Draft, has_bare_words: bool) -> Hashable:
    if token.kind == "word" or (token.kind == "name" and has_bare_words):
        return token.text
    if token.kind in ("name", "symbol"):
        return draft.symbols[token.text]
    return pattern_at(*parts_of(token.text), token.line, token.start)
