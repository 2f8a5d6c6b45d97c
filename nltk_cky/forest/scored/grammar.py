"""The weighted grammar of one sentence, whose trees are those of a `distribution`."""

from nltk.grammar import Nonterminal

from nltk_cky.engine.binarize import BinaryGrammar, DraftRule, Prefix
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.scored.graph import Edge, ScoredGraph
from nltk_cky.forest.scored.probabilities import probability


class SentenceGrammar(BinaryGrammar):
    """Each node of the graph is a state, which so can cover only its own span."""

    weighted = True
    most_trees_in_order = 0  # the model's choice comes first

    def __init__(self, graph: ScoredGraph) -> None:
        self.symbols = [
            Prefix(0) if label is None else Nonterminal(label)
            for label, _, _ in graph.constituents
        ]
        draft: list[DraftRule] = []
        prefixes: dict[tuple[int, ...], int] = {}

        def add_rules(state: int, edges: list[Edge], factor: float = 1.0) -> None:
            for edge in edges:
                children = self._binarized(edge.children, prefixes, draft)
                draft.append((state, children, factor * probability(edge), None))

        for node in range(len(graph.words), graph.root):
            add_rules(node, graph.edges[node])
        # No tree shows the root, so a copy of each top node carries its probability.
        for edge in graph.edges[graph.root]:
            (top,), copy = edge.children, len(self.symbols)
            self.symbols.append(self.symbols[top])
            add_rules(copy, graph.edges[top], probability(edge))
            add_rules(graph.root, [Edge(0.0, (copy,))])

        self.start, self.size = graph.root, len(self.symbols)
        new = self.arrange(draft)
        self.symbols = [self.symbols[old] for old in new]
        self.sort_states()
        seeds = [{new[word]: 1.0} for word in range(len(graph.words))]
        self.sentence = Sentence(graph.words, seeds)
