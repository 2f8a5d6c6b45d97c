"""`read_grammar` and `load_grammar`: find the text, read it, make the grammar."""

import io
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import filterfalse, islice
from pathlib import Path

import nltk
from nltk.featstruct import TYPE
from nltk.grammar import (
    CFG,
    PCFG,
    FeatureGrammar,
    Nonterminal,
    ProbabilisticProduction,
    Production,
)

from nltk_cky.files import (
    STRAY_BYTE,
    Source,
    decode_lines,
    name_of,
    not_text,
    read_lines,
)
from nltk_cky.grammar.building import new_grammar
from nltk_cky.grammar.labels import in_full
from nltk_cky.grammar.reading import remember
from nltk_cky.native.collector import collector_paused
from nltk_cky.notations import formats
from nltk_cky.notations.detection import has_weights_first
from nltk_cky.notations.features import category_of
from nltk_cky.notations.lines import content_of, is_comment, without_block_comments
from nltk_cky.notations.source import (
    Draft,
    GrammarError,
    Line,
    WrittenRule,
    numbered_lines,
)
from nltk_cky.notations.weights import Weights, check_sums

_COMMENT_MARK = re.compile(r"[#%;!]|//|--|[/(]\*")

Text = str | bytes | Iterable[str]


@collector_paused()
def read_grammar(
    text: Text,
    *,
    format: str | None = None,
    start: str | Nonterminal | None = None,
    lexicon: Text | None = None,
    weights: Weights | None = None,
) -> CFG:
    """The grammar in a text: an `nltk.CFG`, a `PCFG` or a `FeatureGrammar`.

    >>> read_grammar("S → owls hunt | ε").productions()
    [S -> 'owls' 'hunt', S -> ]

    :param text: A string, bytes in UTF-8, or a list of lines.
    :param format: The name of a notation, such as "nltk", "bare" or "ebnf". It is
        detected unless given. Settings may follow, as in "unspaced empty=e".
    :param start: A start symbol to use instead of the text's own.
    :param lexicon: The words, if they are in a text of their own.
    :param weights: Whether the numbers are "probabilities", which stay as written,
        "counts", which are scaled, or "costs", which are minus the base-2 logarithm.
    """
    words = None if lexicon is None else _lines_of(lexicon, "<lexicon>")
    draft = _read(_lines_of(text, "<text>"), "<text>", format, words, weights, None)
    return make_grammar(draft, start)


@collector_paused()
def load_grammar(
    path: Source,
    *,
    format: str | None = None,
    start: str | Nonterminal | None = None,
    lexicon: Source | None = None,
    encoding: str | None = None,
    weights: Weights | None = None,
) -> CFG:
    """`read_grammar` for a file, in UTF-8 or the `encoding`. A `.gz` is unpacked.

    The path may also be a name that `nltk.data` resolves. The lexicon of `name.rules`
    is looked for in `name.lex` and `name.lexicon`.
    """
    return make_grammar(load_draft(path, format, lexicon, encoding, weights), start)


def load_draft(
    path: Source,
    format: str | None,
    lexicon: Source | None,
    encoding: str | None,
    weights: Weights | None,
) -> Draft:
    name = name_of(path)
    if "\n" in name or (" -> " in name and not os.path.exists(name)):
        raise ValueError(
            "This looks like a grammar, not a path. Use read_grammar for text."
        )
    lines = lines_at(path, encoding)
    if lexicon is None and format in (None, "bitpar"):
        lexicon = _lexicon_beside(name, lines, must_be_there=format is None)
    words = None if lexicon is None else lines_at(lexicon, encoding)
    return _read(lines, name, format, words, weights, encoding)


def _read(
    lines: list[Line],
    name: str,
    format: str | None,
    words: list[Line] | None,
    weights: Weights | None,
    encoding: str | None,
) -> Draft:
    """A byte that is no text does no harm in a comment, as in ATIS."""
    strays = [
        (line, stray.start())
        for line in content_of(lines) + (words or [])
        if not line.text.isascii() and (stray := STRAY_BYTE.search(line.text))
    ]
    if not strays:
        return formats.read(lines, name, format, words, weights)
    uncommented = {line[:2] for line in without_block_comments(lines + (words or []))}
    for line, offset in strays:
        if line[:2] in uncommented and not _COMMENT_MARK.search(line.text, 0, offset):
            raise line.error(offset, not_text(encoding))
    # Only a reading shows whether such a mark begins a comment.
    line, offset = strays[0]
    with suppress(GrammarError):
        draft = formats.read(lines, name, format, words, weights)
        spoilt = next(filter(_has_stray_byte, draft.rules), None)
        if spoilt is None:
            return draft
        later = (stray for stray in strays if stray[0][:2] >= spoilt.line[:2])
        line, offset = next(later, strays[0])
    raise line.error(offset, not_text(encoding))


def _has_stray_byte(rule: WrittenRule) -> bool:
    parts = [getattr(part, "pattern", part) for part in (rule.lhs, *rule.rhs)]
    return bool(re.search(r"\\udc[89a-f]", ascii(parts)))


def lines_at(path: Source, encoding: str | None) -> list[Line]:
    """With any stray bytes. A file that exists comes before a resource of NLTK's."""
    name = name_of(path)
    if not os.path.lexists(name) and not os.path.isabs(name) and ".." not in name:
        resource = name.removeprefix("nltk:")
        try:
            text = nltk.data.load(f"nltk:{resource}", "text", False, encoding=encoding)
            return _lines_of(text, name)
        except (LookupError, OSError, ValueError) as error:
            if package := re.match(r"grammars/(\w+)/", resource):
                raise FileNotFoundError(
                    f"{name} is neither a file nor in NLTK's data. If it is NLTK's, "
                    f"run nltk.download({package[1]!r})."
                ) from error
    return numbered_lines(read_lines(path, encoding, keeps_strays=True), name)


def lexicon_names(name: str) -> list[str]:
    return [re.sub(r"\.\w+(\.gz)?$", rf".{end}\1", name) for end in ("lex", "lexicon")]


def _lexicon_beside(name: str, lines: list[Line], must_be_there: bool) -> str | None:
    is_table = has_weights_first(list(islice(filterfalse(is_comment, lines), 1)))
    is_rules = name.endswith((".rules", ".rules.gz"))
    if not is_table and not is_rules:
        return None
    names = lexicon_names(name)
    for beside in names:
        if beside != name and Path(beside).is_file():
            return beside
    if is_table and is_rules and must_be_there:
        raise lines[0].error(
            0,
            f"this may be a BitPar grammar, but there is no {names[0]}. Give its "
            "lexicon, or choose format 'weights-first' if the words are in this file",
        )
    return None


def _lines_of(text: Text, name: str) -> list[Line]:
    if isinstance(text, bytes):
        return numbered_lines(decode_lines(io.BytesIO(text), name, None, True), name)
    if isinstance(text, Iterable) and not isinstance(text, str):
        lines = list(text)
        if all(isinstance(line, str) for line in lines):
            text = "\n".join(line.rstrip("\r\n") for line in lines)
    if not isinstance(text, str):
        raise TypeError(
            f"Expected a grammar's text, not {type(text).__name__}. Use load_grammar "
            "for a file."
        )
    return numbered_lines(re.split(r"\r\n?|\n", text.lstrip("\ufeff")), name)


def make_grammar(
    draft: Draft, start: str | Nonterminal | None, any_sums: bool = False
) -> CFG:
    draft.warn(has_start=start is not None)
    if draft.has_features:
        return _make_feature_grammar(draft, start)
    if start is None:
        start = draft.start or draft.rules[0].lhs
    else:
        start = start if isinstance(start, Nonterminal) else Nonterminal(start)
        if all(rule.lhs != start for rule in draft.rules):
            raise _no_rule_for(start, draft)
    if all(rule.weight is None for rule in draft.rules):
        plain = [Production(rule.lhs, rule.rhs) for rule in draft.rules]
        return remember(new_grammar(CFG, start, plain), draft)
    productions = [
        ProbabilisticProduction(rule.lhs, rule.rhs, prob=rule.weight or 0.0)
        for rule in draft.rules
    ]
    if not any_sums:
        check_sums(draft)
    return remember(new_grammar(PCFG, start, productions), draft)


def _make_feature_grammar(draft: Draft, start: str | Nonterminal | None) -> CFG:
    root = draft.start or draft.rules[0].lhs
    if start is not None:
        root = category_of(start)
        if all(rule.lhs.get(TYPE) != root.get(TYPE) for rule in draft.rules):
            raise _no_rule_for(start, draft)
    rules = [Production(rule.lhs, rule.rhs) for rule in draft.rules]
    return remember(new_grammar(FeatureGrammar, root, rules), draft)


def _no_rule_for(start: object, draft: Draft) -> GrammarError:
    file = draft.rules[0].line.file
    return GrammarError(
        f"{file} has no rule for the start symbol {in_full(start)}.", file
    )
