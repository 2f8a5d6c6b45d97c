"""Formats with one rule and its weight on a line, and no quotes."""

import re
from collections import Counter
from typing import Any

from nltk.grammar import Nonterminal

from nltk_cky.notations.lines import ARROW
from nltk_cky.notations.rules import empty
from nltk_cky.notations.source import Doubt, Draft, Line, WrittenRule
from nltk_cky.notations.weights import as_number, weight_at

COUNT_KINDS = "NONTERMINAL", "UNARYRULE", "BINARYRULE"
_SYNTAX = re.compile(r""".*\|.*|//.*|['"].+['"]|("|'\w\w)\w.*|/.+/|[01]\.\d+""")
_MANY = 20  # words under one symbol, among which each is a word


def read_semicolons(lines: list[Line], draft: Draft) -> None:
    """`S -> NP VP ; 1.0`. A line with no arrow names the start symbol."""
    for line in lines:
        body, _, number = re.sub(r"(?<=\d)\s+#[^;]*$", "", line.text).rpartition(";")
        weight = weight_at(number, line, len(body) + 1)
        lhs, *rhs = (side.split() for side in ARROW.split(body, maxsplit=1))
        if len(lhs) != 1 or (draft.start and not rhs):
            raise line.error(0, "expected one rule a line, and only one start symbol")
        symbol, *parts = (draft.symbols[name] for side in (lhs, *rhs) for name in side)
        if rhs:
            draft.rules.append(WrittenRule(line, symbol, list(parts), weight))
        else:
            draft.start = symbol
    _make_words_of_undefined(draft)


def read_table(lines: list[Line], draft: Draft, column: int = 0) -> None:
    """`2 VP V NP # comment`, or with the weight in the last column, `VP V NP 0.5`."""
    cut = {n: re.split(r"\s#", n.text)[0] for n in lines if "#" in n.text}
    if column == 0 and not any(n.text.split()[1:] == ["#", "#"] for n in cut):  # a tag
        lines = [n._replace(text=cut[n]) if n in cut else n for n in lines]
        emptied = (n for n in cut if n.text.split()[2:] == ["#"])
        draft.doubts += [Doubt(n, 0, "# may be a word", "") for n in emptied]
    read_rows(lines, draft, column)
    _make_words_of_undefined(draft)


def read_rows(lines: list[Line], draft: Draft, column: int = 0) -> None:
    """As BitPar has them, with no comments and no words. First weights are counts."""
    draft.is_scaled = column == 0
    for line in lines:
        names = line.text.split()
        number = names.pop(column)
        offset = len(line.text) - len(number) if column else 0
        weight = weight_at(number, line, offset)
        if not names:
            raise line.error(len(line.text), "expected a left side beside the weight")
        if names[1:] and ARROW.fullmatch(names[1]):
            del names[1]
        lhs, *rhs = (draft.symbols[name] for name in names)
        draft.rules.append(WrittenRule(line, lhs, rhs, weight, offset))
    if len(draft.symbols) > 1 and not any(rule.rhs for rule in draft.rules):
        message = "expected rules, but each line has only one name and a number"
        raise lines[0].error(0, message)
    draft.prefer_root({rule.lhs.symbol() for rule in draft.rules})


def _make_words_of_undefined(draft: Draft) -> None:
    defined = {rule.lhs for rule in draft.rules + draft.lexicon}
    for rule in draft.rules:
        for place, part in enumerate(rule.rhs):
            if part not in defined:
                rule.rhs[place] = str(part)
                draft.bare_words.setdefault(str(part), rule.line)
    draft.make_words_of_own_tags()


def read_counts(lines: list[Line], draft: Draft) -> None:
    """`4 BINARYRULE VP V NP` and `2 UNARYRULE NP owls`, as Columbia's course has it."""
    surplus: Counter[Any] = Counter()
    for line in lines:
        count, *fields = line.text.split()
        weight = weight_at(count, line, 0)
        if not fields[1:] or COUNT_KINDS[len(fields) - 2 :][:1] != (fields[0],):
            message = "expected NONTERMINAL A, UNARYRULE A word, or BINARYRULE A B C"
            raise line.error(len(count) + 1, message)
        lhs, *rhs = (draft.symbols[name] for name in fields[1:])
        if rhs:
            parts = rhs if len(rhs) == 2 else fields[2:]
            draft.rules.append(WrittenRule(line, lhs, list(parts), weight))
            surplus[lhs] += round(weight)
            surplus.subtract({p: round(weight) * parts.count(p) for p in parts})
    # What was counted more often as a parent than as a child was a root.
    draft.roots = [root for root, excess in surplus.most_common() if excess > 0]
    draft.is_scaled = True


def read_lexicon(lines: list[Line], tags: set[str], draft: Draft) -> None:
    """`owls NP 2 V 1`, `NP owls 0.25`, `0.25 NP owls`, or without the weights."""
    rows = [line.text.split() for line in lines]
    last = all(as_number(row[-1]) is not None for row in rows)
    first = not last and all(len(r) == 3 and as_number(r[0]) is not None for r in rows)
    plain = not last and all(len(row) == 2 for row in rows)
    tagged = [sum(r[k + first] in tags for r in rows if r[1:]) for k in (0, 1)]
    tag_first = all(len(row) <= 3 for row in rows) and tagged[0] > tagged[1]
    for line, row in zip(lines, rows, strict=True):
        if plain or first or tag_first:
            number = "" if plain else row.pop(0 if first else -1)
            word, *fields = [*(row[::-1] if tag_first else row), number]
        else:  # BitPar's, where a tab may end a word that has spaces
            word = line.text.split("\t")[0].strip() if "\t" in line.text else row[0]
            fields = line.text[len(word) :].split()
        if not fields or len(fields) % 2:
            raise line.error(len(line.text), "expected a word, a tag and a weight")
        for tag, number in zip(fields[::2], fields[1::2], strict=True):
            weight = None if plain else weight_at(number, line, line.text.rfind(number))
            draft.lexicon.append(WrittenRule(line, draft.symbols[tag], [word], weight))


def is_plain(draft: Draft) -> bool:
    """Whether its words can be nothing else, and so need no reader of rules."""
    rules, words = draft.rules, draft.bare_words
    lone = [(r.lhs.symbol(), r.rhs[0]) for r in rules if [*map(type, r.rhs)] == [str]]
    lexical = {lhs for lhs, n in Counter(lhs for lhs, _ in lone).items() if n >= _MANY}
    used = (p for rule in rules for p in rule.rhs if isinstance(p, Nonterminal))
    defined = {rule.lhs for rule in rules}
    is_prose = not lexical and 2 * len(set(used)) + 1 < len(defined)
    if is_prose or draft.start not in {None, *defined}:
        return False
    syntax = set(filter(_SYNTAX.fullmatch, words))
    if syntax and any(rule.rhs[1:] and syntax.intersection(rule.rhs) for rule in rules):
        return False
    phrasal = {r.lhs.symbol() for r in rules if Nonterminal in map(type, r.rhs)}
    rare = set() if empty.GREEK & words.keys() else {"epsilon", *empty.MARKS}
    for lhs, word in ((s, str(w)) for s, w in lone if s not in lexical or w in rare):
        may_be_empty = lhs in phrasal and word.lower() in empty.DOUBTFUL
        if may_be_empty or empty.is_spelling(word) or word in syntax:
            return False
    # A mark that begins or ends every right side may be an arrow, or end the rule.
    ends = ({str(rule.rhs[k])[k] for rule in rules if rule.rhs} for k in (0, -1))
    has_mark = any(len(each) == 1 and not min(each).isalnum() for each in ends)
    has_mark |= all(rule.rhs[1:] and str(rule.rhs[-1]).isdigit() for rule in rules)
    return not (has_mark and rules[1:]) and 2 * len(syntax) <= len(words)
