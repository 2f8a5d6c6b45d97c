"""Which format a file has, by its whole lines."""

import re

from nltk.grammar import Nonterminal

from nltk_cky.grammar.files import foreign, printed, tabular, weights
from nltk_cky.grammar.files.arrows import read_literally
from nltk_cky.grammar.files.choice.plain import read_if_plain
from nltk_cky.grammar.files.choice.right_sides import read_arrows
from nltk_cky.grammar.files.escaped import read_escaped, spell
from nltk_cky.grammar.files.features import has_features, read_features
from nltk_cky.grammar.files.prolog import read_prolog
from nltk_cky.grammar.files.rules.statements import ARROW, has_arrow, is_comment
from nltk_cky.grammar.files.source import Draft, Line
from nltk_cky.grammar.helpers import Helper

# What `check` calls each one. Those of arrows describe themselves.
FORMATS = {
    "nltk": "NLTK's syntax",
    "bare": "arrows",
    "semicolon": "arrows, with weights after semicolons",
    "weights-first": "a table with the weights first",
    "bitpar": "BitPar's rules and lexicon",
    "escaped": "the escaped format",
    "weights-last": "",
    "unspaced": "",
    "ebnf": "",
    "linguist": "",
    "counts": "rule counts",
    "printed": "a grammar as NLTK prints it",
    "dcg": "a Prolog DCG",
    "features": "a feature grammar",
}
_DCG_RULE = re.compile(r"[a-z]\w*(\(.{0,200}\))?\s*-->")
_DCG_WORDS = re.compile(r"(-->|[,;])\s*[\[\"]")


def read(
    lines: list[Line], name: str, format: str | None, lexicon: list[Line] | None
) -> Draft:
    if format is not None and format not in FORMATS:
        raise ValueError(f"format takes one of {', '.join(FORMATS)}; not {format!r}.")
    if format is None and lines and lines[0].text.startswith("# format: "):
        declared = lines[0].text.removeprefix("# format: ")
        format = declared if declared in FORMATS else None
    content = [line for line in lines if not is_comment(line)]
    given, draft = format is not None, Draft()
    format = format or _detect(lines, content, lexicon is not None)
    if format == "features":
        read_features(lines + (lexicon or []), draft, literal=given)
    elif lexicon is not None:
        _read_lexicon(lexicon, content, format, draft)
    elif format == "bitpar":
        raise ValueError(f"{name}: the format 'bitpar' needs a lexicon.")
    if format and FORMATS[format]:
        draft.notation.append(FORMATS[format])
    if format != "features":
        _read_rules(lines, content, format, draft)
    if not draft.rules:
        raise Line(name, 1, "", 0).error(0, "expected at least one rule")
    draft.rules += draft.lexicon
    if format in ("nltk", "escaped"):
        _mark_helpers(lines[:2], draft)
    if format in ("weights-first", "bitpar") or (given and format == "weights-last"):
        weights.normalize(draft.rules)
    elif format not in ("nltk", "bare", "escaped", "printed", "features") and not (
        given and format == "semicolon"
    ):
        weights.settle(draft)
    if not given and format in ("semicolon", "weights-first", "weights-last"):
        tabular.unquote(draft)
    return draft


def has_weights_first(content: list[Line]) -> bool:
    fields = content[0].text.split() if content else []
    if (
        len(fields) < 2
        or weights.as_weight(fields[0]) is None
        or ARROW.match(fields[1])
    ):
        return False
    return not has_arrow(content[0]) or fields[2:3] in (["-->"], ["=>"], ["⟶"])


def _detect(lines: list[Line], content: list[Line], has_lexicon: bool) -> str | None:
    """None for arrows, whose right sides take a closer look."""
    foreign.refuse_foreign(lines)
    if not content:
        return None
    first = content[0].text
    if has_weights_first(content):
        if first.split()[1] in tabular.COUNT_KINDS:
            return "counts"
        if not weights.is_numbering([line.text.split()[0] for line in content]) or (
            not has_arrow(content[0])
        ):
            return "bitpar" if has_lexicon else "weights-first"
    clauses = [line.text for line in content if _DCG_RULE.match(line.text)]
    ended = any(re.search(r"\.\s*(%.*)?$", line.text[-200:]) for line in content)
    if (
        clauses
        and ended
        and (
            any(_DCG_WORDS.search(line.text) for line in content)
            or all("," in clause for clause in clauses)
        )
    ):
        return "dcg"
    if has_features(content):
        return "features"
    if printed.HEADER.fullmatch(first) or printed.LIST.match(first):
        return "printed"
    if re.fullmatch(r"[^#]*;\s*[\d.][\d.eE+/-]*(\s+#.*)?", first) and not any(
        re.search(r"\d\s?\||;\s?-", line.text) for line in content
    ):
        return "semicolon"
    rows = [line.text.split() for line in content[:100]]
    if all(len(row) > 1 and weights.as_number(row[-1]) is not None for row in rows):
        return None if any(map(_has_any_arrow, content[:100])) else "weights-last"
    return None


def _has_any_arrow(line: Line) -> bool:
    return has_arrow(line) or line.text.split()[1:2] == ["="]


def _read_lexicon(
    lexicon: list[Line], rules: list[Line], format: str | None, draft: Draft
) -> None:
    if format != "bitpar":
        lexicon = [line for line in lexicon if not is_comment(line)]
    foreign.refuse_foreign(lexicon)
    entries = [line for line in lexicon[:20] if not is_comment(line)]
    if entries and all(map(has_arrow, entries)):
        words = Draft()
        read_arrows(lexicon, words, None, all_words=True)
        draft.lexicon = words.rules
    else:
        tags = {field for line in rules for field in re.split(r"[\s|;]+|->", line.text)}
        tabular.read_lexicon(lexicon, tags, draft)


def _read_rules(
    lines: list[Line], content: list[Line], format: str | None, draft: Draft
) -> None:
    if format in ("nltk", "bare"):
        read_literally(lines, draft, quotes=format == "nltk")
    elif format == "escaped":
        read_escaped(content, draft)
    elif format == "printed":
        printed.read_printed(content, draft)
    elif format == "dcg":
        read_prolog(content, draft)
    elif format == "counts":
        tabular.read_counts(content, draft)
    elif format == "bitpar":
        tabular.read_weights_first(content, draft, comments=False)
    elif format in ("semicolon", "weights-first"):
        read = (
            tabular.read_semicolons
            if format == "semicolon"
            else tabular.read_weights_first
        )
        read(content, draft)
        draft.make_words_of_undefined()
    elif format == "weights-last" and not any(map(_has_any_arrow, content[:100])):
        draft.notation.append("a table with the weights last")
        tabular.read_weights_last(content, draft)
        draft.make_words_of_undefined()
    elif format or draft.lexicon or not read_if_plain(content, draft):
        read_arrows(lines, draft, format)


def _mark_helpers(head: list[Line], draft: Draft) -> None:
    """`write_grammar` lists them in a comment."""
    for line in head:
        if line.text.startswith("# helpers: "):
            names = set(line.text.split()[2:])
            helpers: dict[object, Nonterminal] = {
                symbol: Nonterminal(Helper(symbol.symbol()))
                for symbol in draft.symbols.values()
                if spell(symbol) in names
            }
            for rule in draft.rules:
                if not helpers.keys().isdisjoint(rule.rhs[1:]):
                    raise rule.line.error(
                        0, "expected a helper only first after an arrow"
                    )
                rule.lhs = helpers.get(rule.lhs, rule.lhs)
                rule.rhs[:1] = [helpers.get(part, part) for part in rule.rhs[:1]]
