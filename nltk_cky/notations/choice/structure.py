"""Doubts about a reading as a grammar: its useless symbols, and its start."""

from collections import Counter
from collections.abc import Iterator

from nltk.grammar import Nonterminal

from nltk_cky.grammar.graphs import better_start, derivable, reachable
from nltk_cky.notations.rules.notation import Notation
from nltk_cky.notations.rules.spacing import is_wordy
from nltk_cky.notations.rules.statements import head_of
from nltk_cky.notations.source import Doubt, Draft, Level, Line

_LONGEST_HEADER = 5  # lines
_USUAL_STARTS = {"s", "root", "top", "start", "program"}


def header_changes(notation: Notation) -> list[str]:
    """`Words: a b` looks like a rule only if a colon, say, is the arrow."""
    if notation.arrow not in ("equals", "colon", "none"):
        return []
    return [f"header={length}" for length in range(2 * _LONGEST_HEADER)]


def doubts(draft: Draft, notation: Notation) -> Iterator[Doubt]:
    needs = set()  # the rules without their words
    below: dict[Nonterminal, dict[Nonterminal, None]] = {}
    for rule in draft.rules + draft.lexicon:
        symbols = tuple(part for part in rule.rhs if isinstance(part, Nonterminal))
        needs.add((rule.lhs, symbols))
        below.setdefault(rule.lhs, {}).update(dict.fromkeys(symbols))
    start = draft.start or draft.rules[0].lhs
    line = draft.rules[0].line
    productive = derivable(needs)
    reached = set(reachable([start], below))
    used = {symbol for symbols in below.values() for symbol in symbols}
    changes = header_changes(notation)
    for symbol in (used | below.keys()) - productive:
        yield line.doubt(Level.HINT, f"{symbol} derives no words.")
    for symbol in below.keys() - reached:
        yield line.doubt(Level.HINT, f"{symbol} cannot be reached.", *changes)

    if changes:
        yield from _header_as_rules(draft, notation, below)

    draft.has_sentences = start in productive
    if not draft.has_sentences and draft.bare_words:
        yield line.doubt(Level.DOUBT, "as it is read, the grammar has no sentence.")
    if notation.arrow == "none":
        # Any text at all has a first word on each line, so most of them must be in use.
        if 2 * len(used) < len(below) or len(line.text.split()) == 1:
            yield _missing_arrow(line, len(line.text.split()[0]), changes)
        yield from _unknown_arrow(draft, changes)
    better = None if draft.start else better_start(start, below)
    is_usual = str(start).strip("<>").lower() in _USUAL_STARTS
    if better is not None and (not is_usual or 2 * len(reached) < len(below)):
        yield line.doubt(
            Level.DOUBT,
            f"the start symbol is {start}, but {better} reaches more of the grammar. "
            "Give start= (--start) to choose.",
        )


def doubt_sorted_start(draft: Draft) -> None:
    """In a sorted file, the first left side is first by chance."""
    if draft.start or any("start=" in doubt.message for doubt in draft.doubts):
        return
    names = [str(lhs) for lhs in dict.fromkeys(rule.lhs for rule in draft.rules)]
    if len(names) > 2 and "S" in names[1:] and names == sorted(names):
        draft.doubt(
            draft.rules[0].line,
            f"the start symbol is {names[0]} and not S, since the rules are sorted. "
            "Give start= (--start) to choose.",
        )


def _unknown_arrow(draft: Draft, changes: list[str]) -> Iterator[Doubt]:
    """A mark that follows nearly every left side, as `~>` may, is no word."""
    lines = [rule.line for rule in draft.rules if rule.line.text.split()[1:]]
    seconds = [line.text.split()[1] for line in lines]
    for mark, count in Counter(seconds).most_common(1):
        is_everywhere = count > 1 and count >= 0.9 * len(draft.rules)
        may_be_arrow = not any(c.isalnum() or c in "([{" for c in mark)
        if is_everywhere and may_be_arrow:
            line = lines[seconds.index(mark)]
            yield _missing_arrow(line, line.text.index(mark), changes)


def _missing_arrow(line: Line, offset: int, changes: list[str]) -> Doubt:
    return Doubt(line, offset, Level.WRONG, "expected an arrow, ->", tuple(changes))


def _header_as_rules(
    draft: Draft, notation: Notation, below: dict[Nonterminal, dict[Nonterminal, None]]
) -> Iterator[Doubt]:
    """First rules that may rather be `Variables: S A`, `a b`, or the start symbol."""
    first, changes = draft.rules[0], header_changes(notation)
    others = below.keys() - {first.lhs}
    lists_symbols = len(first.rhs) == len(others) > 1 and set(first.rhs) == others
    has_label = is_wordy(str(first.lhs))
    if lists_symbols and has_label and set(reachable(first.rhs[:1], below)) == others:
        level = Level.HINT if notation.header == "0" else Level.DOUBT
        yield first.line.doubt(level, "this line is read as a rule.", *changes)
    has_textbook_label = str(first.lhs) in ("N", "V")
    if has_textbook_label and Nonterminal("S") in first.rhs:
        yield first.line.doubt(Level.DOUBT, "this line is read as a rule.", *changes)
    is_bare_list = len(first.line.text.split()) == len(below)  # `S A B`, no arrow
    if lists_symbols and is_bare_list and notation.header != "0":
        yield first.line.doubt(Level.HINT, "this line is read as a rule.", *changes)
    if head_of(draft.rules[-1].line) and not head_of(first.line):  # by its arrow
        yield first.line.doubt(Level.UNLIKELY, "this line is read as a rule.", *changes)
    if notation.arrow == "none" and str(draft.rules[-1].lhs)[0].isupper():
        for rule in draft.rules[:_LONGEST_HEADER]:
            if rule.line.text == str(rule.lhs) or str(rule.lhs).islower():
                message = "this line is read as a rule."
                yield rule.line.doubt(Level.DOUBT, message, *changes)
