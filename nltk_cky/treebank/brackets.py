"""Bracketed text to trees."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import dropwhile
from typing import NamedTuple

from nltk.tree import Tree

from nltk_cky.grammar.traverse import is_preterminal, spans
from nltk_cky.treebank.normalization import ROOT_LABELS
from nltk_cky.treebank.origin import Origin, set_origin
from nltk_cky.treebank.surroundings import (
    DoubtError,
    Surroundings,
    first_tree,
    plain_spaces,
)

# A parenthesis is a word in `(-LRB- ()` and `(-RRB- ))`, but not in `(ROOT ())` or
# in `(NP (Det ))`. Negra's tag `$(` and the tags of `nltk.pos_tag` hold one too.
BRACKET_TAG = (
    r"(?:-?[LR][RSC]B-?|(?i:pu|pun[ck]t?\w*|par\w*|sym|fp[at])|\$?[()]|[^\w\s()]+)"
)
_TAGGED_WORD = (
    r"\((?:[^\s()\\]+ [^\s()\\]+"
    rf"|{BRACKET_TAG} [()]|(?!ROOT|TOP|S1)[^\s()]{{1,40}} \(|\$\( [^\s()]+)\)"
)
# By opening bracket, and by whether a backslash keeps a closing one in its word.
_TOKENS = {
    ("(", True): re.compile(rf"{_TAGGED_WORD}|[()]|(?:[^ \t()]+(?:(?<=\\)[()])?)+"),
    ("(", False): re.compile(rf"{_TAGGED_WORD}|[()]|(?:[^ \t()]+(?:(?<=\\)\()?)+"),
    ("[", True): re.compile(r"[\[\]]|(?:[^ \t\[\]]+(?:(?<=\\)[\[\]])?)+"),
    ("[", False): re.compile(r"[\[\]]|(?:[^ \t\[\]]+(?:(?<=\\)\[)?)+"),
}
_CLOSERS = {"(": ")", "[": "]"}
_ESCAPES = {"(": re.compile(r"\\([()])"), "[": re.compile(r"\\([\[\]])")}
_LABEL = re.compile(r"[(\[] ?([^\s()\[\]]*)")
_CLAUSE = re.compile(r"(S|SQ|SINV|SBARQ?|FRAG|IP|CP)\b")
_LAST_PART = re.compile(r"\W+|ID")
_AFTER_A_TREE = re.compile(r"(?: |\(p=[\d.e+-]+\))*")
_MOST_HELD_TREES, _DEEPEST_UNINDENTED = 100, 200

_Line = tuple[int, str]


class WrittenTree(NamedTuple):
    tree: Tree
    text: str


class BadTree(NamedTuple):
    line: int
    fault: str


def trees_in(lines: Iterable[str], name: str) -> Iterator[WrittenTree | BadTree]:
    """After a bad tree, reading goes on at the next line that can begin one."""
    return _Reader(lines, name).trees()


class _Reader:
    def __init__(self, lines: Iterable[str], name: str) -> None:
        self.name, self.surroundings = name, Surroundings(name)
        self.lines = enumerate(map(plain_spaces, lines), 1)
        self.put_back: deque[_Line] = deque()
        self.root_labels: set[str] = set()

    def next_line(self) -> _Line | None:
        return self.put_back.popleft() if self.put_back else next(self.lines, None)

    def trees(self) -> Iterator[WrittenTree | BadTree]:
        # Trees wait here while indented lines follow: a stray bracket in those shows
        # that the first one closed too early, and that these are its pieces.
        held: list[WrittenTree] = []
        margin = first = 0
        skipping = False
        while (found := self.next_line()) is not None:
            number, line = found
            indent, text = _indent(line), line.strip()
            is_piece = text.startswith(("(", "[")) or _closes_too_much(text)
            belongs = (is_piece and indent > margin) or text.startswith(")")
            if skipping and (belongs or not text):
                continue
            if not belongs or len(held) > _MOST_HELD_TREES:
                yield from held
                held, skipping = [], False
            if not held:
                margin, first = indent, number
            try:
                start = self.surroundings.tree_start(line, number)
                if start is None and held and _closes_too_much(text):
                    raise _stray(line, indent, number)
                held += self.trees_from(number, line, start)
            except DoubtError as error:
                yield BadTree(first, str(error))
                held, skipping = [], True
        yield from held

    def trees_from(
        self, number: int, line: str, start: int | None
    ) -> list[WrittenTree]:
        """Those that begin on a line, or on the last line of one of them."""
        trees, escapes = [], True
        while start is not None:
            if line[start] not in _CLOSERS:
                raise _stray(line, start, number)
            lines = [(number, line)]
            try:
                written, end = self.read(lines, start, escapes)
            except DoubtError:
                closer = _CLOSERS[line[start]]
                if escapes and any(f"\\{closer}" in text for _, text in lines):
                    # Unlike NLTK, treebanks have a word in `(SYM \)`.
                    self.put_back.extendleft(reversed(lines[1:]))
                    escapes = False
                    continue
                self.put_back.extendleft(reversed(_from_next_tree(lines)))
                raise
            set_origin(written.tree, Origin(self.name, number, lines[-1][0]))
            self.root_labels.add(written.tree.label())
            trees.append(written)
            number, line = lines[-1]
            start = _next_start(line, end, written.tree)
        return trees

    def read(
        self, lines: list[_Line], start: int, escapes: bool
    ) -> tuple[WrittenTree, int]:
        """One tree, with where it ends. Each further line is added to `lines`."""
        line = lines[0][1]
        opener, margin = line[start], _indent(line)
        closer, pattern = _CLOSERS[opener], _TOKENS[opener, escapes]
        stack: list[Tree] = [Tree("", [])]  # the tree is this one's child
        parts: list[str] = []
        wants_label = is_unindented = False
        while True:
            for match in pattern.finditer(line, start):
                token = match[0]
                if token == opener:
                    node = Tree("", [])
                    stack[-1].append(node)
                    stack.append(node)
                    wants_label = True
                    continue
                if token == closer:
                    stack.pop()
                elif token[0] == opener:
                    tag, word = token[1:-1].split(" ")
                    stack[-1].append(Tree(tag, [word]))
                else:
                    if "\\" in token:
                        token = _ESCAPES[opener].sub(r"\1", token)
                    (stack[-1].set_label if wants_label else stack[-1].append)(token)
                wants_label = False
                if len(stack) == 1:
                    text = " ".join([*parts, line[start : match.end()]])
                    return WrittenTree(stack[0][0], text), match.end()
            parts.append(line[start:])
            found = self.next_line()
            if found is None:
                raise DoubtError(
                    "this tree lacks a closing bracket when the text ends."
                )
            if found[1].startswith("#") and is_preterminal(stack[1]):
                self.put_back.appendleft(found)  # Floresta leaves a lone word open
                found = lines[-1][0], closer
            lines.append(found)
            (number, line), start = found, 0
            if _is_below(line, margin):
                continue
            if len(parts) == 1:  # as in `(S`, which cannot be a tree by itself
                is_unindented = closer not in parts[0] and not stack[-1]
            elif not parts[-1].strip():
                is_unindented = False
            too_deep = len(stack) > _DEEPEST_UNINDENTED  # each line may be read again
            if too_deep or self.begins_another(line, stack, is_unindented):
                raise DoubtError(
                    "this tree lacks a closing bracket when another begins on line "
                    f"{number}. If it goes on there, indent that line."
                )
            is_unindented |= not self.may_be_a_root(line)

    def begins_another(self, line: str, stack: list[Tree], is_unindented: bool) -> bool:
        """A tree a bracket short must not swallow all up to one with a bracket over.

        So a line at its margin goes on with it only where it is plainly unfinished.
        """
        text, root, last = line.lstrip(), stack[1], stack[-1]
        label = _LABEL.match(text)
        if label is None:  # words, or what stands before the next tree
            is_wrapped = is_unindented and "\t" not in text and text[0].isalpha()
            return text[0] in "<#" or (not is_wrapped and _has_tree(text))
        if label[1] in ROOT_LABELS and root.label() in ROOT_LABELS:
            return True
        labels = [part.label() for part in last[-9:] if isinstance(part, Tree)]
        lacks_verb = not any(own.startswith("VP") for own in labels)
        if self.may_be_a_root(line) or label[1] == root.label():
            return bool(last) and not (
                is_unindented and (last is not root or lacks_verb)
            )
        is_awaited = _LAST_PART.fullmatch(label[1]) or (lacks_verb and "VP" in label[1])
        return bool(last) and last is root and not (is_unindented or is_awaited)

    def may_be_a_root(self, line: str) -> bool:
        label = _LABEL.match(line.lstrip())
        return (
            not label or label[1] in self.root_labels or bool(_CLAUSE.match(label[1]))
        )


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _is_below(line: str, margin: int) -> bool:
    """Whether its layout shows it to belong to a tree that begins at the `margin`."""
    return line[: margin + 1].isspace() or line.lstrip()[:1] in ")]"


def _from_next_tree(lines: list[_Line]) -> list[_Line]:
    margin = _indent(lines[0][1])
    return list(dropwhile(lambda own: _is_below(own[1], margin), lines[1:]))


def _has_tree(text: str) -> bool:
    try:
        return first_tree(text, 0) is not None
    except DoubtError:
        return True


def _closes_too_much(text: str) -> bool:
    return text.endswith(")") and text.count(")") > text.count("(")


def _next_start(line: str, end: int, tree: Tree) -> int | None:
    """Of what follows a tree, unless that is a probability, a comment or other text."""
    end = _AFTER_A_TREE.match(line, end).end()  # type: ignore[union-attr]
    if end == len(line) or line[end] == "#":
        return None
    if line[end] not in "\t<":
        return end
    start = first_tree(line, end + (line[end] == "\t"))
    if start is None:
        _put_in_words(tree, line[end:].split())
    return start


def _put_in_words(tree: Tree, words: list[str]) -> None:
    """disco-dop once saved `(S (A 0) (B 1))`, a tab, and the words."""
    tags = [node for node, _, _ in spans(tree) if is_preterminal(node)]
    if sorted(node[0] for node in tags) == sorted(map(str, range(len(words)))):
        for node in tags:
            node[0] = f"{node[0]}={words[int(node[0])]}"


def _stray(line: str, start: int, number: int) -> DoubtError:
    token = line[start:].split(maxsplit=1)[0][:40]
    return DoubtError(
        f"this tree may close too early: {token!r} on line {number} stands outside it."
    )
