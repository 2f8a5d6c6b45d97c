"""Derivations to `nltk.Tree` objects."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from nltk.probability import ProbabilisticMixIn
from nltk.tree import ProbabilisticTree, Tree

from nltk_cky.engine.binarize import NO_NODE
from nltk_cky.engine.chart import Item
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.underflow import UnderflowTree
from nltk_cky.native import primitives
from nltk_cky.native.buffers import FloatList, IntList
from nltk_cky.native.iterators import KeepsRaising, MakesNoGarbage

TreeClass = Callable[..., Tree]  # takes a label and a list of children

# NLTK's constructors cost more than all the parsing. Its two common tree classes
# are filled in directly, as long as they still have the attributes expected here.
_ATTRIBUTES = {
    Tree: {"_label"},
    ProbabilisticTree: {
        "_label",
        "_ProbabilisticMixIn__prob",
        "_ProbabilisticMixIn__logprob",
    },
}
_DIRECT = [kind for kind in _ATTRIBUTES if set(vars(kind("", []))) == _ATTRIBUTES[kind]]


class RuleNodes(NamedTuple):
    """What each rule adds to a tree."""

    parents: IntList
    child_counts: IntList
    #: By state; or a function from a derivation to a label for each of its steps.
    labels: list[Any] | Callable[[list[int]], list[Any]]
    probabilities: FloatList | None = None


def tree_builder(
    prepared: PreparedGrammar,
    sentence: Sentence,
    tree_class: TreeClass,
    item: Item | None = None,
) -> "TreeBuilder":
    """For a grammar's trees of the whole sentence, or of one item."""
    grammar, tables = prepared.binary, prepared.tables
    labeller = grammar.labeller()
    weights = tables.probability if grammar.weighted else None
    labels = labeller or grammar.labels
    nodes = RuleNodes(tables.parents, tables.child_counts, labels, weights)
    state, _, end = item or (grammar.start, 0, len(sentence.tokens))
    builder = TreeBuilder(nodes, sentence, end, tree_class)
    if state in grammar.helpers and not labeller:
        builder.root_label = grammar.symbols[state].symbol()
    return builder


class TreeBuilder:
    """Builds trees for spans that end at `end`. No two trees share a node.

    A word is pushed on a stack, and a rule replaces its children with their parent. A
    rule with the label `NO_NODE` leaves them there, to count as one child from then on.
    """

    def __init__(
        self, nodes: RuleNodes, sentence: Sentence, end: int, tree_class: Any
    ) -> None:
        self.parents, self.child_counts, labels, probabilities = nodes
        self.rule_probabilities = probabilities or FloatList()
        self.labels = labels if isinstance(labels, list) else []
        self.labeller = None if isinstance(labels, list) else labels
        self.root_label = NO_NODE
        self.tokens, self.seeds, self.leaf_tags = sentence
        self.end = end
        self.tree_class = tree_class
        self.probabilistic = (
            probabilities is not None
            and isinstance(tree_class, type)
            and issubclass(tree_class, ProbabilisticMixIn)
        )
        if self.child_counts.size != self.parents.size or (
            self.probabilistic and self.rule_probabilities.size != self.parents.size
        ):
            raise IndexError("Each rule needs a parent, children and a probability.")
        fitting = ProbabilisticTree if self.probabilistic else Tree
        self.direct = tree_class is fitting and tree_class in _DIRECT
        self.list_class = tree_class if self.direct else list
        self.stack: list[Any] = []
        self.new_nodes: list[Any] = []
        self.probabilities = FloatList()
        self.logs = FloatList()
        self.child_starts = IntList()
        self.least_probability = self.least_log = math.inf

    def build(self, derivation: IntList) -> Tree:
        self.read(derivation)
        if self.root_label is not NO_NODE:
            self.add_node(self.root_label, 0)
        if self.height != 1:
            raise IndexError("This is not the derivation of one tree.")
        # The collector is many times quicker where it meets parents before children.
        for node in reversed(self.new_nodes):
            primitives.collect_last(node)
        return self.stack[0]

    def build_ranked(self, derivation: IntList) -> Tree:
        """`build` for derivations that come best first.

        Rounding must not let a tree seem more probable than an equal one before it.
        """
        tree = self.build(derivation)
        if self.probabilistic and self.direct:
            probability, log = self.probabilities.at[0], self.logs.at[0]
            self.least_probability = min(self.least_probability, probability)
            self.least_log = min(self.least_log, log)
            tree._ProbabilisticMixIn__prob = self.least_probability
            tree._ProbabilisticMixIn__logprob = self.least_log
        return tree

    def stream(self, derivations: Iterable[IntList], ranked: bool) -> Iterator[Tree]:
        """A tree for each derivation, built when it is asked for."""
        trees = map(self.build_ranked if ranked else self.build, derivations)
        is_all_ours = self.direct and self.labeller is None
        return MakesNoGarbage(trees) if is_all_ours else KeepsRaising(trees)

    def build_pieces(self, derivation: IntList) -> list[Tree]:
        """For a derivation that leaves several trees side by side."""
        self.read(derivation)
        return self.stack[: self.height][::-1]

    def read(self, derivation: IntList) -> None:
        self.make_room(derivation.size + 1)
        own = None if self.labeller is None else self.labeller(derivation.tolist())
        position, starts = self.end, self.child_starts.at
        children = 0  # that wait for a parent
        for step in range(derivation.size):
            rule = derivation.at[step]
            first, probability = self.height, 1.0
            if rule < 0:
                state = ~rule
                position -= 1
                self.add_word(position, state)
                if self.probabilistic:
                    probability = self.seeds[position][state]
            else:
                count = self.child_counts.at[rule] if rule < self.parents.size else -1
                if not 0 <= count <= children:
                    raise IndexError(f"Rule {rule} has no place in this derivation.")
                state = self.parents.at[rule]
                if count:
                    children -= count
                    first = starts[children]
                if self.probabilistic:
                    probability = self.rule_probabilities.at[rule]
            if probability != 1.0:
                self.probability *= probability
                self.log += primitives.logarithm(probability)
            label = self.labels[state] if own is None else own[step]
            if label is not NO_NODE:
                self.add_node(label, first)
            starts[children] = first
            children += 1

    def make_room(self, size: int) -> None:
        while len(self.stack) < size:
            self.stack.append(None)
        self.probabilities.reserve(size)
        self.logs.reserve(size)
        self.child_starts.reserve(size)
        self.new_nodes.clear()
        self.height = 0
        self.probability, self.log = 1.0, 0.0

    def add_word(self, position: int, state: int) -> None:
        if position < 0:
            raise IndexError("This derivation has more words than the sentence.")
        self.push(self.tokens[position], 1.0, 0.0)
        if self.leaf_tags and (position, state) in self.leaf_tags:
            self.add_node(self.leaf_tags[position, state], self.height - 1)

    def push(self, tree: object, probability: float, log: float) -> None:
        self.stack[self.height] = tree
        self.probabilities.at[self.height] = probability
        self.logs.at[self.height] = log
        self.height += 1

    def add_node(self, label: object, first: int) -> None:
        """Replaces the subtrees from `first` up with their parent."""
        kind = self.list_class
        tree = primitives.list_from_stack(kind, self.stack, first, self.height)
        probability, log = self.probability, self.log
        self.probability, self.log = 1.0, 0.0
        if self.probabilistic:
            # From left to right, so that the product is NLTK's to the last digit.
            for child in range(self.height - 1, first - 1, -1):
                probability *= self.probabilities.at[child]
                log += self.logs.at[child]
        if self.direct:
            self.new_nodes.append(tree)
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
        self.height = first
        self.push(tree, probability, log)
