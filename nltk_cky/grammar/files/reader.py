"""`read_grammar` and `load_grammar`: choose a format, read it, make the grammar."""

import io
import os
import re
from collections import defaultdict
from pathlib import Path

from nltk.grammar import CFG, PCFG, Nonterminal, ProbabilisticProduction, Production

from nltk_cky.grammar.files import arrows, tabular
from nltk_cky.grammar.files.escaped import read_escaped
from nltk_cky.grammar.files.source import Draft, GrammarError, Line, numbered_lines
from nltk_cky.textfiles import FilePath, decode_lines, read_lines

FORMATS = ("nltk", "bare", "semicolon", "weights-first", "bitpar", "escaped")


def read_grammar(
    text: str | bytes,
    *,
    format: str | None = None,
    start: str | Nonterminal | None = None,
    lexicon: str | bytes | None = None,
) -> CFG:
    """The grammar in a text: an `nltk.PCFG` if it has weights, else an `nltk.CFG`.

    >>> read_grammar("S → owls hunt | ε").productions()
    [S -> 'owls' 'hunt', S -> ]

    :param format: "nltk", "bare", "semicolon", "weights-first", "bitpar" or
        "escaped". It is detected unless given.
    :param start: A start symbol to use instead of the text's own.
    :param lexicon: The second part of a BitPar grammar.
    """
    words = None if lexicon is None else _lines_of(lexicon, "<lexicon>")
    return make_grammar(
        _read(_lines_of(text, "<text>"), "<text>", format, words), start
    )


def load_grammar(
    path: FilePath,
    *,
    format: str | None = None,
    start: str | Nonterminal | None = None,
    lexicon: FilePath | None = None,
    encoding: str | None = None,
) -> CFG:
    """`read_grammar` for a file, plain or gzip, whose encoding is detected.

    The lexicon of `name.rules` is looked for in `name.lex`.
    """
    return make_grammar(load_draft(path, format, lexicon, encoding), start)


def load_draft(
    path: FilePath, format: str | None, lexicon: FilePath | None, encoding: str | None
) -> Draft:
    name = os.fspath(path)
    if "\n" in name or (" -> " in name and not os.path.exists(name)):
        raise ValueError(
            "This looks like a grammar, not a path. Use read_grammar for text."
        )
    lines = numbered_lines(read_lines(path, encoding), name)
    if lexicon is None and format in (None, "bitpar") and _has_weights_first(lines):
        beside = re.sub(r"\.\w+(\.gz)?$", r".lex\1", name)
        if beside != name and Path(beside).is_file():
            lexicon = beside
        elif format is None and name.endswith((".rules", ".rules.gz")):
            raise lines[0].error(
                0,
                f"this may be a BitPar grammar, but there is no {beside}. Give its "
                "lexicon, or choose format 'weights-first' if the words are in this "
                "file",
            )
    words = None
    if lexicon is not None:
        words = numbered_lines(read_lines(lexicon, encoding), os.fspath(lexicon))
    return _read(lines, name, format, words)


def _lines_of(text: str | bytes, name: str) -> list[Line]:
    if isinstance(text, bytes):
        return numbered_lines(decode_lines(io.BytesIO(text), name), name)
    if not isinstance(text, str):
        raise TypeError(
            f"Expected a grammar's text, not {type(text).__name__}. Use load_grammar "
            "for a file."
        )
    return numbered_lines(re.split(r"\r\n?|\n", text.lstrip("\ufeff")), name)


def _content(lines: list[Line]) -> list[Line]:
    return [line for line in lines if not arrows.is_comment(line)]


def _has_weights_first(lines: list[Line]) -> bool:
    fields = next((n.text.split() for n in lines if not arrows.is_comment(n)), [])
    return (
        len(fields) > 1
        and tabular.as_weight(fields[0]) is not None
        and not arrows.ARROW.match(fields[1])
    )


def _detect(lines: list[Line]) -> str | None:
    """None for arrows, where it takes a reading to tell "nltk" from "bare"."""
    if lines and lines[0].text.removeprefix("# format: ") in FORMATS:
        return lines[0].text.removeprefix("# format: ")
    content = _content(lines)
    if _has_weights_first(content):
        if "".join(content[0].text.split()[2:3]) in ("->", "→", "::="):
            raise content[0].error(
                0,
                "this number may be a weight or the rule's number. Choose format "
                "'weights-first' if it is a weight, and else remove the numbers",
            )
        return "weights-first"
    if content and re.fullmatch(r"[^#]*;\s*[\d.][\d.eE+/-]*(\s+#.*)?", content[0].text):
        return "semicolon"
    return None


def _read(
    lines: list[Line], name: str, format: str | None, lexicon: list[Line] | None
) -> Draft:
    if format is not None and format not in FORMATS:
        raise ValueError(f"format takes one of {', '.join(FORMATS)}; not {format!r}.")
    format = format or ("bitpar" if lexicon is not None else _detect(lines))
    if (format == "bitpar") != (lexicon is not None):
        raise ValueError(f"{name}: a lexicon and the format 'bitpar' go together.")
    draft = Draft()
    if lexicon is not None:
        tabular.read_bitpar(_content(lines), lexicon, draft)
    elif format == "weights-first":
        tabular.read_weights_first(_content(lines), draft)
    elif format == "semicolon":
        tabular.read_semicolons(_content(lines), draft)
    elif format == "escaped":
        read_escaped(_content(lines), draft)
    else:
        arrows.read_arrows(lines, draft, quotes=format != "bare")
        has_words = any(
            isinstance(part, str) for rule in draft.rules for part in rule.rhs
        )
        if format == "bare" or (format is None and not has_words):
            draft.make_words_of_undefined()
    if not draft.rules:
        raise Line(name, 1, "", 0).error(0, "expected at least one rule")
    return draft


def make_grammar(
    draft: Draft, start: str | Nonterminal | None, check_sums: bool = True
) -> CFG:
    if start is None:
        start = draft.start or draft.rules[0].lhs
    else:
        start = start if isinstance(start, Nonterminal) else Nonterminal(start)
        if all(rule.lhs != start for rule in draft.rules):
            file = draft.rules[0].line.file
            raise GrammarError(
                f"{file} has no rule for the start symbol {start}.", file
            )
    if all(rule.weight is None for rule in draft.rules):
        return CFG(start, [Production(rule.lhs, rule.rhs) for rule in draft.rules])
    productions = [
        ProbabilisticProduction(rule.lhs, rule.rhs, prob=rule.weight or 0.0)
        for rule in draft.rules
    ]
    if not check_sums:
        return CFG(start, productions)
    _require_sums_of_one(draft)
    return PCFG(start, productions)


def _require_sums_of_one(draft: Draft) -> None:
    own = defaultdict(list)
    for rule in draft.rules:
        own[rule.lhs].append(rule)
    for lhs, rules in own.items():
        total = sum(rule.weight or 0 for rule in rules)
        if not 1 - PCFG.EPSILON < total < 1 + PCFG.EPSILON:
            for line in (rule.line for rule in rules if rule.weight is None):
                raise line.error(
                    len(line.text),
                    f"expected a probability, such as [0.5], on each rule of {lhs}",
                )
            raise rules[0].line.error(
                0, f"expected the probabilities of {lhs} to sum to 1, not {total:.6g}"
            )
