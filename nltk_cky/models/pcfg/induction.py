"""Trees to counts of annotated, binarised rules."""

from collections import Counter
from typing import Any, NamedTuple

from nltk.tree import Tree

from nltk_cky.models.pcfg import splits
from nltk_cky.models.pcfg.splits import Facts
from nltk_cky.text.tokens import unescaped
from nltk_cky.treebank.heads import HeadRules, head_among
from nltk_cky.treebank.traverse import is_preterminal


class Symbol(NamedTuple):
    """A treebank label with its annotation. One that binarising made has no label."""

    label: str | None
    word_mark: str
    mark: str

    def __str__(self) -> str:
        return f"{'@' if self.label is None else self.label}{self.word_mark}{self.mark}"


START = Symbol(None, "", "")


class Induction:
    def __init__(
        self, vertical: int, horizontal: int | None, penn: bool, heads: HeadRules
    ) -> None:
        self.vertical, self.horizontal, self.penn, self.heads = (
            vertical,
            horizontal,
            penn,
            heads,
        )
        self.rules: Counter[tuple[Symbol, ...]] = Counter()  # left side first
        self.words: Counter[tuple[str, Symbol]] = Counter()
        self.first_words: Counter[tuple[str, Symbol]] = Counter()

    def add(self, tree: Tree) -> None:
        nodes: list[tuple[Tree, tuple[str, ...], bool]] = []
        stack: list[Any] = [(tree, (), False)]
        while stack:
            nodes.append(stack.pop())
            node, ancestors, _ = nodes[-1]
            if not is_preterminal(node):
                ancestors = (node.label(), *ancestors[: self.vertical])
                stack += [(child, ancestors, len(node) == 1) for child in node]
        # Reversed, this order has children before parents and words from left to right.
        done: list[tuple[Symbol, Facts]] = []
        for place, (node, ancestors, is_only_child) in enumerate(reversed(nodes)):
            if is_preterminal(node):
                done.append(self.tag(node, ancestors, is_only_child))
                entry = unescaped(node[0]), done[-1][0]
                self.words[entry] += 1
                if not place:
                    self.first_words[entry] += 1
            else:
                done[-len(node) :] = [
                    self.phrase(node.label(), ancestors, done[-len(node) :])
                ]
        self.rules[START, done[0][0]] += 1

    def tag(
        self, node: Tree, ancestors: tuple[str, ...], is_only_child: bool
    ) -> tuple[Symbol, Facts]:
        tag, by_word, by_place = node.label(), "", ""
        if self.penn:
            by_word = splits.word_mark(tag, node[0])
            by_place = splits.tag_mark(tag, ancestors, is_only_child)
        return Symbol(tag, by_word, by_place), Facts(tag, tag, True, by_word)

    def phrase(
        self,
        label: str,
        ancestors: tuple[str, ...],
        children: list[tuple[Symbol, Facts]],
    ) -> tuple[Symbol, Facts]:
        symbols, below = zip(*children, strict=True)
        head = head_among(self.heads, label, [child.label for child in below])
        facts = Facts(label, below[head].head_tag, False)
        split = splits.phrase_mark(facts, below) if self.penn and ancestors else ""
        above = "".join(f"^{ancestor}" for ancestor in ancestors[: self.vertical - 1])
        symbol = Symbol(label, "", above + split)
        if self.horizontal is None or len(children) <= 2:
            self.rules[(symbol, *symbols)] += 1
        else:
            # Leaving the ancestors out of the inner symbols pools their counts.
            self.binarize(
                symbol,
                f"{label}{split}:{below[head].label}",
                symbols,
                head,
                self.horizontal,
            )
        return symbol, facts

    def binarize(
        self,
        parent: Symbol,
        stem: str,
        children: tuple[Symbol, ...],
        head: int,
        recall: int,
    ) -> None:
        """Outward from the head. An inner symbol recalls the last few siblings."""
        inner, siblings = children[head], []
        places = [*range(head + 1, len(children)), *range(head - 1, -1, -1)]
        for place in places:
            side = ">" if place > head else "<"
            siblings.append(f"{side}{children[place].label}")
            history = "".join(siblings[-recall:]) if recall else side
            outer = parent if place == places[-1] else Symbol(None, "", stem + history)
            pair = (
                (inner, children[place]) if place > head else (children[place], inner)
            )
            self.rules[(outer, *pair)] += 1
            inner = outer
