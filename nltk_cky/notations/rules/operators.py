"""Brackets, postfixes and ranges: finds them, and writes them out as plain rules."""

import re
from collections.abc import Callable, Container, Hashable, Iterator
from functools import partial
from itertools import count
from typing import Any

from nltk.grammar import Nonterminal

from nltk_cky.grammar.automaton import Automaton, Choice, Rules
from nltk_cky.grammar.helpers import Helper
from nltk_cky.grammar.patterns import parts_of, patterns_among
from nltk_cky.notations.rules.characters import members
from nltk_cky.notations.rules.notation import Notation
from nltk_cky.notations.rules.tokens import CLOSERS, Pair, RuleText, Statement, Token
from nltk_cky.notations.source import Draft, WrittenRule, pattern_at

GROUP, OPTIONAL, REPEATED = "(", "[", "{"  # as in ISO's EBNF
SETTING_OF = {"(": "parentheses", "[": "brackets", "{": "braces"}
_POSTFIX = re.compile(r"[?*+…]|\.\.\.|\{\d+(,\d*)?\}")
_Pairs = dict[Token, Pair]  # by the bracket that closes each
_ENOUGH = 40  # tokens to judge by
# How many times, at least and at most.
_BRACKETS = {GROUP: (1, 1), OPTIONAL: (0, 1), REPEATED: (0, None)}
_TIMES = {"?": (0, 1), "*": (0, None)} | dict.fromkeys(["+", "...", "…"], (1, None))
DEEPEST = 50
TOO_DEEP = f"expected at most {DEEPEST} nested brackets"
_WORK_FOR_A_TOKEN, _WORK_FOR_A_FILE = 200, 500_000


def mark_operators(statement: Statement, text: RuleText) -> None:
    pairs = {pair.closer: pair for pair in _pairs(statement, text)}
    statement.pairs = list(pairs.values())
    statement.postfixes = _postfixes(statement.tokens, pairs, text.notation.is_ebnf)
    for mark, before in statement.postfixes.items():
        mark.kind = "name" if text.notation.postfix == "word" else "operator"
        if before in pairs:
            pairs[before].postfix = mark.text
    for pair in statement.pairs:
        pair.meaning = _meaning(pair, text.notation)
        if pair.meaning:
            pair.opener.kind = pair.closer.kind = "operator"
            pair.opener.text = pair.meaning


def _meaning(pair: Pair, notation: Notation) -> str:
    mark = pair.mark
    setting = getattr(notation, SETTING_OF[mark])
    if setting in ("word", "class") or (pair.nests and not notation.is_ebnf):
        return ""
    postfix = "" if notation.postfix == "word" else pair.postfix
    if mark == "{":
        return GROUP if setting == "choice" or postfix else REPEATED
    if setting == "marked":
        return GROUP if pair.is_marked else ""
    is_choice = setting == "optional" and pair.has_bar
    is_group = mark == "(" and (setting == "group" or pair.postfix or is_choice)
    return GROUP if is_group or postfix == "+" else OPTIONAL


def _postfixes(tokens: list[Token], pairs: _Pairs, is_ebnf: bool) -> dict[Token, Token]:
    """Outside EBNF, those of `Adj* N`, `a*b*` and `(a|b)*c`, but not of `T*F`."""
    found: dict[Token, Token] = {}
    has_colon = any(token.is_mark(":") for token in tokens)  # as in `E?E:E`
    for place in range(len(tokens) - 1, 0, -1):
        before, mark, *after = tokens[place - 1 : place + 3]
        if mark.kind != "name" or not _POSTFIX.fullmatch(mark.text):
            continue
        is_attached = before.touches(mark) or mark.text in ("...", "…")
        is_attached &= before.kind != "bar" and not before.is_mark(*CLOSERS)
        is_last = not (after and mark.touches(after[0])) or after[0].is_mark(*")]},;")
        is_last = is_last or after[0].kind in ("bar", "comma", "weight")
        is_repeated = after and after[-1] in found and after[-1].text == mark.text
        is_choice = before in pairs and pairs[before].has_bar
        is_choice |= before.kind == "class" or (mark.text == "?" and not has_colon)
        if is_ebnf or (is_attached and (is_last or is_repeated or is_choice)):
            found[mark] = before
    return dict(reversed(found.items()))


def _pairs(rule: Statement, text: RuleText) -> Iterator[Pair]:
    tokens, cycle = rule.tokens, text.cycles.get(rule.lhs, -1)
    opened: dict[int, bool] = {}  # by its place, whether each holds a bar of its own
    for j, token in enumerate(tokens):
        i = next(reversed(opened), -1)
        if token.is_mark(*CLOSERS):
            opened[j] = False
        elif opened and token.kind == "bar":
            opened[i] = True
        elif opened and token.is_mark(CLOSERS[tokens[i].text]):
            has_bar, inside = opened.pop(i), tokens[i + 1 : min(j, i + _ENOUGH)]
            before = tokens[i - 1] if i and tokens[i - 1].kind != "bar" else None
            is_whole = before is None or before.is_mark(*CLOSERS)
            for after in tokens[j + 1 : j + 2]:
                is_whole &= after.kind in ("bar", "weight") or after.is_mark(*")]}")
            held = {text.cycles.get(t.text) for t in inside if t.kind == "symbol"}
            if inside:
                facts = has_bar, tokens[i].touches(inside[0]), is_whole, cycle in held
                yield Pair(tokens[i].text, tokens[i], token, inside, before, *facts)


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
    if token.text in _TIMES:
        return _TIMES[token.text]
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
