"""What the commands share."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import click
import nltk
from nltk.grammar import CFG, FeatureGrammar

import nltk_cky
from nltk_cky.files import FilePath, decode_lines, name_of, read_lines
from nltk_cky.grammar.examples import example_paths
from nltk_cky.models import LexicalizedParser, TreebankParser
from nltk_cky.models.storage import BUNDLED, is_neural, load_parser, looks_like_model
from nltk_cky.notations.formats import Options
from nltk_cky.notations.reader import grammar_at, lexicon_names
from nltk_cky.notations.weights import Weights
from nltk_cky.parsers.grammar_parser import GrammarParser

SUCCESS, FAILURE, ERROR = 0, 1, 2
USER_ERRORS = ValueError, OSError, MemoryError, ImportError


def open_grammar(
    grammar: str,
    start: str | None = None,
    grammar_format: str | None = None,
    lexicon: str | None = None,
    encoding: str | None = None,
    weights: Weights | None = None,
    grammar_encoding: str | None = None,
    any_sums: bool = False,
) -> CFG:
    if looks_like_model(grammar):
        model = None if is_neural(grammar) else load_parser(grammar)
        if not isinstance(model, TreebankParser | LexicalizedParser):
            raise ValueError(f"{grammar} is a neural model, which has no grammar.")
        return model.grammar()
    path = grammar if os.path.exists(grammar) else example_paths().get(grammar, grammar)
    if encoding and not grammar_encoding:
        is_file = os.path.isfile(path)  # a pipe can be read only once
        grammar_encoding = _shared_encoding(path, encoding) if is_file else encoding
    options = Options(
        name_of(path), grammar_format, start, weights, grammar_encoding, any_sums
    )
    return grammar_at(path, lexicon, options)


def _shared_encoding(grammar: FilePath, encoding: str) -> str | None:
    """`--encoding` may be meant for the text alone, and must not garble the grammar."""
    list(decode_lines(io.BytesIO(), "", encoding))  # raises if there is none such
    try:
        as_utf8 = list(read_lines(grammar))
    except ValueError:
        return encoding
    with suppress(ValueError):
        if as_utf8 == list(read_lines(grammar, encoding)):
            return encoding
    if all(map(str.isascii, as_utf8)):
        return None
    raise ValueError(
        f"{grammar} reads as UTF-8, though --encoding says {encoding}. Give "
        f"--grammar-encoding utf-8, or --grammar-encoding {encoding} to insist."
    )


def places_of_grammar(name: str) -> list[str]:
    """The files and folders that GRAMMAR may stand for."""
    if os.path.exists(name):
        return [name, *lexicon_names(name)]
    with suppress(LookupError, OSError, ValueError):
        bundled = (example_paths() | BUNDLED).get(name)
        return [str(bundled or nltk.data.find(name.removeprefix("nltk:")))]
    return []


@dataclass
class GrammarOptions:
    """What `options.grammar` asks for."""

    grammar: str
    start: str | None
    grammar_format: str | None
    lexicon: str | None
    encoding: str | None
    weights: Weights | None
    grammar_encoding: str | None

    def open_grammar(self) -> CFG:
        return open_grammar(
            self.grammar,
            self.start,
            self.grammar_format,
            self.lexicon,
            self.encoding,
            self.weights,
            self.grammar_encoding,
        )


def parser_for(grammar: CFG, **options: Any) -> GrammarParser:
    if isinstance(grammar, FeatureGrammar):
        return nltk_cky.FeatureCKYParser(grammar, **options)
    return nltk_cky.CKYParser(grammar, **options)


def refuse_features(grammar: CFG, user: str) -> CFG:
    if isinstance(grammar, FeatureGrammar):
        raise ValueError(f"{user} cannot take a feature grammar.")
    return grammar


def lines_in(path: str, encoding: str | None) -> Iterator[str]:
    if path == "-":
        return decode_lines(sys.stdin.buffer, "standard input", encoding)
    return read_lines(path, encoding)


def report(message: str) -> None:
    click.echo(message, err=True)


def describe(error: BaseException) -> str:
    if isinstance(error, OSError) and error.filename and error.strerror:
        return f"{error.filename}: {error.strerror}"
    return for_the_command(str(error)) or type(error).__name__


def for_the_command(message: str) -> str:
    """Without the advice that only a Python program can follow."""
    return message.partition(" In Python, ")[0]
