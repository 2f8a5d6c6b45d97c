"""Parsing from coarse to fine, with the finest grammars as a product.

The tree is that of the max-rule-product decoding of Petrov and Klein (2007).
"""

import math
from typing import Any

from nltk.tree import Tree

from nltk_cky.engine.cky.expectations import Expectations
from nltk_cky.engine.cky.fill import pruning_chart
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.trees import RuleNodes, TreeBuilder
from nltk_cky.models.base import Tags, with_given_tags
from nltk_cky.models.latent.backbone import Rule
from nltk_cky.models.latent.counts import Counts
from nltk_cky.models.latent.hypergraph import Backbone, Hypergraph
from nltk_cky.models.latent.inside_outside import InsideOutside, Substates
from nltk_cky.models.latent.pruned_cky import PrunedCKY, Words
from nltk_cky.models.latent.words import WordRows
from nltk_cky.models.pcfg.induction import Symbol
from nltk_cky.models.pcfg.model import Model
from nltk_cky.native.budget import Budget
from nltk_cky.native.buffers import IntList
from nltk_cky.native.limits import FIXED_LIMITS
from nltk_cky.text.tokens import as_trained

# The least posterior that survives each pass.
_AFTER_PLAIN, _LIKELY = 5e-4, 1e-4


class Product:
    def __init__(self, model: Model) -> None:
        self.model, data = model, model.data["latent"]
        labels = [Symbol(*symbol).tree_label() for symbol in model.data["symbols"]]
        rules = [Rule(*rule) for rule in data["rules"]]
        self.backbone = Backbone(len(labels), [rule[:3] for rule in rules])
        self.rows = WordRows(model.data["words"], len(labels))
        self.coarse = list(map(self.grammar, data["coarse"]))
        self.fine = list(map(self.grammar, data["fine"]))
        # To build a tree, a chain of unary rules is taken apart again. So after the
        # backbone's own rules, there is one that puts each symbol over any child.
        self.chains = [(rule.parent, *rule.between)[:-1] for rule in rules]
        parents = [(rule.parent, *rule.between)[-1] for rule in rules]
        child_counts = [1 if rule.right < 0 else 2 for rule in rules]
        parents += range(len(labels))
        child_counts += [1] * len(labels)
        self.nodes = RuleNodes(IntList(parents), IntList(child_counts), labels)

    def grammar(self, saved: dict[str, Any]) -> Substates:
        return Counts.from_json(saved).grammar(self.backbone, self.rows)

    def best(self, words: list[str], tags: Tags) -> Tree | None:
        """None if the rules cover no tree of the likely tags."""
        graph = self.likely_parses(words, tags)
        if graph is None:
            return None
        for grammar in self.coarse:
            InsideOutside(graph, grammar).run()
            graph = graph.pruned(_LIKELY)
        for grammar in self.fine:
            scores = InsideOutside(graph, grammar)
            if scores.run() > -math.inf:
                scores.add_to_scores()
                graph = graph.pruned(_LIKELY)
        return self.tree(graph.best_tree(), words, tags)

    def likely_parses(self, words: list[str], tags: Tags) -> Hypergraph | None:
        """By the plain grammar."""
        model = self.model
        for is_wide in False, True:
            sentence = model.sentence(words, tags, is_wide)
            found = Expectations(pruning_chart(model.prepared, sentence, FIXED_LIMITS))
            if not found.has_parse:
                continue
            symbols, known = model.symbol_of_state, model.lexicon.by_word
            entries: Words = []
            for word, seeds in zip(words, sentence.seeds, strict=True):
                word = as_trained(word, known)
                chances = {symbols[state]: seeds[state] for state in seeds}
                rows = {tag: self.rows.row(tag, word) for tag in chances}
                entries.append({tag: (rows[tag], chances[tag]) for tag in chances})
            for threshold in _AFTER_PLAIN, _AFTER_PLAIN**2:
                items = found.outside.likely_items(threshold)
                cky = PrunedCKY(self.backbone, entries, items, symbols)
                if graph := cky.fill(Budget(FIXED_LIMITS)):
                    return graph
        return None

    def tree(self, steps: list[int], words: list[str], tags: Tags) -> Tree:
        preorder = []
        for step in steps:
            if step >= 0:
                preorder += [len(self.chains) + symbol for symbol in self.chains[step]]
            preorder.append(step)
        builder = TreeBuilder(self.nodes, Sentence(tuple(words), []), len(words), Tree)
        return with_given_tags(builder.build(IntList(preorder[::-1])), tags)
