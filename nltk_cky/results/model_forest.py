"""The forest of a trained parser."""

from typing import TYPE_CHECKING, Any, NoReturn

from nltk.tree import Tree

from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.fill import best_chart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.forest.scored.grammar import SentenceGrammar
from nltk_cky.forest.scored.graph import ScoredGraph
from nltk_cky.forest.scored.probabilities import confidences
from nltk_cky.grammar.traverse import leaves, spans
from nltk_cky.native.lazy import lazy
from nltk_cky.native.limits import FIXED_LIMITS
from nltk_cky.results.forest import Forest
from nltk_cky.results.marginals import Confidences, Marginals

if TYPE_CHECKING:
    from nltk_cky.diagnosis.ambiguity import Ambiguities

NOT_PARSED = "the model has no parse, and its tree is only pieced together"


class ModelForest(Forest):
    """The trees that a model finds likely. Their probabilities add up to 1."""

    _samples_by_probability = True

    def __init__(self, distribution: ScoredGraph) -> None:
        self._graph = distribution
        grammar = SentenceGrammar(distribution)
        self._prepared = PreparedGrammar(None, grammar)
        self._sentence, self._limits = grammar.sentence, FIXED_LIMITS

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._graph,)

    def __contains__(self, tree: object) -> bool:
        if not isinstance(tree, Tree) or tuple(leaves(tree)) != self.tokens():
            return False
        nodes_of: dict[int, set[int]] = {}  # by the identity of a subtree
        for subtree, i, j in spans(tree):
            below = [nodes_of.get(id(child), {i}) for child in subtree]
            nodes = self._nodes.get((subtree.label(), i, j), ())
            nodes_of[id(subtree)] = {n for n in nodes if self._has_edge(n, below)}
        return self._has_edge(self._graph.root, [nodes_of[id(tree)]])

    def _has_edge(self, node: int, below: list[set[int]]) -> bool:
        return any(
            len(children) == len(below) and all(map(set.__contains__, below, children))
            for _, children in self._graph.edges[node]
        )

    def logprob(self) -> float:
        raise ValueError(
            "A trained model's forest has no probability for the sentence: those of "
            "its trees are given the words, and add up to 1. A TreebankParser that is "
            "not latent has surprisal(words)."
        )

    def marginals(self) -> Marginals:
        """A mapping from (label, i, j) to the probability that the tree has it."""
        return self._confidences

    def most_expected_brackets(self, penalty: float = 0.0) -> Tree | None:
        chances = self.marginals()
        return self.best_by(lambda i, j, label: chances[label, i, j] - penalty)

    def ambiguities(self) -> "Ambiguities":
        """The constituents that have several likely ways to be built, with those."""
        from nltk_cky.diagnosis.doubts import find_doubts

        return find_doubts(self._graph)

    @lazy
    def _chart(self) -> CKYChart:  # type: ignore[override]
        return best_chart(self._prepared, self._sentence, self._limits)

    @lazy
    def _confidences(self) -> Confidences:
        return Confidences(confidences(self._graph))

    @lazy
    def _nodes(self) -> dict[Any, list[int]]:
        """By constituent."""
        nodes: dict[Any, list[int]] = {}
        for node, constituent in enumerate(self._graph.constituents):
            nodes.setdefault(constituent, []).append(node)
        return nodes


class MakeshiftForest(ModelForest):
    """The one tree that is pieced together where a model's rules make none."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise ValueError(
            f"This forest has no probabilities: {NOT_PARSED}. It is forest[0]."
        )

    kbest = logprob = marginals = ambiguities = _require_probability = _refuse
