"""The names of the formats, and the way from a file's lines to the reader of each."""

import re
from collections.abc import Callable
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from nltk.grammar import Nonterminal

from nltk_cky.grammar.helpers import Helper
from nltk_cky.notations import detection, printed, tabular, weights
from nltk_cky.notations.choice.chooser import Chooser
from nltk_cky.notations.choice.words import suspect_words
from nltk_cky.notations.dictionary import read_dictionary
from nltk_cky.notations.escaped import read_escaped, spell
from nltk_cky.notations.features import read_features
from nltk_cky.notations.lines import content_of, without_comment_lines
from nltk_cky.notations.plain import read_if_plain
from nltk_cky.notations.prolog import read_prolog
from nltk_cky.notations.rules import empty
from nltk_cky.notations.rules.notation import BARE, LEXICON, NAMED, SETTINGS
from nltk_cky.notations.rules.reader import read_rules
from nltk_cky.notations.rules.statements import head_of, prepared
from nltk_cky.notations.source import Draft, Line, WrittenRule
from nltk_cky.notations.start import settle_start

# The formats with a reader of their own, and what `check` calls each.
_OWN_READERS: dict[str, tuple[Callable[[list[Line], Draft], None], str]] = {
    "semicolon": (tabular.read_semicolons, "arrows, with weights after semicolons"),
    "weights-first": (tabular.read_weights_first, "a table with the weights first"),
    "weights-last": (tabular.read_weights_last, "a table with the weights last"),
    "bitpar": (tabular.read_rows, "BitPar's rules and lexicon"),
    "counts": (tabular.read_counts, "rule counts"),
    "escaped": (read_escaped, "the escaped format"),
    "printed": (printed.read_printed, "a grammar as NLTK prints it"),
    "dcg": (read_prolog, "a Prolog DCG"),
}
FORMATS = list(dict.fromkeys([*NAMED, *_OWN_READERS, "features"]))
# Given by name, these say what their numbers are.
_LITERAL = {*_OWN_READERS, "nltk", "bare"}
_NO_RULE = "expected at least one rule"


class Options(NamedTuple):
    file: str
    format: str | None
    start: str | Nonterminal | None
    weights: str | None
    encoding: str | None = None
    any_sums: bool = False  # for the commands that report the sums, or ignore them


def _name_in(format: str) -> str | None:
    """Checks a format such as `unspaced empty=e`, which need not have a name."""
    name = None
    for part in format.split() or [""]:
        setting, is_setting, value = part.partition("=")
        if is_setting:
            _require_one_of(list(SETTINGS), setting, "format has the settings")
            if not (setting == "empty" and empty.is_mark(value)):
                _require_one_of(SETTINGS[setting], value, f"{setting} takes one of")
        else:
            _require_one_of(FORMATS, format if name else part, "format takes one of")
            name = part
    if "=" in format and name not in (None, *NAMED):
        raise ValueError(f"The format {name!r} has no settings.")
    return name


def _require_one_of(choices: list[str], value: str, introduction: str) -> None:
    if value not in choices:
        shown = [*choices[:2], "…", choices[-1]] if choices[0].isdigit() else choices
        raise ValueError(f"{introduction} {', '.join(shown)}; not {value!r}.")


def _declarations(lines: list[Line]) -> dict[str, str]:
    """What first lines such as `# format: NAME` say. Other text there is a comment."""
    found: dict[str, str] = {}
    for line in takewhile(lambda line: line.text[0] == "#", lines[:3]):
        key, _, value = line.text.removeprefix("# ").partition(": ")
        try:
            _name_in(value if key == "format" else "nltk")
        except ValueError as error:
            if re.search(rf"\b({'|'.join(SETTINGS)})=", value):
                raise line.error(0, str(error).rstrip(".")) from None
        else:
            found |= {key: value} if key != "weights" or value in weights.KINDS else {}
    return found


def read(lines: list[Line], lexicon: list[Line] | None, options: Options) -> Draft:
    if options.weights is not None:
        _require_one_of(list(weights.KINDS), options.weights, "weights takes one of")
    declared = _declarations(lines)
    format = declared.get("format") if options.format is None else options.format
    given = None if format is None else _name_in(format)
    if given is None and options.file.removesuffix(".gz").endswith(".gbnf"):
        format, given = f"gbnf {format or ''}".strip(), "gbnf"
    if given is None:
        detection.refuse_foreign(lines)
    content = content_of(lines)
    if not content:
        cause = ", but a # makes a comment of each line" if lines else ""
        raise (lines or [Line(options.file, 1, "", 0)])[0].error(0, _NO_RULE + cause)
    name = given or detection.format_of(content, lexicon is not None, bool(format))
    if name == "bitpar" and lexicon is None:
        raise ValueError(f"{options.file}: the format 'bitpar' needs a lexicon.")

    def finish(draft: Draft) -> None:
        if not draft.rules:
            raise content[0].error(0, _NO_RULE)
        draft.rules += draft.lexicon
        draft.is_nltks |= name in ("nltk", "escaped", "printed", "features")
        draft.is_scaled |= given == "weights-last"
        if given in ("nltk", "escaped") and "helpers" in declared:
            _mark_helpers(set(declared["helpers"].split()), draft)
        settle_start(draft, options.start)
        kind = options.weights or declared.get("weights")
        is_literal = given in _LITERAL or name in ("printed", "counts")
        weights.settle(draft, kind, is_literal, options.any_sums)

    if name == "features":
        lines, lexicon = lines + (lexicon or []), None
    words = _lexicon(lexicon, content, name == "bitpar") if lexicon else []
    draft = Draft(lexicon=words)
    if "=" in (format or "") or not _read_own(name, lines, draft, bool(format)):
        if name == "dictionary":
            reader = partial(read_dictionary, content)
            chooser = Chooser(reader, content, [BARE], NAMED[name])
        else:
            chooser = _chooser(lines, {})
        chooser.lexicon, chooser.start, chooser.finish = words, options.start, finish
        draft = chooser.choose(format or "")
    finish(draft)
    return draft


def _chooser(lines: list[Line], fixed: dict[str, str]) -> Chooser:
    if not (rules := prepared(lines)):
        raise lines[0].error(0, _NO_RULE)
    starts = detection.likely_notations(rules)
    return Chooser(partial(read_rules, rules), rules, starts, fixed)


def _read_own(name: str | None, lines: list[Line], draft: Draft, given: bool) -> bool:
    """By a reader that has no settings, or says that the file needs some."""
    if name == "features":
        read_features(lines, draft, literal=given)
        return True
    if name in (None, "nltk") and not draft.lexicon:
        may_be = given or any("'" in line.text or '"' in line.text for line in lines)
        return may_be and read_if_plain(without_comment_lines(lines), draft, given)
    content = content_of(lines)
    has_arrows = name == "weights-last" and detection.has_arrows(content)
    if name not in _OWN_READERS or has_arrows:
        return False
    read_own, description = _OWN_READERS[name]
    read_own(content, draft)
    draft.notation.append(description)
    if name == "dcg" and draft.doubts and not given:
        raise draft.doubts[0].error("To leave it out, give format='dcg'.")
    if given or name in ("dcg", "printed", "counts", "bitpar"):  # their words are plain
        return True
    # Only spaces part a table's symbols, but its writer may have meant `aSb` apart.
    is_unspaced = any(d.subject == "spaces" for d in suspect_words(draft, marks={}))
    return not (draft.doubts or is_unspaced) and tabular.is_plain(draft)


def _lexicon(lines: list[Line], rules: list[Line], bitpar: bool) -> list[WrittenRule]:
    format = _declarations(lines).get("format", "")
    lines = lines if bitpar else content_of(lines)
    detection.refuse_foreign(lines)
    entries = content_of(lines[:20])
    if not entries or not all(map(head_of, entries)):
        tags = {tag for line in rules for tag in re.split(r"[\s|;]+|->", line.text)}
        tabular.read_lexicon(lines, tags, draft := Draft())
        return draft.lexicon
    draft = _chooser(lines, LEXICON).choose(format)
    alike = set(draft.symbols.values()) if draft.bare_words else set()
    for rule in draft.rules:  # a bare word may be spelt like a tag
        rule.rhs = [str(part) if part in alike else part for part in rule.rhs]
    return draft.rules


def _mark_helpers(names: set[str], draft: Draft) -> None:
    """`write_grammar` lists them in a comment."""
    helpers: dict[object, Nonterminal] = {
        symbol: Nonterminal(Helper(symbol.symbol()))
        for symbol in draft.symbols.values()
        if spell(symbol) in names
    }
    for rule in draft.rules:
        if not helpers.keys().isdisjoint(rule.rhs[1:]):
            raise rule.line.error(0, "expected a helper only first after an arrow")
        rule.lhs = helpers.get(rule.lhs, rule.lhs)
        rule.rhs[:1] = [helpers.get(part, part) for part in rule.rhs[:1]]
