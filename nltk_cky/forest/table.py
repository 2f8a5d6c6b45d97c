"""Every constituent of a sentence, whether or not a parse uses it."""

from collections.abc import Iterator
from typing import Any

from nltk.tree import Tree

from nltk_cky.engine.prepared import PreparedGrammar, Sentence
from nltk_cky.forest.packed import PackedForest
from nltk_cky.forest.trees import TreeBuilder
from nltk_cky.forest.walk import Enumerator
from nltk_cky.native.iterators import KeepsRaising
from nltk_cky.native.limits import Limits


class Table:
    """`Chart` shows it to users in NLTK's terms."""

    def __init__(
        self, prepared: PreparedGrammar, sentence: Sentence, limits: Limits
    ) -> None:
        self.prepared, self.sentence, self.limits = prepared, sentence, limits
        self.grammar = prepared.binary
        self.items = prepared.best_chart(sentence, limits, filtered=False)

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return Table, (self.prepared, self.sentence, self.limits)

    def nonterminals(self, i: int, j: int) -> list[int]:
        wanted = self.grammar.nonterminal_states
        return [state for state in self.items.cell(i, j) if state in wanted]

    def shown(self, i: int, j: int) -> list[int]:
        return [s for s in self.nonterminals(i, j) if s not in self.grammar.helpers]

    def rules_of(self, state: int, i: int, j: int) -> list[int]:
        return list(dict(self.items.derivations(state, i, j)))

    def trees(
        self, state: int, i: int, j: int, tree_class: Any, rule: int | None = None
    ) -> Iterator[Tree]:
        derivations = Enumerator(PackedForest(self.items, self.limits), state, i, j)
        if rule is not None:
            derivations.only_by(rule)
        builder = TreeBuilder(self.prepared.tables, self.sentence, j, tree_class)
        return KeepsRaising(map(builder.build, derivations))
