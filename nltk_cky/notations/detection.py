"""Which readers are worth trying on a file, going by the look of its lines."""

import re
from itertools import pairwise, takewhile

from nltk_cky.notations import dictionary, printed, tabular, weights
from nltk_cky.notations.features import has_features
from nltk_cky.notations.lines import ARROW, QUOTED
from nltk_cky.notations.rules.notation import (
    BARE,
    GBNF,
    ISO_EBNF,
    WITH_QUOTES,
    Notation,
)
from nltk_cky.notations.rules.statements import head_of
from nltk_cky.notations.source import Line

_SAMPLE = 300  # lines that show what a file is
_QUOTED_WORD = re.compile(rf"(?!''|\"\")(?:{QUOTED})|\"{{4}}|[‘“]|`\w+`")
_DCG_RULE = re.compile(r"[a-z]\w*(\(.{0,200}\))?\s*-->")
_DCG_WORDS = re.compile(r"(-->|[,;])\s*[\[\"]")
_DCG_END = re.compile(r"\.\s*(%.*)?$")
_WEIGHT_AFTER_SEMICOLON = re.compile(r"[^#]*;\s*[\d.][\d.eE+/-]*(\s+#.*)?")


def detect_format(
    lines: list[Line], has_lexicon: bool, has_settings: bool
) -> str | None:
    """One whose lines give it away; or None, for rules in some notation."""
    first = lines[0].text
    if dictionary.is_dictionary(lines):
        return "dictionary"
    if has_settings:
        return None
    if has_weights_first(lines) and (table := _kind_of_table(lines, has_lexicon)):
        return table
    if _is_prolog(lines):
        return "dcg"
    if has_features(lines):
        return "features"
    if printed.HEADER.fullmatch(first) or printed.LIST.match(first):
        return "printed"
    if _has_weights_after_semicolons(lines):
        return "semicolon"
    return "weights-last" if _has_weights_last(lines) else None


def has_weights_first(lines: list[Line]) -> bool:
    fields = lines[0].text.split() if lines else []
    if len(fields) < 2 or not _is_number(fields[0]):
        return False
    if ARROW.match(fields[1]) or _is_number(fields[1]):  # a label, or some counts
        return False
    return not head_of(lines[0]) or fields[2:3] in (["-->"], ["=>"], ["⟶"])


def _is_number(text: str) -> bool:
    return weights.as_number(text) is not None


def _kind_of_table(lines: list[Line], has_lexicon: bool) -> str | None:
    if has_features(lines):
        raise lines[0].error(
            0,
            "this looks like a feature grammar with weights, which nltk_cky does not "
            "read",
        )
    if lines[0].text.split()[1] in tabular.COUNT_KINDS:
        return "counts"
    numbers = [line.text.split()[0] for line in lines]
    if head_of(lines[0]) and weights.is_numbering(numbers):
        return None
    return "bitpar" if has_lexicon else "weights-first"


def _is_prolog(lines: list[Line]) -> bool:
    texts = [line.text for line in lines]
    clauses = [text for text in texts if "-->" in text and _DCG_RULE.match(text)]
    if not clauses or not any(_DCG_END.search(text[-200:]) for text in texts):
        return False
    return any(map(_DCG_WORDS.search, texts)) or all("," in text for text in clauses)


def _has_weights_after_semicolons(lines: list[Line]) -> bool:
    """One on each line, and none negative. The reader of rules takes the others."""
    if not _WEIGHT_AFTER_SEMICOLON.fullmatch(lines[0].text):
        return False
    return not any(re.search(r"\d\s?\||;\s?-", line.text) for line in lines)


def _has_weights_last(lines: list[Line]) -> bool:
    rows = [line.text.split() for line in lines[:_SAMPLE]]
    if not all(len(row) > 1 and _is_number(row[-1]) for row in rows):
        return False
    are_words = all(row[-1].isdigit() for row in rows) and min(map(len, rows)) == 2
    return not are_words and not has_arrows(lines)


def has_arrows(lines: list[Line]) -> bool:
    sample = lines[:_SAMPLE]
    if all(head_of(line, "colon") for line in sample):
        return True
    return any(head_of(line) or line.text.split()[1:2] == ["="] for line in sample)


def likely_notations(lines: list[Line]) -> list[Notation]:
    """Where to begin the search for the notation of some rules, likeliest first."""
    starts = [BARE]
    if any(_QUOTED_WORD.search(line.text) for line in lines):
        starts.insert(0, WITH_QUOTES)
    has_root = any(re.match(r"root\s*::=", line.text) for line in lines)
    if has_root or lines[0].file.endswith(".gbnf"):
        starts.insert(0, GBNF)
    arrows = _likely_arrows(lines[:_SAMPLE])
    likely = [start.changed({"arrow": arrow}) for arrow in arrows for start in starts]
    # ISO's EBNF is two changes away, so a search may give up before it.
    if arrows[:1] == ["equals"] and WITH_QUOTES in starts and lines[-1].text[-1] == ";":
        likely.append(ISO_EBNF)
    # A header with one name on each line is too long to search for.
    names = list(takewhile(lambda line: " " not in line.text, lines[:99]))
    if "none" in arrows and len(names) > 2:
        likely.append(BARE.changed({"arrow": "none", "header": str(len(names))}))
    return likely


def _has_left_sides_alone(lines: list[Line]) -> bool:
    """Each is on a line of its own, with its alternatives indented below it."""
    margin = lines[0].indent
    lefts = [pair for pair in pairwise(lines) if pair[0].indent <= margin]
    return len(lefts) > 1 and all(
        head_of(left, "newline") and below.indent > margin for left, below in lefts
    )


def _likely_arrows(lines: list[Line]) -> list[str]:
    others = [line for line in lines if not (head_of(line) or ARROW.match(line.text))]
    counts = {"usual": len(lines) - len(others)}
    for arrow, mark in ("equals", "="), ("colon", ":"), ("dash", None):
        with_arrow = [n for n in others if head_of(n, arrow) or n.text[0] == mark]
        counts[arrow] = len(with_arrow)
    most = max(counts.values())
    likely = [arrow for arrow, count in counts.items() if count and 2 * count >= most]
    likely.sort(key=lambda arrow: -counts[arrow])
    if "usual" not in likely and head_of(lines[-1]):  # few rules under a long header
        likely.insert(0, "usual")
    if not counts["usual"] and 4 * most < len(lines):
        likely.append("newline" if _has_left_sides_alone(lines) else "none")
    return likely
