"""The names of the formats, and the way from a file's lines to the reader of each."""

import re
from collections.abc import Callable
from functools import partial

from nltk.grammar import Nonterminal

from nltk_cky.grammar.helpers import Helper
from nltk_cky.notations import detection, foreign, printed, tabular, weights
from nltk_cky.notations.choice.chooser import Chooser
from nltk_cky.notations.choice.structure import doubt_sorted_start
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

Settings = dict[str, str]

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


def parse_format(format: str) -> tuple[str | None, Settings]:
    """`unspaced empty=e` has a name, and settings beyond those of the name."""
    name, settings = None, {}
    for part in format.split() or [""]:
        setting, is_setting, value = part.partition("=")
        if is_setting:
            _require_one_of(list(SETTINGS), setting, "format has the settings")
            if not (setting == "empty" and empty.is_mark(value)):
                _require_one_of(SETTINGS[setting], value, f"{setting} takes one of")
            settings[setting] = value
        else:
            _require_one_of(FORMATS, format if name else part, "format takes one of")
            name = part
    if settings and name not in (None, *NAMED):
        raise ValueError(f"The format {name!r} has no settings.")
    return name, settings


def _require_one_of(choices: list[str], value: str, introduction: str) -> None:
    if value not in choices:
        shown = [*choices[:2], "…", choices[-1]] if choices[0].isdigit() else choices
        raise ValueError(f"{introduction} {', '.join(shown)}; not {value!r}.")


def _declared_format(lines: list[Line]) -> tuple[str | None, Settings]:
    """In a first line `# format: NAME`. Any other text there is only a comment."""
    if not lines or not lines[0].text.startswith("# format: "):
        return None, {}
    format = lines[0].text.removeprefix("# format: ")
    try:
        return parse_format(format)
    except ValueError as error:
        if re.search(rf"\b({'|'.join(SETTINGS)})=", format):
            raise lines[0].error(0, str(error).rstrip(".")) from None
        return None, {}


def read(
    lines: list[Line],
    file: str,
    format: str | None,
    lexicon: list[Line] | None,
    kind: weights.Weights | None,
) -> Draft:
    weights.require_kind(kind)
    if format is None:
        given, settings = _declared_format(lines)
    else:
        given, settings = parse_format(format)
    if given is None:
        foreign.refuse_foreign(lines)
    content = content_of(lines)
    if lines and not content:
        raise lines[0].error(0, f"{_NO_RULE}, but a # makes a comment of each line")
    if not content:
        raise Line(file, 1, "", 0).error(0, _NO_RULE)
    name = given or detection.detect_format(
        content, lexicon is not None, bool(settings)
    )
    if name == "bitpar" and lexicon is None:
        raise ValueError(f"{file}: the format 'bitpar' needs a lexicon.")

    if name == "features":
        draft = Draft(notation=["a feature grammar"])
        read_features(lines + (lexicon or []), draft, literal=bool(given))
    else:
        words = [] if lexicon is None else _read_lexicon(lexicon, content, name)
        draft = _read_as(name, settings, lines, content, words, is_given=bool(given))
    if not draft.rules:
        raise content[0].error(0, _NO_RULE)
    if draft.bare_words and not given:
        doubt_sorted_start(draft)
    draft.rules += draft.lexicon
    if given in ("nltk", "escaped"):
        _mark_helpers(lines[:2], draft)
    draft.is_scaled |= given == "weights-last"
    weights.settle(draft, kind, given in _LITERAL or name in ("printed", "counts"))
    return draft


def _read_as(
    name: str | None,
    settings: Settings,
    lines: list[Line],
    content: list[Line],
    lexicon: list[WrittenRule],
    is_given: bool,
) -> Draft:
    draft = Draft(lexicon=lexicon)
    settled = NAMED.get(name or "", {}) | settings
    if name == "dictionary":
        reader = partial(read_dictionary, content)
        return Chooser(reader, content, lexicon, settled).choose([BARE])
    if name == "weights-last" and (settings or detection.has_arrows(content)):
        return _choose(lines, settled, lexicon)
    if name in _OWN_READERS:
        read_own, description = _OWN_READERS[name]
        read_own(content, draft)
        draft.notation.append(description)
        if draft.bare_words and not is_given:
            tabular.unquote(draft)
            _doubt_words_of_table(draft, name)
        return draft
    may_be_plain = name in (None, "nltk") and not settings and not lexicon
    if may_be_plain and read_if_plain(without_comment_lines(lines), draft, is_given):
        return draft
    return _choose(lines, settled, lexicon)


def _choose(lines: list[Line], settled: Settings, lexicon: list[WrittenRule]) -> Draft:
    """For rules in any notation."""
    rules = prepared(lines)
    if not rules:
        raise lines[0].error(0, _NO_RULE)
    chooser = Chooser(partial(read_rules, rules), rules, lexicon, settled)
    return chooser.choose(detection.likely_notations(rules))


def _doubt_words_of_table(draft: Draft, name: str) -> None:
    """Only spaces part a table's symbols, but its writer may have meant `aSb` apart."""
    other = "arrow=none" if name == "weights-first" else "numbers=last"
    for doubt in suspect_words(draft, has_english=True):
        if "spaces" in doubt.settings:
            advice = (
                f"Choose format '{other}' to cut it, or format '{name}' to keep it."
            )
            draft.doubt(doubt.line, f"{doubt.message} {advice}")
            return


def _read_lexicon(
    lexicon: list[Line], rules: list[Line], format: str | None
) -> list[WrittenRule]:
    if format != "bitpar":
        lexicon = content_of(lexicon)
    foreign.refuse_foreign(lexicon)
    entries = content_of(lexicon[:20])
    if entries and all(map(head_of, entries)):
        draft = _choose(lexicon, LEXICON, [])
        if draft.bare_words:  # then even a word that is spelt like a tag is one
            for rule in draft.rules:
                rule.rhs = [
                    str(p) if isinstance(p, Nonterminal) else p for p in rule.rhs
                ]
        draft.warn(has_start=True)
        return draft.rules
    draft = Draft()
    tags = {field for line in rules for field in re.split(r"[\s|;]+|->", line.text)}
    tabular.read_lexicon(lexicon, tags, draft)
    return draft.lexicon


def _mark_helpers(head: list[Line], draft: Draft) -> None:
    """`write_grammar` lists them in a comment."""
    comments = [line.text for line in head if line.text.startswith("# helpers: ")]
    if not comments:
        return
    names = set(comments[0].split()[2:])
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
