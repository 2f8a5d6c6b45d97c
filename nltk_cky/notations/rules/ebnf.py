"""Right sides with optional, repeated and grouped parts."""

from collections.abc import Container, Hashable, Iterator
from itertools import count

from nltk.grammar import Nonterminal

from nltk_cky.grammar.helpers import Helper
from nltk_cky.grammar.patterns import parts_of, patterns_among
from nltk_cky.notations.rules.automaton import Automaton, Choice, TooLargeError
from nltk_cky.notations.rules.characters import members
from nltk_cky.notations.rules.tokens import Statement, Token
from nltk_cky.notations.source import Draft, WrittenRule, pattern_at

# How many times, at least and at most.
_BRACKETS = {"(": (1, 1), "[": (0, 1), "{": (0, None)}
_POSTFIX = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_POSTFIX["..."] = _POSTFIX["…"] = _POSTFIX["+"]
_DEEPEST = 50
_WORK_FOR_A_TOKEN, _WORK_FOR_A_FILE = 200, 500_000


def add_rules(statements: list[Statement], draft: Draft, has_bare_words: bool) -> None:
    """Tokens of the kind "operator" hold their meaning in ISO's spelling."""
    by_lhs: dict[str, list[Statement]] = {}
    for statement in statements:
        by_lhs.setdefault(statement.lhs, []).append(statement)
    budget = _WORK_FOR_A_FILE
    for lhs, own in by_lhs.items():
        choices = [_Parser(s.tokens, draft, has_bare_words).choice(0) for s in own]
        budget += sum(_WORK_FOR_A_TOKEN * (1 + len(part.tokens)) for part in own)
        try:
            automaton = Automaton(Choice([[choice] for choice in choices]), budget)
            rules = _rules_of(automaton, draft.symbols[lhs], by_lhs)
        except ValueError as error:
            raise own[0].line.error(0, str(error)) from None
        except TooLargeError:
            raise own[0].line.error(
                0, f"the operators of {lhs} make too many rules. Split it into several"
            ) from None
        draft.rules += [WrittenRule(own[0].line, s, list(rhs)) for s, rhs in rules]
        budget = automaton.budget


def _rules_of(
    automaton: Automaton,
    lhs: Nonterminal,
    taken: Container[str],
    by_tokens: bool = False,
) -> list[tuple[Nonterminal, tuple[Hashable, ...]]]:
    names = (Helper(f"{lhs}<{number}>") for number in count(1))
    helpers = (Nonterminal(name) for name in names if name not in taken)
    rules = list(automaton.rules(lhs, helpers.__next__, by_tokens))
    # A parser merges rules that differ only in terminals, but not across helpers.
    has_helpers = any(symbol != lhs for symbol, _ in rules)
    has_patterns = patterns_among(part for _, rhs in rules for part in rhs)
    if has_helpers and has_patterns and not by_tokens:
        return _rules_of(automaton, lhs, taken, by_tokens=True)
    return rules


class _Parser:
    def __init__(self, tokens: list[Token], draft: Draft, has_bare_words: bool) -> None:
        self.has_bare_words = has_bare_words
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
            elif token.kind in ("empty", "comma"):
                continue
            elif token.kind == "class":
                sequences[-1].append(Choice([[member] for member in members(token)]))
            elif token.kind != "operator":
                sequences[-1].append(symbol_of(token, self.draft, self.has_bare_words))
            elif token.text in ("...", "…") and depth and len(sequences[-1]) > 1:
                sequences[-1] = [Choice([sequences[-1]], 1, None)]  # `[ , item ... ]`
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


def symbol_of(token: Token, draft: Draft, has_bare_words: bool) -> Hashable:
    if token.kind == "word" or (token.kind == "name" and has_bare_words):
        return token.text
    if token.kind in ("name", "symbol", "prose"):
        return draft.symbols[token.text]
    return pattern_at(*parts_of(token.text), token.line, token.start)
