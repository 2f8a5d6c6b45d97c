"""`LexicalizedParser`."""

import math
import operator
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import Any

from nltk.grammar import PCFG
from nltk.tree import Tree

from nltk_cky.engine.sentence import Sentence
from nltk_cky.files import FilePath
from nltk_cky.forest.scored.graph import ScoredGraph, graph_of_trees
from nltk_cky.forest.scored.probabilities import distribution
from nltk_cky.forest.trees import TreeBuilder
from nltk_cky.grammar.traverse import fold, is_preterminal
from nltk_cky.models import storage
from nltk_cky.models.base import (
    Search,
    Tags,
    TrainedParser,
    training_trees,
)
from nltk_cky.models.brackets import Brackets, Labels
from nltk_cky.models.lexicalized.backoff import Backoff
from nltk_cky.models.lexicalized.events import (
    HEAD,
    Node,
    events,
    phrase_node,
    word_node,
)
from nltk_cky.models.pcfg.model import Model
from nltk_cky.models.pcfg.parser import TreebankParser, model_of
from nltk_cky.models.pcfg.parser import load as load_pcfg
from nltk_cky.models.pcfg.scored import likely_trees
from nltk_cky.models.pcfg.soundness import require_counts
from nltk_cky.results.model_forest import ModelForest
from nltk_cky.text.tokens import as_trained, unescaped
from nltk_cky.treebank.heads import HeadRules, collins_rules, lines_of

_PCFG_WEIGHT = 0.5
_UNSEEN_STRUCTURE = 1e-4
_WIDEST_LOSS = 14.0  # bits by the PCFG, for a candidate with brackets
_TEMPERATURE = 5.0  # which calibrates the marginals on the WSJ development part


class LexicalizedParser(TrainedParser):
    """Reranks a `TreebankParser`'s best parses by a model of heads and their words.

    `candidates` is how many of those parses it compares.
    """

    candidates = 100

    def __init__(
        self, pcfg: TreebankParser, heads: HeadRules, choices: list[Backoff]
    ) -> None:
        """Use `train` or `load_parser`."""
        self._pcfg = pcfg
        self._heads, self._choices = heads, choices
        self._tag_counts: Counter[str | None] = Counter()
        for (tag, _), size in self._model.lexicon.sizes.items():
            self._tag_counts[tag] += size

    @property
    def _model(self) -> Model:
        return model_of(self._pcfg)

    @classmethod
    def train(
        cls,
        trees: Iterable[Tree],
        *,
        head_rules: HeadRules | None = None,
        candidates: int | None = None,
        **options: Any,
    ) -> "LexicalizedParser":
        """The other options are those of `TreebankParser.train`, but for `latent`."""
        if candidates is not None:
            _require_candidates(candidates)
        if options.get("latent"):
            raise ValueError("latent is an option of TreebankParser alone.")
        heads = head_rules or collins_rules()
        choices = [Backoff(), Backoff(), Backoff()]

        def count_choices(tree: Tree, children: list[Any]) -> Node:
            if is_preterminal(tree):
                return word_node(tree.label(), unescaped(tree[0]), 0)
            node, place = phrase_node(tree.label(), children, heads)
            for kind, outcome, contexts, _ in events(node, children, place):
                choices[kind].add(outcome, contexts)
            return node

        def counted() -> Iterator[Tree]:
            for tree in training_trees(trees):
                fold(tree, count_choices)
                yield tree

        pcfg = TreebankParser.train(counted(), head_rules=heads, **options)
        parser = cls(pcfg, heads, choices)
        parser.candidates = candidates or cls.candidates
        return parser

    def grammar(self) -> PCFG:
        """The PCFG that proposes the parses."""
        return self._pcfg.grammar()

    def save(self, path: FilePath) -> None:
        data: dict[str, object] = {
            "pcfg": self._model.data,
            "heads": lines_of(self._heads),
            "choices": [table.rows() for table in self._choices],
        }
        if self.candidates and self.candidates != LexicalizedParser.candidates:
            data["candidates"] = self.candidates
        storage.save_file(path, "lexicalized", data)

    def _labels(self) -> Labels:
        return self._model.known_labels

    def _search(
        self, words: list[str], tags: Tags, brackets: Brackets
    ) -> Search | None:
        if brackets:
            return self._search_within(words, tags, brackets)
        model, scorer = self._model, _Scorer(self, words)
        # The scorer stands in for a class of trees, and ~position for a word.
        sentence = Sentence(tuple(~position for position in range(len(words))), [])
        builder = TreeBuilder(model.nodes, sentence, len(words), scorer.subtree)
        scored = []
        for derivation, loss in model.ranked(words, tags, None, self.candidates):
            own = sum(map(scorer.total, builder.build_pieces(derivation)))
            scored.append((derivation, own - _PCFG_WEIGHT * loss))
        if not scored:
            return Search(model.fragments(words, tags), None)

        def graph() -> ScoredGraph:
            trees = ((model.tree(steps, words), score) for steps, score in scored)
            return graph_of_trees(words, trees).softened(_TEMPERATURE)

        best, _ = max(scored, key=operator.itemgetter(1))
        return Search(model.tree(best, words), graph)

    def _search_within(
        self, words: list[str], tags: Tags, brackets: Brackets
    ) -> Search | None:
        """The candidates come from the PCFG's forest, and are trees already."""
        proposed = likely_trees(self._model, words, tags, brackets, _WIDEST_LOSS)
        if proposed is None:
            return None
        forest = ModelForest(distribution(proposed, proposed.best_tree(), _WIDEST_LOSS))
        scorer = _Scorer(self, words)
        scored = [
            (tree, scorer.total_of(tree) + _PCFG_WEIGHT * tree.logprob())
            for tree in forest.kbest(self.candidates)
        ]
        graph = graph_of_trees(words, scored).softened(_TEMPERATURE)
        return Search(graph.best_tree(), lambda: graph)


class _Scorer:
    """Numbers the subtrees of one sentence's parses, and scores each only once."""

    def __init__(self, parser: LexicalizedParser, words: list[str]) -> None:
        known = parser._model.lexicon.by_word
        self.parser, self.words = parser, [as_trained(word, known) for word in words]
        self.numbers: dict[tuple[Any, ...], int] = {}
        self.nodes: list[Node] = []
        self.logs: list[float] = []
        self.local: dict[tuple[Any, ...], tuple[Node, float]] = {}
        places = enumerate(self.words)
        self.emissions = [self.emissions_of(word, place == 0) for place, word in places]

    def emissions_of(self, word: str, is_first: bool) -> dict[str | None, float]:
        """P(word | tag), by Bayes's rule."""
        lexicon = self.parser._model.lexicon
        found: dict[str | None, float] = {}
        frequency = sum(lexicon.by_word.get(word, {}).values()) or 0.1
        for (tag, _), chance in lexicon.tag_chances(word, is_first).items():
            share = chance * frequency / self.parser._tag_counts[tag]
            found[tag] = found.get(tag, 0.0) + share
        return found

    def emission(self, node: Node) -> float:
        return self.emissions[node.position].get(node.tag, 1e-12)

    def subtree(self, label: str, children: list[int]) -> int:
        number = self.numbers.setdefault((label, *children), len(self.nodes))
        if number < len(self.nodes):
            return number
        if children[0] < 0:
            position = ~children[0]
            node, log = word_node(label, self.words[position], position), 0.0
        else:
            below = [self.nodes[child] for child in children]
            key = label, *below
            if key not in self.local:
                self.local[key] = self.score(label, below)
            node, log = self.local[key]
            log += sum(self.logs[child] for child in children)
        self.nodes.append(node)
        self.logs.append(log)
        return number

    def score(self, label: str, children: list[Node]) -> tuple[Node, float]:
        node, place = phrase_node(label, children, self.parser._heads)
        log = 0.0
        for kind, outcome, contexts, modifier in events(node, children, place):
            prior = _UNSEEN_STRUCTURE if modifier is None else self.emission(modifier)
            choice = self.parser._choices[kind]
            log += math.log2(choice.probability(outcome, contexts, prior))
        return node, log

    def total_of(self, tree: Tree) -> float:
        positions = count()

        def number(node: Tree, children: list[int]) -> int:
            return self.subtree(node.label(), children)

        return self.total(fold(tree, number, lambda _: ~next(positions)))

    def total(self, top: int) -> float:
        """With the choice of the sentence's own head word and its tag."""
        node = self.nodes[top]
        roots = self.parser._choices[HEAD].totals
        with_tag = roots.get((node.label, node.tag), 0)
        prior = (with_tag + 0.1) / (roots.get((node.label,), 0) + 1)
        return self.logs[top] + math.log2(prior * self.emission(node))


def _require_candidates(candidates: int) -> None:
    if operator.index(candidates) < 1:
        raise ValueError(f"candidates must be 1 or more, not {candidates}.")


def load(data: dict[str, Any], path: Path) -> LexicalizedParser:
    pcfg, heads = load_pcfg(data["pcfg"], path), HeadRules(data["heads"])
    head, modifier, word = map(Backoff, data["choices"])
    for table in head, modifier, word:
        for counts in table.outcomes.values():
            require_counts(list(counts.values()), "a choice of the head-driven model")
    parser = LexicalizedParser(pcfg, heads, [head, modifier, word])
    parser.candidates = data.get("candidates", parser.candidates)
    _require_candidates(parser.candidates)
    return parser
