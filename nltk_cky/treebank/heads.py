"""Head finding, and dependencies from heads."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any

from nltk.parse import DependencyGraph
from nltk.tree import Tree

from nltk_cky.files import Source, read_lines
from nltk_cky.grammar.traverse import fold, is_preterminal
from nltk_cky.treebank.normalization import bare_label

_COLLINS = Path(__file__).parent.parent / "data" / "collins.heads"
_SEARCHES = ("left", "right", "left-any", "right-any", "last")


class HeadRules:
    """Which child heads each kind of phrase. `data/collins.heads` shows the format."""

    def __init__(self, lines: Iterable[str], name: str = "<head rules>") -> None:
        self._lines: list[str] = []
        self._searches: dict[str, list[tuple[str, list[str]]]] = {}
        self._classes = {"%conjunctions": set[str](), "%punctuation": set[str]()}
        self._known: dict[tuple[Any, ...], int] = {}
        if isinstance(lines, str):
            lines = lines.splitlines()
        for number, line in enumerate(lines, 1):
            first, *rest = line.split() or ["#"]
            if first.startswith("#"):
                continue
            self._lines.append(line)
            if first in self._classes:
                self._classes[first].update(rest)
            elif first == "%like" and rest:
                shared = self._searches.setdefault(rest[0], [])
                self._searches |= dict.fromkeys(rest, shared)
            elif rest and rest[0] in _SEARCHES:
                self._searches.setdefault(first, []).append((rest[0], rest[1:]))
            else:
                raise ValueError(
                    f"{name}, line {number}: expected a label and then one of "
                    f"{', '.join(_SEARCHES)}; not {line.strip()!r}."
                )
        if not self._lines:
            raise ValueError(f"{name} holds no head rules.")

    @classmethod
    def load(cls, path: Source, encoding: str | None = None) -> "HeadRules":
        return cls(read_lines(path, encoding), str(path))

    def _head(self, parent: Any, children: Sequence[Any]) -> int:
        key = parent, *children
        if key not in self._known:
            labels = list(map(bare_label, children))
            head = self._search(bare_label(parent), labels)
            self._known[key] = self._first_conjunct(labels, head)
        return self._known[key]

    def _search(self, parent: Any, labels: list[Any]) -> int:
        places = list(range(len(labels)))
        order = places
        for how, wanted in self._searches.get(parent, ()):
            order = places if how.startswith("left") else places[::-1]
            candidates = order[:1] if how == "last" else order
            by_priority = how in ("left", "right")
            groups = [[label] for label in wanted] if by_priority else [wanted]
            for group in groups:
                for place in candidates:
                    if labels[place] in group:
                        return place
        punctuation = self._classes["%punctuation"]
        return next((n for n in order if labels[n] not in punctuation), order[0])

    def _first_conjunct(self, labels: list[Any], head: int) -> int:
        punctuation = self._classes["%punctuation"]
        before = [n for n in range(head) if labels[n] not in punctuation]
        if len(before) > 1 and labels[before[-1]] in self._classes["%conjunctions"]:
            return before[-2]
        return head


@cache
def collins_rules() -> HeadRules:
    return HeadRules.load(_COLLINS)


def _head_place(node: Tree, rules: HeadRules | None) -> int:
    if not isinstance(node, Tree):
        raise TypeError(f"Expected an nltk.Tree, not {type(node).__name__}.")
    if not node:
        raise ValueError(f"The empty constituent {node.label()!r} has no head.")
    labels = [child.label() if isinstance(child, Tree) else None for child in node]
    # A constituent without words cannot give its parent a head word.
    solid = [n for n, child in enumerate(node) if not isinstance(child, Tree) or child]
    solid = solid or [0]
    place = (rules or collins_rules())._head(node.label(), [labels[n] for n in solid])
    return solid[place]


def find_head(tree: Tree, rules: HeadRules | None = None) -> Any:
    """The child that heads a tree, by Collins's rules unless others are given.

    >>> print(find_head(Tree.fromstring("(NP (DT the) (NNS owls) (RB here))")))
    (NNS owls)
    """
    return tree[_head_place(tree, rules)]


def annotate_heads(tree: Tree, rules: HeadRules | None = None) -> Tree:
    """A copy whose phrase labels end in their head word and its tag.

    >>> print(annotate_heads(Tree.fromstring("(S (NP (NNS owls)) (VP (VBP hunt)))")))
    (S[hunt/VBP] (NP[owls/NNS] (NNS owls)) (VP[hunt/VBP] (VBP hunt)))
    """

    def annotate(node: Tree, parts: list[tuple[Any, str]]) -> tuple[Tree, str]:
        """Each part is a child's copy, and its head."""
        label, head = node.label(), ""
        if node:
            child, head = parts[_head_place(node, rules)]
            if not isinstance(child, Tree):
                head = f"{child}/{label}"
        if head and not is_preterminal(node):
            label = f"{label}[{head}]"
        return Tree(label, [copy for copy, _ in parts]), head

    return fold(tree, annotate, lambda word: (word, ""))[0]


def to_dependencies(tree: Tree, rules: HeadRules | None = None) -> DependencyGraph:
    """Each word depends on the head of the smallest phrase that it does not head.

    Its relation is the label of the largest phrase that it does head.

    >>> tree = Tree.fromstring("(S (NP (NNS owls)) (VP (VBP hunt)))")
    >>> list(to_dependencies(tree).triples())
    [(('hunt', 'VBP'), 'NP', ('owls', 'NNS'))]
    """
    graph, addresses = DependencyGraph(), count(1)

    def attach(address: int, head: int, relation: Any) -> None:
        graph.nodes[address].update(head=head, rel=relation)
        graph.nodes[head]["deps"][relation].append(address)

    def link(node: Tree, heads: list[int]) -> int:
        """Gives the address of its head word, or 0 if it has no words."""
        head = (heads[_head_place(node, rules)] or max(heads)) if node else 0
        for child, address in zip(node, heads, strict=True):
            label = (child if isinstance(child, Tree) else node).label()
            if not isinstance(child, Tree):
                entry = graph.nodes[address]
                entry.update(address=address, word=child, tag=label, ctag=label)
            if address and address != head:
                attach(address, head, label)
        return head

    if root := fold(tree, link, lambda _: next(addresses)):
        attach(root, 0, "ROOT")
        graph.root = graph.nodes[root]
    return graph


def head_among(rules: HeadRules, parent: Any, children: Sequence[Any]) -> int:
    """The place of the head among these labels."""
    return rules._head(parent, children)


def lines_of(rules: HeadRules) -> list[str]:
    return rules._lines
