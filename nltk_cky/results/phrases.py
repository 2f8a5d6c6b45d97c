"""Constituents with their own wording, and their places in the text."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from nltk.featstruct import TYPE, FeatDict, subsumes
from nltk.grammar import Nonterminal
from nltk.tree import Tree

from nltk_cky.grammar.labels import compact, leaf
from nltk_cky.grammar.traverse import leaves, spans_in_preorder
from nltk_cky.showable import Showable
from nltk_cky.text.places import Token, have_places, text_under


class Phrase(NamedTuple):
    """`text` is the input from `start` to `end`, in characters.

    Where the words came from no text, those count words, and spaces join the words.
    """

    label: Any
    tree: Tree
    text: str
    start: int
    end: int

    def __repr__(self) -> str:
        return f"<{compact(self.label)} {self.text!r} at {self.start}:{self.end}>"


class Phrases(Showable, list[Phrase]):
    """A list that shows as a table."""

    _picture = "phrases"


def phrases(tree: Tree | Iterable[Tree], label: Any = None) -> Phrases:
    """The constituents with this label, or with any in a list, or all, in preorder.

    >>> from nltk_cky import CKYParser, example_grammar
    >>> parser = CKYParser(example_grammar("l1"))
    >>> tree = parser.parse_one(parser.tokenize("book   that  flight"))
    >>> list(phrases(tree, "NP"))
    [<NP 'that  flight' at 7:19>]

    :param tree: A tree, or several, such as those of `parse_text`.
    :param label: In a tree with features, a name such as "NP", or a category such as
        "NP[NUM=pl]", whose features the constituent must have.
    """
    is_many = isinstance(tree, Iterable) and not isinstance(tree, Tree | str)
    trees: Any = tree if is_many else [tree]
    is_list = isinstance(label, Iterable) and not isinstance(label, str | FeatDict)
    wanted = list(label) if is_list else [label]
    found = Phrases()
    for each in trees:
        if not isinstance(each, Tree):
            raise TypeError(f"Expected an nltk.Tree, not {type(each).__name__}.")
        found.extend(_phrases_of(each, label, wanted))
    return found


def _phrases_of(tree: Tree, label: Any, wanted: list[Any]) -> Iterator[Phrase]:
    words = leaves(tree)
    wording = _AsWritten(words) if have_places(words) else _Spaced(words)
    for node, i, j in spans_in_preorder(tree):
        is_wanted = label is None or node.label() == label  # which may be a tuple
        if is_wanted or any(_has_label(node, each) for each in wanted):
            yield Phrase(node.label(), node, *wording.between(i, j))


def _has_label(node: Tree, wanted: Any) -> bool:
    label = node.label()
    if isinstance(label, FeatDict):
        category = _category(wanted)
        is_named = label.get(TYPE) == category.get(TYPE)
        return is_named and (len(category) == 1 or subsumes(category, label))
    is_plain = isinstance(wanted, Nonterminal) and not isinstance(wanted, FeatDict)
    return bool(label == (wanted.symbol() if is_plain else wanted))


@lru_cache(maxsize=64)
def _category(label: Any) -> FeatDict:
    from nltk_cky.notations.features import category_of  # slow to load

    return category_of(label)


class _AsWritten:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens, self.text = tokens, text_under(tokens)

    def between(self, i: int, j: int) -> tuple[str, int, int]:
        """The text, start and end of the words from i to j."""
        first = self.tokens[0].start
        end = self.tokens[j - 1].end if j else first
        start = self.tokens[i].start if i < j else end
        return self.text[start - first : end - first], start, end


class _Spaced:
    def __init__(self, words: Sequence[Hashable]) -> None:
        self.words = list(map(leaf, words))

    def between(self, i: int, j: int) -> tuple[str, int, int]:
        return " ".join(self.words[i:j]), i, j
