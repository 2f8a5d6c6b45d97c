"""Trees as bracketed text that reads back whole."""

import re
from typing import Literal
from urllib.parse import quote

from nltk.tree import Tree

from nltk_cky.grammar.labels import compact, leaf
from nltk_cky.grammar.traverse import fold
from nltk_cky.treebank.brackets import BRACKET_TAG


def bracketed(tree: Tree, escapes: Literal["penn", "percent"] = "penn") -> str:
    """One line, in which no word or label can be taken for a bracket or for two.

    >>> bracketed(Tree("S", ["Thanks", ":)"]))
    '(S Thanks :-RRB-)'

    :param escapes: "penn" writes -LRB- and -RRB-, and `_` for a space. "percent" writes
        them as in a URL, so `urllib.parse.unquote` gives each word back exactly.
    """
    if escapes not in _ESCAPES:
        raise ValueError(f"escapes takes 'penn' or 'percent', not {escapes!r}.")
    escape = _ESCAPES[escapes]

    def write(node: Tree, parts: list[str]) -> str:
        label = escape(compact(node.label()))
        if "" in parts:
            raise ValueError(f"Brackets cannot show the empty word under {label!r}.")
        if not label and node and not isinstance(node[0], Tree):
            raise ValueError(f"The word {node[0]!r} would read as its node's label.")
        if not parts and re.fullmatch(BRACKET_TAG, label) and label[-1] != "\\":
            return f"({label})"  # in `(Params ))`, `read_trees` would see a word
        inside = f"{label} {' '.join(parts)}"
        # NLTK reads a bracket after a backslash as part of the word.
        return f"({inside} )" if inside.endswith("\\") else f"({inside})"

    return fold(tree, write, lambda word: escape(leaf(word)))


def _as_in_penn(text: str) -> str:
    return re.sub(r"\s", "_", text).replace("(", "-LRB-").replace(")", "-RRB-")


def _as_in_a_url(text: str) -> str:
    return re.sub(r"[\s()%\ufeff]", lambda mark: quote(mark[0]), text)


_ESCAPES = {"penn": _as_in_penn, "percent": _as_in_a_url}
