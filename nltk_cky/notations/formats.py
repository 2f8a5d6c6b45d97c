"""The names of the formats, and the way from a file's lines to the reader of each."""

import re
from collections.abc import Callable
from functools import partial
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
    "bitpar": (tabular.read_bitpar, "BitPar's rules and lexicon"),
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
    format: str | None
    start: str | Nonterminal | None
    weights: str | None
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
    found = {}
    for line in lines[:3]:
        if not (match := re.fullmatch("# (format|weights|helpers): (.+)", line.text)):
            break
        try:
            if match[1] == "format":
                _name_in(match[2])
            if match[1] != "weights" or match[2] in weights.KINDS:
                found[match[1]] = match[2]
        except ValueError as error:
            if re.search(rf"\b({'|'.join(SETTINGS)})=", match[2]):
                raise line.error(0, str(error).rstrip(".")) from None
    return found


def read(
    lines: list[Line], file: str, lexicon: list[Line] | None, options: Options
) -> Draft:
    if options.weights is not None:
        _require_one_of(list(weights.KINDS), options.weights, "weights takes one of")
    declared = _declarations(lines)
    format = declared.get("format") if options.format is None else options.format
    given = None if format is None else _name_in(format)
    if given is None and file.removesuffix(".gz").endswith(".gbnf"):
        format, given = f"gbnf {format or ''}".strip(), "gbnf"
    if given is None:
        detection.refuse_foreign(lines)
    content = content_of(lines)
    if not content:
        cause = ", but a # makes a comment of each line" * bool(lines)
        raise (lines or [Line(file, 1, "", 0)])[0].error(0, _NO_RULE + cause)
    name = given or detection.detect_format(content, lexicon is not None, bool(format))
    if name == "bitpar" and lexicon is None:
        raise ValueError(f"{file}: the format 'bitpar' needs a lexicon.")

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

    has_lexicon = lexicon is not None and name != "features"
    words = _read_lexicon(lexicon or [], content, name) if has_lexicon else []
    draft = _read_own(
        name, lines + ([] if has_lexicon else lexicon or []), format, words
    )
    if draft is None:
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


def _read_own(
    name: str | None, lines: list[Line], format: str | None, lexicon: list[WrittenRule]
) -> Draft | None:
    """By a reader that has no settings; None if the file needs some."""
    draft, content = Draft(lexicon=lexicon), content_of(lines)
    if "=" in (format or "") or (
        name == "weights-last" and detection.has_arrows(content)
    ):
        return None
    if name == "features":
        read_features(lines, draft, literal=bool(format))
        return draft
    if name not in _OWN_READERS:
        may_be_plain = name in (None, "nltk") and not lexicon
        rules = without_comment_lines(lines)
        return (
            draft
            if may_be_plain and read_if_plain(rules, draft, bool(format))
            else None
        )
    read_own, description = _OWN_READERS[name]
    read_own(content, draft)
    draft.notation.append(description)
    if format:
        return draft
    if name == "dcg" and draft.doubts:
        raise draft.doubts[0].error("To leave it out, give format='dcg'.")
    tabular.unquote(draft)
    # Only spaces part a table's symbols, but its writer may have meant `aSb` apart.
    is_unspaced = any("the symbol" in doubt.message for doubt in suspect_words(draft))
    return None if draft.doubts or is_unspaced else draft


def _read_lexicon(
    lexicon: list[Line], rules: list[Line], format: str | None
) -> list[WrittenRule]:
    declared = _declarations(lexicon).get("format", "")
    if format != "bitpar":
        lexicon = content_of(lexicon)
    detection.refuse_foreign(lexicon)
    entries = content_of(lexicon[:20])
    if entries and all(map(head_of, entries)):
        draft = _chooser(lexicon, LEXICON).choose(declared)
        if draft.bare_words:  # then even a word that is spelt like a tag is one
            for rule in draft.rules:
                rule.rhs = [
                    str(p) if isinstance(p, Nonterminal) else p for p in rule.rhs
                ]
        return draft.rules
    draft = Draft()
    tags = {field for line in rules for field in re.split(r"[\s|;]+|->", line.text)}
    tabular.read_lexicon(lexicon, tags, draft)
    return draft.lexicon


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
