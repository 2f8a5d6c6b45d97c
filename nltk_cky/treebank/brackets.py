"""Bracketed text to trees."""

import re
import warnings
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from nltk.tree import Tree

from nltk_cky.grammar.traverse import is_preterminal, spans
from nltk_cky.treebank.normalization import ROOT_LABELS
from nltk_cky.treebank.origin import Origin, set_origin
from nltk_cky.treebank.surroundings import Surroundings, plain_spaces

# A parenthesis is a word in `(-LRB- ()` and `(-RRB- ))`, but not in `(ROOT ())` or
# in `(NP (Det ))`. Negra's tag `$(` and the tags of `nltk.pos_tag` hold one too.
BRACKET_TAG = (
    r"(?:-?[LR][RSC]B-?|(?i:pu|pun[ck]t?\w*|par\w*|sym|fp[at])|\$?[()]|[^\w\s()]+)"
)
_PARENTHESIS = (
    rf"\((?:{BRACKET_TAG} [()]|(?!ROOT|TOP|S1)[^\s()]{{1,40}} \(|\$\( [^\s()]+)\)"
)
_TOKENS = {
    "(": re.compile(rf"\(p=[\d.e+-]+\)|{_PARENTHESIS}|[()]|[^ \t()]+"),
    "[": re.compile(r"[\[\]]|[^ \t\[\]]+"),
}
_CLOSERS = {"(": ")", "[": "]"}
_LABEL = re.compile(r"[(\[]([^\s()\[\]]*)")
_MOST_HELD_TREES, _MOST_DOUBTFUL_LINES = 100, 30

_Line = tuple[int, str]


class BadTree(NamedTuple):
    line: int
    fault: str


class _UnbalancedError(Exception):
    pass


def trees_in(lines: Iterable[str], name: str) -> Iterator[Tree | BadTree]:
    """After a bad tree, reading goes on at the next line that can begin one."""
    return _Reader(lines, name).trees()


class _Reader:
    def __init__(self, lines: Iterable[str], name: str) -> None:
        self.name, self.surroundings = name, Surroundings(name)
        self.lines = enumerate(map(plain_spaces, lines), 1)
        self.put_back: deque[_Line] = deque()
        self.root_labels: set[str] = set()
        self.is_unindented = False  # some tree goes on at the margin

    def next_line(self) -> _Line | None:
        return self.put_back.popleft() if self.put_back else next(self.lines, None)

    def trees(self) -> Iterator[Tree | BadTree]:
        # Trees wait here while indented lines follow: a stray bracket in those shows
        # that the first one closed too early, and that these are its pieces.
        held: list[Tree] = []
        margin = first = 0
        skipping = False
        while (found := self.next_line()) is not None:
            number, line = found
            start = self.surroundings.tree_start(line, number)
            indent = _indent(line)
            belongs = start == indent and (indent > margin or line[indent] == ")")
            if skipping and (belongs or not line.strip()):
                continue
            if not belongs or len(held) > _MOST_HELD_TREES:
                yield from held
                held, skipping = [], False
            if start is None:
                continue
            if not held:
                margin, first = indent, number
            try:
                held += self.read(number, line, start)
            except _UnbalancedError as error:
                yield BadTree(first, str(error))
                held, skipping = [], True
        yield from held

    def read(self, number: int, line: str, offset: int) -> list[Tree]:
        """The trees that begin on a line."""
        if line[offset] == ")":
            raise _stray(")", number)
        opener, margin = line[offset], _indent(line)
        closer, pattern = _CLOSERS[opener], _TOKENS[opener]
        stack: list[Tree] = []
        trees: list[Tree] = []
        first = number
        wants_label = in_markup = False
        doubtful: list[_Line] = []  # from a line that looks like the next tree's first
        suspects = 0
        while True:
            for token in pattern.findall(line, offset):
                if token == opener:
                    stack.append(Tree("", []))
                elif not stack:
                    if in_markup or token[0] == "<":
                        in_markup = not token.endswith(">")
                    elif _ends_the_line(token, line, trees):
                        break
                    elif _is_leaf(token, opener):
                        trees.append(_leaf(token))
                    else:
                        raise _stray(token, number)
                elif token == closer:
                    done = stack.pop()
                    (stack[-1] if stack else trees).append(done)
                    if not stack:
                        set_origin(done, Origin(self.name, first, number))
                        first = number
                elif _is_leaf(token, opener):
                    stack[-1].append(_leaf(token))
                elif wants_label:
                    stack[-1].set_label(token)
                else:
                    stack[-1].append(token)
                wants_label = token == opener
            if not stack:
                return self.accept(trees, doubtful, suspects)
            found = self.next_line()
            is_lone_word = len(stack) == 1 and is_preterminal(stack[0])
            if is_lone_word and found and found[1].startswith("#"):
                self.put_back.appendleft(found)  # Floresta leaves a lone word open
                found = number, closer.rjust(margin + 2)
            if found is not None:
                (number, line), offset = found, 0
                is_suspect = self.may_begin_a_tree(line, margin, stack[0])
                suspects += is_suspect
                doubtful += [found] if suspects else []
                if is_suspect and stack[0].label() in ROOT_LABELS and _is_root(line):
                    found = None
            if found is None or (suspects > _MOST_DOUBTFUL_LINES):
                raise self.unclosed(doubtful)

    def may_begin_a_tree(self, line: str, margin: int, root: Tree) -> bool:
        indent = _indent(line)
        if indent > margin or not line.strip() or line[indent] in ")]":
            return False
        label = _LABEL.match(line, indent)
        if label is None:  # markup, a comment or a sentence
            return line[indent] in "<#" or "\t(" in line
        if label[1] in (root.label(), *ROOT_LABELS) or label[1] in self.root_labels:
            return True
        self.is_unindented = True
        return False

    def accept(
        self, trees: list[Tree], doubtful: list[_Line], suspects: int
    ) -> list[Tree]:
        """A tree a bracket short must not swallow all up to one with a bracket over."""
        if suspects and not self.is_unindented:
            whole = any(line.count("(") == line.count(")") for _, line in doubtful)
            if whole and self.root_labels:
                raise self.unclosed(doubtful)
            if self.root_labels:
                warnings.warn(
                    f"{self.name}, line {doubtful[0][0]}: this is read as part of the "
                    "tree above it, which lacks a closing bracket if it is not.",
                    stacklevel=1,
                )
        self.root_labels.update(tree.label() for tree in trees)
        return trees

    def unclosed(self, doubtful: list[_Line]) -> _UnbalancedError:
        self.put_back.extendleft(reversed(doubtful))
        event = "the text ends"
        if doubtful:
            event = f"another begins on line {doubtful[0][0]}"
        return _UnbalancedError(f"this tree lacks a closing bracket when {event}.")


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _is_root(line: str) -> bool:
    label = _LABEL.match(line, _indent(line))
    return label is not None and label[1] in ROOT_LABELS


def _is_leaf(token: str, opener: str) -> bool:
    return token[0] == "(" == opener and " " in token


def _leaf(token: str) -> Tree:
    tag, word = token[1:-1].split(" ")
    return Tree(tag, [word])


def _ends_the_line(token: str, line: str, trees: list[Tree]) -> bool:
    """A probability, a comment, or the columns that follow a tree."""
    if token.startswith(("(p=", "#")):
        return True
    column = line.rpartition(")\t")[2].strip()
    if column.startswith(token) and token not in ")]" and ")\t" in line and trees:
        _put_in_words(trees[-1], column.split())
        return True
    return False


def _put_in_words(tree: Tree, words: list[str]) -> None:
    """disco-dop once saved `(S (A 0) (B 1))`, a tab, and the words."""
    tags = [node for node, _, _ in spans(tree) if is_preterminal(node)]
    if sorted(node[0] for node in tags) == sorted(map(str, range(len(words)))):
        for node in tags:
            node[0] = f"{node[0]}={words[int(node[0])]}"


def _stray(token: str, line: int) -> _UnbalancedError:
    return _UnbalancedError(
        f"this tree may close too early: {token!r} on line {line} stands outside it."
    )
