"""The posterior probability of each constituent."""

from collections.abc import Hashable, ItemsView, Iterator, Mapping, ValuesView
from functools import cached_property
from typing import Any

from nltk.grammar import Nonterminal

from nltk_cky.engine.cky.expectations import Expectations

Constituent = tuple[Hashable, int, int]


class Marginals(Mapping[Constituent, float]):
    """Maps (label, i, j) to how often a parse has that label over `tokens[i:j]`.

    A constituent of no parse is not a key, and looking it up gives 0.0.
    """

    def __init__(self, expectations: Expectations) -> None:
        self._expectations = expectations

    def __getitem__(self, key: Constituent) -> float:
        label, i, j = key
        if isinstance(label, Nonterminal):
            label = label.symbol()
        grammar = self._expectations.grammar
        state = grammar.state_of_label.get(label, -1)
        is_span = 0 <= i <= j <= self._expectations.chart.length
        if state not in grammar.shown_states or not is_span:
            return 0.0
        return self._expectations.uses(state, i, j)

    def __contains__(self, key: object) -> bool:
        return isinstance(key, tuple) and len(key) == 3 and self[key] > 0

    def __iter__(self) -> Iterator[Constituent]:
        return iter(self._all)

    def __len__(self) -> int:
        return len(self._all)

    def __repr__(self) -> str:
        return repr(self._all)

    def items(self) -> ItemsView[Constituent, float]:
        return self._all.items()

    def values(self) -> ValuesView[float]:
        return self._all.values()

    @cached_property
    def _all(self) -> dict[Constituent, float]:
        """Built on demand: it costs more than the parsing where labels are many."""
        found = self._expectations.outside.constituents()
        grammar = self._expectations.grammar
        for (state, post), uses in self._expectations.empty_uses.items():
            if state in grammar.shown_states:
                found[grammar.labels[state], post, post] = uses
        return found


class Confidences(Marginals):
    """Those of a trained model, which are listed already."""

    def __init__(self, chances: Mapping[Any, float]) -> None:
        self._all = {(label, i, j): own for (label, i, j), own in chances.items()}

    def __getitem__(self, key: Constituent) -> float:
        label, i, j = key
        if isinstance(label, Nonterminal):
            label = label.symbol()
        return self._all.get((label, i, j), 0.0)
