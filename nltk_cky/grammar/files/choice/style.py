"""The habits of a file's writer, which decide what its marks mean."""

from typing import NamedTuple

from nltk_cky.grammar.files.choice.evidence import Evidence
from nltk_cky.grammar.files.marks import commas_join_all, is_mark, is_postfix
from nltk_cky.grammar.graphs import components, is_cycle

_LINGUISTS_LABELS = {"NP", "VP", "PP", "DP", "AP", "SN", "SV", "DET", "NOUN", "VERB"}
_FORMAL_WORDS = {*"+-*/=<>;^", ":=", "==", "<=", ">=", "id", "num", "if", "while"}


class Style(NamedTuple):
    defined: set[str]
    quoted: bool  # words have quotes, so a mark without them is no word
    linguistic: bool  # it has labels such as NP
    formal: bool  # it has words such as `+` and `while`, and no such labels
    commas: bool  # between all parts, as in ISO's EBNF
    cycles: dict[str, int]  # symbols that derive each other have one number


def style_of(file: Evidence) -> Style:
    below: dict[str, set[str]] = {}
    for statement in file.statements:
        names = (token.text for token in statement.tokens if token.kind == "name")
        below.setdefault(statement.lhs, set()).update(names)
    cycles = {
        name: number
        for number, group in enumerate(components(below, below))
        if is_cycle(group, below)
        for name in group
    }
    linguistic = any(name.strip("<>").upper() in _LINGUISTS_LABELS for name in below)
    commas = (file.quoted or linguistic) and commas_join_all(file.statements)
    commas &= file.statements[0].arrow == "=" or any(
        is_mark(right, ",") and (left.text in file.defined or left.kind != "name")
        for left, right in file.neighbours()
        if left.kind != "word" or not linguistic
    )
    formal = not linguistic and any(
        token.kind == "name"
        and token.text in _FORMAL_WORDS
        and token.text not in file.defined
        and not is_postfix(statement.tokens, place)
        for statement in file.statements
        for place, token in enumerate(statement.tokens)
    )
    return Style(file.defined, file.quoted, linguistic, formal, commas, cycles)
