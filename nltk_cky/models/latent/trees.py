"""From a hypergraph of the backbone's rules back to the treebank's trees."""

from functools import reduce

from nltk.tree import Tree

from nltk_cky.engine.binarize import NO_NODE
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.scored.graph import Edge, ScoredGraph
from nltk_cky.forest.trees import RuleNodes, TreeBuilder
from nltk_cky.grammar.equations import log_add
from nltk_cky.models.latent.backbone import Rule
from nltk_cky.models.latent.hypergraph import Hypergraph, is_word
from nltk_cky.native.buffers import IntList


class Unfolder:
    """It takes each chain of unary rules apart again."""

    def __init__(self, rules: list[Rule], labels: list[str | None]) -> None:
        self.rules, self.labels = rules, labels
        # After the backbone's own rules, there is one that puts each symbol over any
        # child. A chain's own rule is for its lowest parent.
        parents = [(rule.parent, *rule.between)[-1] for rule in rules]
        child_counts = [1 if rule.right < 0 else 2 for rule in rules]
        parents += range(len(labels))
        child_counts += [1] * len(labels)
        shown = [NO_NODE if label is None else label for label in labels]
        self.nodes = RuleNodes(IntList(parents), IntList(child_counts), shown)

    def best_tree(self, graph: Hypergraph, words: list[str]) -> Tree:
        preorder = []
        for step in graph.best_tree():
            if step >= 0 and (rule := self.rules[step]).between:
                above = rule.parent, *rule.between[:-1]
                preorder += [len(self.rules) + symbol for symbol in above]
            preorder.append(step)
        builder = TreeBuilder(self.nodes, Sentence(tuple(words), []), len(words), Tree)
        return builder.build(IntList(preorder[::-1]))

    def all_trees(
        self,
        graph: Hypergraph,
        words: list[str],
        positions: list[int],
        temperature: float,
    ) -> ScoredGraph:
        """An edge scores the log of its share of its node, by the graph's scores over
        the `temperature`. `positions` has the word for each row of the lexicon."""
        trees = ScoredGraph(words)
        node_of: list[int] = []  # by the hypergraph's node
        for node, symbol in enumerate(graph.symbol.tolist()):
            edges, ways = [], graph.edges_of(node)
            total = reduce(log_add, (score / temperature for _, score, _ in ways))
            for rule, own, below in ways:
                score = own / temperature - total
                if is_word(rule):
                    edges.append(Edge(score, (positions[below[0]],)))
                elif rule < 0:  # the same symbol, with no unary rule
                    bare = trees.edges[node_of[below[0]]]
                    edges += [Edge(score + edge.score, edge.children) for edge in bare]
                else:
                    children = tuple(node_of[child] for child in below)
                    for inner in reversed(self.rules[rule].between):
                        children = (self._add(trees, inner, [Edge(0.0, children)]),)
                    edges.append(Edge(score, children))
            node_of.append(self._add(trees, symbol, edges))
        return trees

    def _add(self, trees: ScoredGraph, symbol: int, edges: list[Edge]) -> int:
        children = edges[0].children
        first, last = trees.constituents[children[0]], trees.constituents[children[-1]]
        return trees.add(self.labels[symbol], first.start, last.end, edges)
