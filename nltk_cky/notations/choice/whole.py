"""A reading as a whole: its sentences, its arrows, and which lines are rules."""

import re
from collections import Counter
from itertools import pairwise

from nltk.grammar import Nonterminal

from nltk_cky.grammar.graphs import derivable
from nltk_cky.notations.rules.header import KEYWORD
from nltk_cky.notations.rules.tokens import RuleText, Statement
from nltk_cky.notations.source import Doubt, Doubts, Draft
from nltk_cky.notations.start import possible_starts

SEVERAL_GRAMMARS = "a second grammar begins here. Give each a file of its own"
_WEAK_ARROWS = {"", "-", ">", "=", ":", "::", ":-"}
# `S>aA A>b`, and `S-aA : 0.5`
_TWO_ARROWS = re.compile(r"\w+([->=:])\S.*\s[A-Z]\1\S|[A-Z]-\S+ : [\d.]+$")
_HEADING = re.compile(r"(Grammar|Rules|Productions):|Start: ?\S+")
_RULE_OR_HEADER = "this line may be a rule, or part of a header"


def doubts(text: RuleText, draft: Draft) -> Doubts:
    for s in _without_arrows(text):
        yield Doubt(s.line, len(s.lhs) + 1, "expected an arrow, ->", "arrow=usual")
    yield from _several_grammars(text)
    if text.notation.arrow in ("equals", "colon", "none"):
        yield from _header_as_rules(text)
    yield from _no_sentence(text, draft)


def _no_sentence(text: RuleText, draft: Draft) -> Doubts:
    """It counts against a reading that has other doubts, or symbols without rules."""
    needs = {
        (rule.lhs, tuple(part for part in rule.rhs if isinstance(part, Nonterminal)))
        for rule in draft.rules + draft.lexicon
    }
    undefined = {part for _, parts in needs for part in parts} - {s for s, _ in needs}
    # A name in angles is plainly a symbol, whose rules may stand in another place.
    elsewhere = {symbol for symbol in undefined if str(symbol).startswith("<")}
    is_rival = not {"tags", "bar", "marks"}.isdisjoint(text.notation)  # of a doubt
    is_odd = len(draft.rules) == len(text.defined)  # a bar has been missed
    is_odd |= text.notation.arrow == "none" and text.statements[0].lhs.islower()
    if draft.doubts or undefined - elsewhere or is_rival or is_odd:
        start = draft.start or possible_starts(draft)[-1]
        productive = derivable([*needs, *((symbol, ()) for symbol in elsewhere)])
        if start.symbol() in text.defined and start not in productive:
            message = f"as this is read, {start} has no sentence"
            yield Doubt(text.statements[0].line, 0, message, "names=words")


def _without_arrows(text: RuleText) -> list[Statement]:
    """Among rules with `->`, a line with a weaker arrow or none may be anything."""
    first, *others = statements = text.statements
    if not (arrows := {each.arrow for each in statements}) <= _WEAK_ARROWS:
        known = {first.lhs, *text.texts("symbol")}  # unlike `Input: owls hunt`
        weak = [s for s in others if s.arrow in _WEAK_ARROWS]
        weak = [s for s in weak if s.arrow in ("", "-", ">") or s.lhs not in known]
        return [first, *weak] if first.arrow in _WEAK_ARROWS else weak
    # Any text has a first word on each line, so most of those must be in use.
    used, uses = text.texts("symbol"), text.tokens("symbol")
    is_joined = any({s.lhs} == text.defined or t.text != s.lhs for s, t in uses)
    is_prose = 2 * len(used) < len(text.defined) or not is_joined
    seconds = Counter(each.tokens[0].text for each in statements if each.tokens)
    marks = [mark for mark, n in seconds.items() if 1 < n > 2 / 3 * len(statements)]
    is_arrow = any(re.fullmatch(r"[^\w(\[{]+", mark) for mark in marks)
    if text.notation.arrow == "none" and (is_prose or is_arrow):
        return [first]
    known = {*used, first.lhs}
    odd = [s for s in others if not (s.arrow or s.tokens or s.lhs in known)]
    odd += [s for s in statements if _TWO_ARROWS.match(s.line.text)]
    return odd + [s for s in statements if s.arrow == ":-" and ":" in arrows]  # `E:-E`


def _several_grammars(text: RuleText) -> Doubts:
    """After a gap the start symbol comes again, and each part is whole by itself."""
    parts = [text.statements[:1]]
    for before, statement in pairwise(text.statements):
        has_gap = statement.line.number > before.last_line.number + 1
        parts += [[]] if has_gap and statement.lhs == parts[0][0].lhs else []
        parts[-1].append(statement)
    if len(parts) > 1 and all(map(_is_whole, parts[:2])):
        yield Doubt(parts[1][0].line, 0, SEVERAL_GRAMMARS, "header=0")


def _is_whole(statements: list[Statement]) -> bool:
    needs = [
        (statement.lhs, [token.text for token in tokens if token.kind == "symbol"])
        for statement in statements
        for tokens in statement.alternatives()
    ]
    used = {name for _, names in needs for name in names}
    return len(needs) > 1 and {needs[0][0], *used} <= derivable(needs)


def _header_as_rules(text: RuleText) -> Doubts:
    """First rules that may rather be `Variables: S A`, `a b`, or the start symbol."""
    for line, _ in text.notes[: text.notation.header != "0"]:
        yield Doubt(line, 0, _RULE_OR_HEADER, "header=0", rules_out=False)
    for each in text.statements:  # `Rules:`, above lines whose arrow is unknown
        if _HEADING.fullmatch(each.line.text) and each.last_line is not each.line:
            yield Doubt(each.line, 0, _RULE_OR_HEADER, "header=1")
    used, second = text.texts("symbol"), text.statements[:2][-1].lhs
    capitals = {name for name in text.defined if not name.islower()} or text.defined
    for number, statement in enumerate(text.statements[:-1][:5], 1):
        lhs, tokens = statement.lhs, statement.tokens
        lists_symbols = len(capitals - {lhs, *(token.text for token in tokens)}) < 3
        lists_symbols &= all(t.kind != "word" for t in tokens) and len(tokens) > 1
        is_lark = lhs == "start" and statement.line.text.islower()  # `start: expr`
        is_label = lhs not in used and KEYWORD.search(lhs) and not is_lark
        is_odd = lhs not in used | capitals
        is_odd &= number > 1 or lists_symbols or statement.has("name")
        is_odd = (is_odd or (number == 1 and not tokens)) and not statement.arrow
        # A first `S` alone may name the start, or be its empty rule.
        is_header = is_odd and (tokens or text.has("weight") or second != lhs)
        if not statement.has("bar") and (lists_symbols or is_label or is_odd):
            length = number + sum(before < number for _, before in text.notes)
            rivals = ", ".join(f"header={length + more}" for more in range(3))
            yield Doubt(statement.line, 0, _RULE_OR_HEADER, rivals, bool(is_header))
