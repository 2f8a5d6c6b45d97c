"""Derivations to `nltk.Tree` objects."""

import math
from typing import Any

from nltk.probability import ProbabilisticMixIn
from nltk.tree import ProbabilisticTree, Tree

from nltk_cky.engine.prepared import Sentence
from nltk_cky.engine.tables import Tables
from nltk_cky.forest.underflow import UnderflowTree
from nltk_cky.grammar.helpers import Helper
from nltk_cky.native import primitives
from nltk_cky.native.buffers import FloatList, IntList

# NLTK's constructors cost more than all the parsing. Its two common tree classes
# are filled in directly, as long as they still have the attributes expected here.
_DIRECT = {
    tree_class
    for tree_class, attributes in [
        (Tree, {"_label"}),
        (
            ProbabilisticTree,
            {"_label", "_ProbabilisticMixIn__prob", "_ProbabilisticMixIn__logprob"},
        ),
    ]
    if set(vars(tree_class("", []))) == attributes
}


class _Siblings(list[Any]):
    """What a helper symbol covers, waiting to join its parent's other children."""


def _spliced(children: list[Any]) -> _Siblings:
    if children and type(children[0]) is _Siblings:
        children[0].extend(children[1:])
        return children[0]
    return _Siblings(children)


class TreeBuilder:
    """Builds trees for spans that end at `end`. No two trees share a node."""

    def __init__(
        self, tables: Tables, sentence: Sentence, end: int, tree_class: Any
    ) -> None:
        self.tables, self.end, self.tree_class = tables, end, tree_class
        self.tokens, self.seeds, self.leaf_tags = sentence
        self.probabilistic = (
            tables.grammar.weighted
            and isinstance(tree_class, type)
            and issubclass(tree_class, ProbabilisticMixIn)
        )
        fitting = ProbabilisticTree if self.probabilistic else Tree
        self.direct = tree_class is fitting and tree_class in _DIRECT
        self.list_class = tree_class if self.direct else list
        self.labeller = tables.grammar.labeller()
        self.labels = [] if self.labeller else tables.grammar.labels
        self.splices = bool(tables.grammar.helpers) and not self.labeller
        # Finished subtrees, the leftmost on top.
        self.stack: list[Any] = []
        self.height, self.at_root = 0, False
        self.least_probability = self.least_log = math.inf
        self.probabilities, self.logs = FloatList(), FloatList()

    def build(self, derivation: IntList) -> Any:
        tables = self.tables
        position, self.height = self.end, 0
        while len(self.stack) <= derivation.size:
            self.stack.append(None)
        self.probabilities.reserve(derivation.size + 1)
        self.logs.reserve(derivation.size + 1)
        own = None if self.labeller is None else self.labeller(derivation.tolist())
        for index in range(derivation.size):
            self.at_root = index == derivation.size - 1
            rule = derivation.at[index]
            if rule < 0:
                position -= 1
                self.add_word(~rule, position)
            elif own is not None:
                if own[index] is not None:
                    self.reduce(own[index], tables.rhs_length[rule], 1.0)
            elif not tables.is_prefix[tables.parent[rule]]:
                label = self.labels[tables.parent[rule]]
                self.reduce(label, tables.rhs_length[rule], tables.probability.at[rule])
        return self.stack[0]

    def build_ranked(self, derivation: IntList) -> Any:
        """`build` for derivations that come best first.

        Rounding must not let a tree seem more probable than an equal one before it.
        """
        tree = self.build(derivation)
        if self.probabilistic:
            probability, log = self.probabilities.at[0], self.logs.at[0]
            self.least_probability = min(self.least_probability, probability)
            self.least_log = min(self.least_log, log)
            if self.direct:
                tree._ProbabilisticMixIn__prob = self.least_probability
                tree._ProbabilisticMixIn__logprob = self.least_log
        return tree

    def add_word(self, state: int, position: int) -> None:
        self.push(self.tokens[position], 1.0, 0.0)
        if self.leaf_tags and position in self.leaf_tags:
            self.reduce(self.leaf_tags[position], 1, 1.0)
        if self.tables.is_nonterminal[state]:
            probability = self.seeds[position][state] if self.probabilistic else 1.0
            self.reduce(self.labels[state], 1, probability)

    def push(self, tree: object, probability: float, log: float) -> None:
        self.stack[self.height] = tree
        self.probabilities.at[self.height] = probability
        self.logs.at[self.height] = log
        self.height += 1

    def reduce(self, label: object, width: int, probability: float) -> None:
        """Replace the top `width` subtrees with their parent."""
        if width > self.height:
            raise IndexError("This is not a derivation.")
        tree = primitives.list_from_stack(
            self.list_class, self.stack, self.height, width
        )
        log = primitives.logarithm(probability) if self.probabilistic else 0.0
        for below in range(1, width + 1 if self.probabilistic else 0):
            probability *= self.probabilities.at[self.height - below]
            log += self.logs.at[self.height - below]
        self.height -= width
        is_hidden = self.splices and isinstance(label, Helper) and not self.at_root
        if self.splices and not is_hidden:
            list.__init__(tree, _spliced(list(tree)))
        if is_hidden:
            tree = _spliced(list(tree))
        elif self.direct:
            tree._label = label
            if self.probabilistic:
                tree._ProbabilisticMixIn__prob = probability
                # NLTK finds the log when asked, which is right unless it underflowed.
                tree._ProbabilisticMixIn__logprob = None
                if probability < 1e-290:
                    tree._ProbabilisticMixIn__logprob = log
                    tree.__class__ = UnderflowTree
        elif self.probabilistic:
            tree = self.tree_class(label, tree, logprob=log)
        else:
            tree = self.tree_class(label, tree)
        self.push(tree, probability, log)
