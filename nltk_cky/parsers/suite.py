"""A grammar's test suite: sentences that must parse, and sentences that must not."""

import math
import os
import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from nltk.grammar import Production
from nltk.tree import Tree

from nltk_cky.forest.answers import Answers, describe_count
from nltk_cky.forest.packed import PackedForest
from nltk_cky.grammar.files.reader import lines_at
from nltk_cky.grammar.files.source import Line, numbered_lines
from nltk_cky.parsers.grammar_parser import GrammarParser
from nltk_cky.parsers.inquiry import covers, split_words
from nltk_cky.showable import Showable
from nltk_cky.text.files import FilePath

_MARK = re.compile(r"(\d{1,4000}|inf)\s*:(?:\s+|$|(?=[^\W\d]))|\*\s*")


class Failure(NamedTuple):
    """`reason` is a line of text. `evidence` is an explanation, a tree that should not
    exist, the ambiguities, or None."""

    line: int
    tokens: list[Hashable]
    reason: str
    evidence: Any = None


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
    parser: GrammarParser, suite: FilePath | Iterable[str], encoding: str | None = None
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
        sentence = parser._words.read(tokens)
        try:
            answers = parser._untraced(sentence)
            count = answers.count()
            used |= _rules_used(answers)
            if not (count > 0 if wanted is None else count == wanted):
                verdict = _verdict(parser, answers, tokens, wanted)
                report.failures.append(Failure(line.number, tokens, *verdict))
            elif not all(sentence.seeds):
                pairs = zip(tokens, sentence.seeds, strict=True)
                report.unknown_words[line.number] = [
                    w for w, known in pairs if not known
                ]
        except (TimeoutError, MemoryError) as error:
            report.failures.append(Failure(line.number, tokens, str(error)))
    rules = dict.fromkeys(parser.grammar().productions())
    report.unused_rules = [
        rule for rule in rules if (rule.lhs(), rule.rhs()) not in used
    ]
    return report


def _lines(suite: FilePath | Iterable[str], encoding: str | None) -> list[Line]:
    if isinstance(suite, str) and "\n" in suite:
        return numbered_lines(suite.lstrip("\ufeff").split("\n"), "")
    if isinstance(suite, str | os.PathLike):
        return lines_at(os.fspath(suite), encoding)
    return numbered_lines((line.lstrip("\ufeff") for line in suite), "")


def _read(parser: GrammarParser, text: str) -> tuple[float | None, list[Any]]:
    """The number of trees wanted, or None for any but zero; and the words."""
    wanted: float | None = None
    if mark := _MARK.match(text):
        text = text[mark.end() :]
        wanted = math.inf if mark[1] == "inf" else int(mark[1] or 0)
    if not wanted and mark and mark[1] and not covers(parser, "*"):
        text = text.removeprefix("*")
    if not covers(parser, "#"):
        text = re.sub(r"(^|\s)#(\s.*|$)", "", text)
    if text.strip() == "ε" and not covers(parser, "ε"):
        text = ""
    return wanted, split_words(parser, text)


def _verdict(
    parser: GrammarParser, answers: Answers, tokens: list[Any], wanted: float | None
) -> tuple[str, Any]:
    if not answers.has_parse():
        return "should parse", parser.explain(tokens)
    found, forest = describe_count(answers.count()), parser.forest(tokens)
    tree: Tree = forest[0]
    if not wanted:
        return f"should fail, but has {found}", tree
    is_too_many = answers.count() > wanted
    reason = f"should have {describe_count(wanted)}, but has {found}"
    return reason, forest.ambiguities() if is_too_many else tree


def _rules_used(answers: Answers) -> set[tuple[Any, tuple[Any, ...]]]:
    chart, grammar, used = answers.chart, answers.prepared.binary, set()
    for state, i, j in PackedForest(chart, answers.limits, False).items_under(
        *answers.root
    ):
        for number in dict(chart.derivations(state, i, j)):
            if number < 0 and state in grammar.nonterminal_states:
                used.add((grammar.symbols[state], answers.sentence.tokens[i:j]))
            elif number >= 0 and (rule := grammar.rules[number].production) is not None:
                used.add((rule.lhs(), rule.rhs()))
    return used
