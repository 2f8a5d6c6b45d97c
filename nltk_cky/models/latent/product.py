"""Parsing from coarse to fine, with the finest grammars as a product."""

import math
from typing import Any

from nltk.tree import Tree

from nltk_cky.engine.cky.expectations import Expectations
from nltk_cky.models.base import Tags
from nltk_cky.models.latent.backbone import Rule
from nltk_cky.models.latent.counts import Counts
from nltk_cky.models.latent.hypergraph import Backbone, Hypergraph
from nltk_cky.models.latent.inside_outside import InsideOutside
from nltk_cky.models.latent.pruned_cky import PrunedCKY, Words
from nltk_cky.models.latent.words import WordRows
from nltk_cky.models.pcfg.model import Model
from nltk_cky.native.limits import Budget, Limits
from nltk_cky.text.tokens import as_trained

# The least posterior that survives each pass.
_AFTER_PLAIN, _LIKELY = 5e-4, 1e-4


class Product:
    def __init__(self, model: Model) -> None:
        self.model, data = model, model.data["latent"]
        self.labels = [symbol[0] for symbol in model.data["symbols"]]
        self.rules = [Rule(*rule) for rule in data["rules"]]
        self.backbone = Backbone(len(self.labels), [rule[:3] for rule in self.rules])
        self.rows = WordRows(model.data["words"], len(self.labels))
        self.coarse, self.fine = (
            [
                Counts.from_json(each).grammar(self.backbone, self.rows)
                for each in data[name]
            ]
            for name in ("coarse", "fine")
        )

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
        model, limits = self.model, Limits()
        for is_wide in False, True:
            sentence = model.sentence(words, tags, is_wide)
            found = Expectations(model.prepared.inside_chart(sentence, limits), limits)
            if not found.has_parse:
                continue
            symbols, known = model.symbol_of_state, model.lexicon.by_word
            entries: Words = [
                {
                    symbols[state]: (self.rows.row(symbols[state], word), chance)
                    for state, chance in seeds.items()
                }
                for word, seeds in zip(
                    (as_trained(word, known) for word in words),
                    sentence.seeds,
                    strict=True,
                )
            ]
            for threshold in _AFTER_PLAIN, _AFTER_PLAIN**2:
                items = found.outside.likely_items(threshold)
                connector = PrunedCKY(self.backbone, entries, items, symbols)
                if graph := connector.connect(Budget(limits)):
                    return graph
        return None

    def tree(self, steps: list[int], words: list[str], tags: Tags) -> Tree:
        stack: list[list[Any]] = []
        position = len(words)
        for step in reversed(steps):
            if step < 0:
                position -= 1
                stack.append(
                    [Tree(tags[position] or self.labels[~step], [words[position]])]
                )
                continue
            rule = self.rules[step]
            nodes = stack.pop() + stack.pop() if rule.right >= 0 else stack.pop()
            for symbol in *reversed(rule.between), rule.parent:
                if self.labels[symbol] is not None:
                    nodes = [Tree(self.labels[symbol], nodes)]
            stack.append(nodes)
        return stack[0][0]
