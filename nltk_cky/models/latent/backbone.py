"""Trees to the unannotated binary rules that all the latent grammars refine."""

from collections import Counter
from itertools import pairwise
from typing import Any, NamedTuple

from nltk.tree import Tree

from nltk_cky.grammar.traverse import fold, is_preterminal
from nltk_cky.models.pcfg.induction import START, Symbol, binarized
from nltk_cky.text.tokens import unescaped
from nltk_cky.treebank.heads import HeadRules, head_among


class Rule(NamedTuple):
    parent: int
    left: int
    right: int  # -1 for none
    between: tuple[int, ...] = ()  # what a chain of unary rules passes, from the top


class Word(NamedTuple):
    tag: int
    word: str


Steps = list[Rule | Word]  # a tree, in postorder


class _Part(NamedTuple):
    chain: list[int]  # the symbols over one span, from the top
    steps: Steps  # up to the lowest of them


class Treebank:
    """Long rules are taken apart outward from their heads, and recall no siblings."""

    def __init__(self, heads: HeadRules) -> None:
        self.heads, self.symbols = heads, {START: 0}
        self.trees: list[Steps] = []

    def add(self, tree: Tree) -> None:
        chain, steps = fold(tree, self._part)
        if len(chain) > 1:  # the root's label adds nothing to the start symbol
            steps = self._closed(_Part(chain[1:], steps))
            self.trees.append([*steps, Rule(0, chain[1], -1, (chain[0],))])
        else:
            self.trees.append([*steps, Rule(0, chain[0], -1)])

    def rules(self) -> list[Rule]:
        """In the order of their parents."""
        return sorted({s for steps in self.trees for s in steps if isinstance(s, Rule)})

    def plain_counts(self) -> dict[str, Any]:
        """The same rules for a `Model`, with unary ones apart."""
        rules: Counter[tuple[int, ...]] = Counter()
        words: Counter[Any] = Counter(step for steps in self.trees for step in steps)
        first = Counter(steps[0] for steps in self.trees)
        for rule in [step for step in words if isinstance(step, Rule)]:
            count, chain = words.pop(rule), [rule.parent, *rule.between, rule.left]
            for pair in pairwise(chain):
                rules[(*pair, rule.right) if rule.right >= 0 else pair] += count
        return {
            "symbols": list(self.symbols),
            "rules": [[count, *rule] for rule, count in rules.items()],
            "words": [[w.word, w.tag, count, first[w]] for w, count in words.items()],
        }

    def _number(self, label: str | None, mark: str) -> int:
        return self.symbols.setdefault(Symbol(label, "", mark), len(self.symbols))

    def _part(self, node: Tree, children: list[_Part]) -> _Part:
        if is_preterminal(node):
            tag = self._number(node.label(), "")
            return _Part([tag], [Word(tag, unescaped(node[0]))])
        # The mark keeps a phrase apart from a tag of the same name.
        symbol = self._number(node.label(), "'")
        if len(children) == 1:
            return _Part([symbol, *children[0].chain], children[0].steps)
        head = head_among(self.heads, node.label(), [child.label() for child in node])
        tops = [child.chain[0] for child in children]
        # In postorder, the children up to the head come before any of these rules.
        steps = [step for child in children[: head + 1] for step in self._closed(child)]
        inner = node.label()
        rules = binarized(symbol, tops, head, lambda _: self._number(None, inner))
        for place, rule in rules:
            if place > head:
                steps += self._closed(children[place])
            steps.append(Rule(*rule))
        return _Part([symbol], steps)

    @staticmethod
    def _closed(part: _Part) -> Steps:
        chain, steps = part
        if len(chain) > 1:
            steps.append(Rule(chain[0], chain[-1], -1, tuple(chain[1:-1])))
        return steps
