"""The places where a trained model's likely trees part ways."""

from collections import Counter, defaultdict

from nltk.grammar import Nonterminal, ProbabilisticProduction

from nltk_cky.diagnosis.ambiguity import Alternative, Ambiguities, Ambiguity
from nltk_cky.forest.scored.graph import Constituent, ScoredGraph
from nltk_cky.forest.scored.probabilities import edge_uses, probability

_LEAST_PROBABILITY = 0.1
_ABOVE_THE_ROOT = "(sentence)"  # for a doubt about the root's own label

_Row = tuple[Constituent, ...]


class Doubts(Ambiguities):
    """An alternative is one rule with one split, and the rule has its probability."""


def find_doubts(graph: ScoredGraph) -> Doubts:
    """For a `distribution`."""
    chances: dict[Constituent, Counter[_Row]] = defaultdict(Counter)
    trees: dict[Constituent, Counter[_Row]] = defaultdict(Counter)
    for totals, weight in (chances, probability), (trees, lambda _: 1):
        for node, uses in enumerate(edge_uses(graph, weight)):
            for edge, amount in zip(graph.edges[node], uses, strict=True):
                row = tuple(graph.constituents[child] for child in edge.children)
                if row:  # a lone word has the root's span, but is no way to build it
                    totals[graph.constituents[node]][row] += amount

    found = Doubts()
    for whole in sorted(chances, key=lambda own: (own.end - own.start, own.start)):
        alternatives = [
            _alternative(graph, whole, row, chance, trees[whole][row])
            for row, chance in chances[whole].most_common()
            if chance >= _LEAST_PROBABILITY
        ]
        if len(alternatives) > 1:
            symbol, (_, i, j) = alternatives[0].rule.lhs(), whole
            found.append(Ambiguity(symbol, i, j, graph.words[i:j], alternatives))
    return found


def _alternative(
    graph: ScoredGraph, whole: Constituent, row: _Row, chance: float, trees: int
) -> Alternative:
    lhs = Nonterminal(_ABOVE_THE_ROOT if whole.label is None else whole.label)
    rhs = [
        graph.words[start] if label is None else Nonterminal(label)
        for label, start, _ in row
    ]
    rule = ProbabilisticProduction(lhs, rhs, prob=min(chance, 1.0))
    return Alternative(rule, trees, [(whole.start, *(part.end for part in row))])
