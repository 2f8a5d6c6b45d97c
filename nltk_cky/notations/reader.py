"""`read_grammar` and `load_grammar`: find the text, read it, make the grammar."""

import io
import os
import re
import warnings
from collections.abc import Iterable
from typing import Any

import nltk
from nltk.grammar import CFG, PCFG, FeatureGrammar, Nonterminal, Production

from nltk_cky import files
from nltk_cky.files import Source
from nltk_cky.grammar.building import new_grammar
from nltk_cky.grammar.reading import Reading, remember
from nltk_cky.native.collector import collector_paused
from nltk_cky.notations.formats import Options, has_weights_first, read
from nltk_cky.notations.lines import content_of
from nltk_cky.notations.source import Draft, GrammarError, Line, numbered_lines
from nltk_cky.notations.weights import Weights

Text = str | bytes | Iterable[str]


@collector_paused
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
    :param weights: Whether the numbers are "probabilities" or "scores", which stay as
        written; "counts", which are scaled; or "costs", minus the base-2 logarithm.
    """
    words = None if lexicon is None else _lines_of(lexicon, "<lexicon>")
    options = Options("<text>", format, start, weights)
    return _grammar_in(_lines_of(text, "<text>"), words, options)


@collector_paused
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
    options = Options(files.name_of(path), format, start, weights, encoding)
    return grammar_at(path, lexicon, options)


def grammar_at(path: Source, lexicon: Source | None, options: Options) -> CFG:
    name, encoding = options.file, options.encoding
    if "\n" in name or (" -> " in name and not os.path.exists(name)):
        raise ValueError("This looks like a grammar, not a path. Use read_grammar.")
    lines = lines_at(path, encoding)
    if lexicon is None and options.format in (None, "bitpar"):
        lexicon = _lexicon_beside(name, lines, must_be_there=options.format is None)
    words = None if lexicon is None else lines_at(lexicon, encoding)
    return _grammar_in(lines, words, options)


def _grammar_in(lines: list[Line], words: list[Line] | None, options: Options) -> CFG:
    """A byte that is no text does no harm in a comment, as in ATIS."""
    strays = [
        line.error(stray.start(), files.not_text(options.encoding))
        for line in content_of(lines) + (words or [])
        if not line.text.isascii() and (stray := files.STRAY_BYTE.search(line.text))
    ]
    try:
        draft = read(lines, words, options)
    except GrammarError as error:
        raise strays[0] if strays else error from None
    if strays and (spoilt := next(filter(_has_stray_byte, draft.rules), None)):
        raise next((s for s in strays if s.line >= spoilt.line.number), strays[0])
    for line, message in draft.oddities[:10]:
        warnings.warn(f"{line.place}: {message}", stacklevel=1)
    return _grammar_of(draft)


def _has_stray_byte(rule: Any) -> bool:
    parts = [getattr(part, "pattern", part) for part in (rule.lhs, *rule.rhs)]
    return bool(re.search(r"\\udc[89a-f]", ascii(parts)))


def lines_at(path: Source, encoding: str | None) -> list[Line]:
    """With any stray bytes. A file that exists comes before a resource of NLTK's."""
    name = files.name_of(path)
    if not os.path.lexists(name) and not os.path.isabs(name) and ".." not in name:
        resource = name.removeprefix("nltk:")
        try:
            text = nltk.data.load(f"nltk:{resource}", "text", False, encoding=encoding)
            return _lines_of(text, name)
        except (LookupError, OSError, ValueError) as error:
            if package := re.match(r"grammars/(\w+)/", resource):
                advice = f"If it is NLTK's, run nltk.download({package[1]!r})."
                raise FileNotFoundError(f"There is no file {name}. {advice}") from error
    return numbered_lines(files.read_lines(path, encoding, keeps_strays=True), name)


def lexicon_names(name: str) -> list[str]:
    return [re.sub(r"\.\w+(\.gz)?$", rf".{end}\1", name) for end in ("lex", "lexicon")]


def _lexicon_beside(name: str, lines: list[Line], must_be_there: bool) -> str | None:
    is_table = has_weights_first(content_of(lines))
    is_rules = name.endswith((".rules", ".rules.gz"))
    names = lexicon_names(name) if is_table or is_rules else []
    found = [beside for beside in names if beside != name and os.path.isfile(beside)]
    if is_table and is_rules and must_be_there and not found:
        message = f"expected a lexicon in {names[0]}, or else format='weights-first'"
        raise lines[0].error(0, message)
    return next(iter(found), None)


def _lines_of(text: Text, name: str) -> list[Line]:
    if isinstance(text, bytes):
        text = files.decode_lines(io.BytesIO(text), name, None, True)
    if isinstance(text, Iterable) and not isinstance(text, str):
        lines = list(text)
        if all(isinstance(line, str) for line in lines):
            text = "\n".join(line.rstrip("\r\n") for line in lines)
    if not isinstance(text, str):
        kind = type(text).__name__
        raise TypeError(f"Expected a grammar's text, not {kind}. Try load_grammar.")
    return numbered_lines(io.StringIO(text.lstrip("\ufeff"), newline=None), name)


def _grammar_of(draft: Draft) -> CFG:
    rules, kind = draft.rules, FeatureGrammar if draft.has_features else CFG
    plain = [rule for rule in rules if rule.weight is None]
    productions, unweighted = [Production(rule.lhs, rule.rhs) for rule in plain], []
    if len(plain) < len(rules):
        kind, weighted = PCFG, nltk.ProbabilisticProduction
        unweighted = [(Production(r.lhs, r.rhs), r.line.number) for r in plain]
        productions = [weighted(r.lhs, r.rhs, prob=r.weight or 0.0) for r in rules]
    words = {word: line.number for word, line in draft.bare_words.items()}
    notation = ", ".join(draft.notation) + (", words without quotes" if words else "")
    grammar = new_grammar(kind, draft.start or rules[0].lhs, productions)
    remember(grammar, Reading(notation, words, unweighted))
    return grammar
