"""A sentence's tree as attributes of spans and tokens, under benepar's names.

The first word of a sentence holds the tree as bracketed text. So it is saved with the
`Doc`, and survives when docs are joined or cut between sentences.
"""

import warnings
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import islice
from typing import Any, NamedTuple
from urllib.parse import unquote

from nltk.tree import Tree
from spacy.tokens import Doc, Span, Token

from nltk_cky.grammar.traverse import fold, is_preterminal, leaves, spans_in_preorder
from nltk_cky.text.places import token_at
from nltk_cky.treebank.brackets import trees_in
from nltk_cky.treebank.normalization import ROOT_LABELS
from nltk_cky.treebank.writer import bracketed

_STORED = "nltk_cky_brackets"  # empty for a sentence that has no tree

_Place = tuple[int, int]  # counted in the sentence's words


class _Parse(NamedTuple):
    words: list[str]
    nodes: dict[_Place, list[Tree]]  # in preorder, and over one span from the top down


class _Constituent(NamedTuple):
    tokens: list[Token]  # the sentence's words
    nodes: dict[_Place, list[Tree]]
    i: int
    j: int

    def span(self, place: _Place) -> Span:
        first, last = self.tokens[place[0]], self.tokens[place[1] - 1]
        return first.doc[first.i : last.i + 1]

    def shown_nodes(self) -> list[Tree]:
        """As in benepar, a root such as TOP is left out."""
        top, *below = self.nodes[self.i, self.j]
        return below if below and top.label() in ROOT_LABELS else [top, *below]

    def places_within(self) -> list[_Place]:
        return [(i, j) for i, j in self.nodes if self.i <= i and j <= self.j]


def tree(found: _Constituent) -> Tree:
    """A new one each time, whose leaves know their places in the doc's text."""
    span = found.span((found.i, found.j))
    excerpt, tokens = span.text, iter(found.tokens[found.i : found.j])

    def placed(word: str) -> str:
        start = next(tokens).idx
        return token_at(word, start, start + len(word), excerpt, span.start_char)

    top = found.nodes[found.i, found.j][0]
    return _with_leaves(top, placed)


def parse_string(found: _Constituent) -> str:
    return bracketed(found.shown_nodes()[0])


def labels(found: _Constituent) -> tuple[str, ...]:
    nodes = found.shown_nodes()
    return tuple(node.label() for node in nodes if not is_preterminal(node))


def constituents(found: _Constituent) -> Iterator[Span]:
    return map(found.span, found.places_within())


def children(found: _Constituent) -> Iterator[Span]:
    done = found.i
    for i, j in found.places_within()[1:]:
        if i == done:
            yield found.span((i, j))
            done = j


def parent(found: _Constituent) -> Span | None:
    around = [(i, j) for i, j in found.nodes if i <= found.i and found.j <= j]
    return found.span(around[-2]) if len(around) > 1 else None


def register() -> None:
    """Not on import, which would take these names from those who use benepar."""
    Token.set_extension(_STORED, default=None, force=True)
    attributes: list[tuple[Callable[[_Constituent], Any], Any]] = [
        (tree, None),
        (parse_string, ""),
        (labels, ()),
        (parent, None),
        (constituents, iter(())),
        (children, iter(())),
    ]
    for attribute, without_tree in attributes:
        for owner in Span, Token:
            name, getter = attribute.__name__, partial(_get, attribute, without_tree)
            _, _, present, _ = owner.get_extension(name) or (None, None, getter, None)
            if getattr(present, "func", None) is not _get:
                warnings.warn(
                    f"{owner.__name__}._.{name} is in use, and stays as it is. The "
                    f"parser's is {owner.__name__}._.nltk_cky_{name}.",
                    stacklevel=1,
                )
                name = f"nltk_cky_{name}"
            owner.set_extension(name, getter=getter, force=True)


def _get(
    attribute: Callable[[_Constituent], Any], without_tree: Any, part: Span | Token
) -> Any:
    span = part.doc[part.i : part.i + 1] if isinstance(part, Token) else part
    found = _constituent(span)
    return without_tree if found is None else attribute(found)


def store(words: list[Token], tree: Tree | None) -> None:
    """The tree gets the tokens' own spelling."""
    text, tokens = "", iter(words)
    if tree is not None:
        text = bracketed(_with_leaves(tree, lambda _: next(tokens).text), "percent")
    words[0]._.set(_STORED, text)


def _with_leaves(tree: Tree, new_leaf: Callable[[str], str]) -> Tree:
    return fold(tree, lambda node, parts: Tree(node.label(), parts), new_leaf)


def clear(doc: Doc) -> None:
    for key in list(doc.user_data):
        if isinstance(key, tuple) and key[1:2] == (_STORED,):
            del doc.user_data[key]


def _stored(token: Token) -> str | None:
    # Asking for the extension would write its default into the doc, for every token.
    return token.doc.user_data.get(("._.", _STORED, token.idx, None))


def _constituent(span: Span) -> _Constituent | None:
    """None for white space, and in a sentence that has no tree."""
    doc, own = span.doc, [token.i for token in span if not token.is_space]
    if not own:
        return None
    first = next(
        (n for n in range(own[0], -1, -1) if _stored(doc[n]) is not None), None
    )
    if first is None:
        raise ValueError(
            f"“{span.text}” has not been parsed by the nltk_cky component."
        )
    if not (text := _stored(doc[first])):
        return None
    words, nodes = _read(text)
    tokens = list(islice((t for t in doc[first:] if not t.is_space), len(words)))
    if [token.text for token in tokens] != words or own[0] > tokens[-1].i:
        raise ValueError(
            f"The tokens around “{span.text}” are not those that were parsed. Put the "
            "nltk_cky component after any that merges or splits tokens."
        )
    i = [token.i for token in tokens].index(own[0])
    if (i, i + len(own)) not in nodes:
        raise ValueError(f"“{span.text}” is not a constituent.")
    return _Constituent(tokens, nodes, i, i + len(own))


@lru_cache(maxsize=64)
def _read(text: str) -> _Parse:
    escaped, _ = next(trees_in([text], "a Doc"))
    root = fold(
        escaped, lambda node, parts: Tree(unquote(node.label()), parts), unquote
    )
    nodes: dict[_Place, list[Tree]] = {}
    for node, i, j in spans_in_preorder(root):
        nodes.setdefault((i, j), []).append(node)
    return _Parse(leaves(root), nodes)
