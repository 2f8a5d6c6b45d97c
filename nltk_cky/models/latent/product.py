"""Parsing from coarse to fine, with the finest grammars as a product.

The tree is that of the max-rule-product decoding of Petrov and Klein (2007).
"""

import math

import numpy as np
from nltk.tree import Tree
from numpy.typing import NDArray

from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.trees import RuleNodes, TreeBuilder
from nltk_cky.models.base import Tags, with_given_tags
from nltk_cky.models.latent.allowed import AllowedChains
from nltk_cky.models.latent.backbone import Rule
from nltk_cky.models.latent.counts import Counts
from nltk_cky.models.latent.hypergraph import Backbone, Hypergraph
from nltk_cky.models.latent.pruned_cky import PrunedCKY
from nltk_cky.models.latent.unsplit import UnsplitChart
from nltk_cky.models.latent.unsplit_rules import UnsplitRules
from nltk_cky.models.latent.words import WordRows
from nltk_cky.models.pcfg.induction import Symbol
from nltk_cky.models.pcfg.model import Model
from nltk_cky.native.budget import Budget
from nltk_cky.native.buffers import IntList
from nltk_cky.native.limits import FIXED_LIMITS
from nltk_cky.text.tokens import as_trained

# The least posterior that survives each pass.
_LIKELY_ITEM, _LIKELY_EDGE = 5e-4, 1e-5
_AFTER_COARSE, _AFTER_FINE = 1e-4, 1e-4
_RAREST_RULE = 3e-5  # of all uses of symbols


class Product:
    def __init__(self, model: Model) -> None:
        self.model, data = model, model.data["latent"]
        labels = [Symbol(*symbol).tree_label() for symbol in model.data["symbols"]]
        rules = [Rule(*rule) for rule in data["rules"]]
        self.backbone = Backbone(len(labels), [rule[:3] for rule in rules])
        self.rows = WordRows(model.data["words"], len(labels))
        coarse = list(map(Counts.from_json, data["coarse"]))
        fine = list(map(Counts.from_json, data["fine"]))
        self.coarse = [counts.grammar(self.backbone, self.rows) for counts in coarse]
        self.fine = [counts.grammar(self.backbone, self.rows) for counts in fine]
        counts = (coarse + fine)[0].by_rule()
        self.common_rules = UnsplitRules(self.backbone, counts, _RAREST_RULE)
        self.all_rules = UnsplitRules(self.backbone, counts, 0.0)
        # To build a tree, a chain of unary rules is taken apart again. So after the
        # backbone's own rules, there is one that puts each symbol over any child.
        self.chains = [(rule.parent, *rule.between)[:-1] for rule in rules]
        parents = [(rule.parent, *rule.between)[-1] for rule in rules]
        child_counts = [1 if rule.right < 0 else 2 for rule in rules]
        parents += range(len(labels))
        child_counts += [1] * len(labels)
        self.nodes = RuleNodes(IntList(parents), IntList(child_counts), labels)

    def best(self, words: list[str], tags: Tags) -> Tree | None:
        """None if the rules cover no tree of the likely tags."""
        allowed = AllowedChains(self.backbone, len(words))
        found = self.likely_parses(words, tags, allowed)
        if found is None:
            return None
        graph, rows = found
        for grammar in self.coarse:
            grammar.over(graph, rows).run()
            graph = graph.pruned(_AFTER_COARSE)
        for grammar in self.fine:
            scores = grammar.over(graph, rows)
            if scores.run() > -math.inf:
                scores.add_to_scores()
                graph = graph.pruned(_AFTER_FINE)
        return self.tree(graph.best_tree(), words, tags)

    def likely_parses(
        self, words: list[str], tags: Tags, allowed: AllowedChains
    ) -> tuple[Hypergraph, NDArray] | None:
        """By the unsplit grammar."""
        model = self.model
        trained = [as_trained(word, model.lexicon.by_word) for word in words]
        attempts = (
            (self.common_rules, False),
            (self.all_rules, False),
            (self.all_rules, True),
        )
        for rules, is_wide in attempts:
            seeds = model.emissions(words, tags, is_wide)
            chart = UnsplitChart(rules, seeds, allowed, Budget(FIXED_LIMITS))
            if not chart.fill():
                continue
            for power in 1, 2:
                cky = PrunedCKY(chart, _LIKELY_ITEM**power, _LIKELY_EDGE**power)
                if graph := cky.fill():
                    rows = [self.rows.row(tag, trained[i]) for i, tag in cky.words]
                    return graph, np.array(rows)
        return None

    def tree(self, steps: list[int], words: list[str], tags: Tags) -> Tree:
        preorder = []
        for step in steps:
            if step >= 0:
                preorder += [len(self.chains) + symbol for symbol in self.chains[step]]
            preorder.append(step)
        builder = TreeBuilder(self.nodes, Sentence(tuple(words), []), len(words), Tree)
        return with_given_tags(builder.build(IntList(preorder[::-1])), tags)
