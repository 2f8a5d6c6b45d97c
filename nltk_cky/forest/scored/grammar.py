"""The PCFG of one sentence, whose trees are those of a `distribution`."""

from nltk.grammar import Nonterminal

from nltk_cky.engine.binarize import BinaryGrammar, DraftRule, Prefix
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.scored.graph import ScoredGraph
from nltk_cky.forest.scored.probabilities import probability


class SentenceGrammar(BinaryGrammar):
    """Each node of the graph is a state, which so can cover only its own span."""

    weighted = True
    helpers = frozenset()

    def __init__(self, graph: ScoredGraph) -> None:
        self.symbols = [
            Prefix(0) if label is None else Nonterminal(label)
            for label, _, _ in graph.constituents
        ]
        draft: list[DraftRule] = []
        prefixes: dict[tuple[int, ...], int] = {}
        for node in range(len(graph.words), len(graph.edges)):
            for edge in graph.edges[node]:
                children = self._binarized(edge.children, prefixes, draft)
                draft.append((node, children, probability(edge), None))
        self.start, self.size = graph.root, len(self.symbols)
        new = self.arrange(draft)
        self.symbols = [self.symbols[old] for old in new]
        seeds = [{new[word]: 1.0} for word in range(len(graph.words))]
        self.sentence = Sentence(graph.words, seeds)
