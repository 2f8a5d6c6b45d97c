"""What a test suite found."""

from collections.abc import Iterator
from textwrap import indent

from nltk.tree import Tree

from nltk_cky.display import markup
from nltk_cky.display.markup import listing, phrase, visible
from nltk_cky.parsers.suite import SuiteReport
from nltk_cky.treebank.writer import bracketed

_MOST_LINES = 12  # of evidence for one failure
_MOST_RULES = 20


def text(report: SuiteReport) -> str:
    return "\n".join(_lines(report))


def html(report: SuiteReport) -> str:
    return markup.preformatted(text(report))


def _lines(report: SuiteReport) -> Iterator[str]:
    for line, tokens, reason, evidence in report.failures:
        yield f"line {line}: “{phrase(tokens, 30)}” {reason}"
        if isinstance(evidence, Tree):
            yield f"    {visible(bracketed(evidence))}"
        elif evidence is not None:
            lines = str(evidence).split("\n")
            if len(lines) > _MOST_LINES:
                lines[_MOST_LINES:] = ["…"]
            yield indent("\n".join(lines), "    ")
    for line, words in report.unknown_words.items():
        lacking = listing(list(map(repr, words)))
        yield f"line {line}: fails as marked, but the grammar lacks {lacking}"
    if unused := report.unused_rules:
        yield f"Rules that no sentence used: {len(unused):,}"
        # Words that are not tested say less about a suite than rules that are not.
        first = sorted(unused, key=lambda rule: rule.is_lexical())[:_MOST_RULES]
        yield from (f"    {markup.rule(rule, markup.brief)}" for rule in first)
        yield from (f"    {note}" for note in markup.and_more(len(unused), _MOST_RULES))
    passed = report.sentences - len(report.failures)
    yield f"{passed:,} of {report.sentences:,} sentences behaved as marked."
