"""A grammar's test suite: sentences that must parse, and sentences that must not."""

import math
import os
import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from nltk.data import ZipFilePathPointer
from nltk.grammar import Production
from nltk.tree import Tree

from nltk_cky.diagnosis.ambiguity import Ambiguities
from nltk_cky.diagnosis.explanation import Explanation
from nltk_cky.engine.chart import FilledChart
from nltk_cky.files import STRAY_BYTE, Source, not_text
from nltk_cky.forest.counting import describe_count
from nltk_cky.forest.packed import items_in_parses
from nltk_cky.grammar.overlaps import Key, Separation
from nltk_cky.grammar.patterns import patterns_of
from nltk_cky.notations.reader import lines_at
from nltk_cky.notations.source import Line, numbered_lines
from nltk_cky.parsers.grammar_parser import GrammarParser, split_words
from nltk_cky.results.forest import Forest, chart_of
from nltk_cky.showable import Showable

_MARK = re.compile(r"(\d{1,4000}|inf)\s*:(?:\s+|$|(?=[^\W\d]))|\*\s*")


Evidence: TypeAlias = Explanation | Tree | Ambiguities


class Failure(NamedTuple):
    """`reason` is a line of text. `evidence` is an explanation, a tree that should not
    exist, the ambiguities, or None."""

    line: int
    tokens: list[Hashable]
    reason: str
    evidence: Evidence | None = None


@dataclass(repr=False)
class SuiteReport(Showable):
    """From `run_suite`. True if every sentence behaved as marked."""

    _picture = "suite"

    sentences: int
    failures: list[Failure]
    #: The rules that no tree of any sentence uses.
    unused_rules: list[Production]
    #: By line: words outside the grammar that made a sentence fail as marked.
    unknown_words: dict[int, list[Hashable]]

    def __bool__(self) -> bool:
        return not self.failures


def run_suite(
    parser: GrammarParser, suite: Source | Iterable[str], encoding: str | None = None
) -> SuiteReport:
    """Parse each sentence of a file, or of a list of lines.

    A line may begin with `*` if it must fail, or with its number of trees and a colon.
    `#` begins a comment, and `ε` is the empty sentence.

    >>> from nltk_cky import CKYParser, example_grammar
    >>> lines = ["book that flight", "* that book", "3: book the meal to Houston"]
    >>> bool(run_suite(CKYParser(example_grammar("l1")), lines))
    True
    """
    if not isinstance(parser, GrammarParser):
        raise TypeError(
            f"Expected a parser of a grammar, such as CKYParser, not "
            f"{type(parser).__name__}."
        )
    lines = [line for line in _lines(suite, encoding) if line.text[0] != "#"]
    if not lines:
        raise ValueError("The suite has no sentences.")
    report, used = SuiteReport(len(lines), [], [], {}), set()
    for line in lines:
        wanted, tokens = _read(parser, line.text)
        if STRAY_BYTE.search(" ".join(tokens)):
            raise ValueError(f"{line.place}: {not_text(encoding)}.")
        sentence = parser._words.read(tokens)
        try:
            forest = parser._forest(sentence)
            count = forest.count()
            used |= _rules_used(chart_of(forest))
            if not (count > 0 if wanted is None else count == wanted):
                verdict = _verdict(parser, forest, wanted)
                report.failures.append(Failure(line.number, tokens, *verdict))
            elif not all(sentence.seeds):
                pairs = zip(tokens, sentence.seeds, strict=True)
                unknown = [word for word, seeds in pairs if not seeds]
                report.unknown_words[line.number] = unknown
        except (TimeoutError, MemoryError) as error:
            report.failures.append(Failure(line.number, tokens, str(error)))
    report.unused_rules += _rules_not_among(used, parser)
    return report


def _rules_not_among(used: set[Key], parser: GrammarParser) -> list[Production]:
    """Those of the user's grammar, which the parser may have respelt or split."""
    case, given = parser._words.grammar.case, parser.grammar().productions()
    own = case.productions(given)
    used = {(lhs, tuple(map(case.spelling, rhs))) for lhs, rhs in used}
    if patterns_of(parser.grammar()):
        separation = Separation(own)
        used = {source for rule in used for source in separation.given_rules(*rule)}
    pairs = zip(given, own, strict=True)
    unused = (
        rule for rule, as_run in pairs if (as_run.lhs(), as_run.rhs()) not in used
    )
    return list(dict.fromkeys(unused))


def _lines(suite: Source | Iterable[str], encoding: str | None) -> list[Line]:
    if isinstance(suite, str) and "\n" in suite:
        return numbered_lines(suite.lstrip("\ufeff").split("\n"), "")
    if isinstance(suite, str | os.PathLike | ZipFilePathPointer):
        return lines_at(suite, encoding)
    return numbered_lines((line.lstrip("\ufeff") for line in suite), "")


def _read(parser: GrammarParser, text: str) -> tuple[float | None, list[Any]]:
    """The number of trees wanted, or None for any but zero; and the words."""
    wanted: float | None = None
    if mark := _MARK.match(text):
        text = text[mark.end() :]
        wanted = math.inf if mark[1] == "inf" else int(mark[1] or 0)
    if not wanted and mark and mark[1] and not parser._words.covers("*"):
        text = text.removeprefix("*")
    if not parser._words.covers("#"):
        text = re.sub(r"(^|\s)#(\s.*|$)", "", text)
    if text.strip() == "ε" and not parser._words.covers("ε"):
        text = ""
    return wanted, split_words(parser, text)


def _verdict(
    parser: GrammarParser, forest: Forest, wanted: float | None
) -> tuple[str, Evidence]:
    if not forest:
        return "should parse", parser.explain(forest.tokens())
    found, tree = describe_count(forest.count()), forest[0]
    if not wanted:
        return f"should fail, but has {found}", tree
    is_too_many = forest.count() > wanted
    reason = f"should have {describe_count(wanted)}, but has {found}"
    return reason, forest.ambiguities() if is_too_many else tree


def _rules_used(chart: FilledChart) -> set[Key]:
    grammar, used = chart.tables.grammar, set()
    for state, i, j in items_in_parses(chart):
        for number in chart.rules_of(state, i, j):
            if number < 0 and state in grammar.nonterminal_states:
                used.add((grammar.symbols[state], chart.sentence.tokens[i:j]))
            elif number >= 0 and (rule := grammar.rules[number].production) is not None:
                used.add((rule.lhs(), rule.rhs()))
    return used
