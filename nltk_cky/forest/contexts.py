"""Numbers for the ways down through a cycle, on which no label comes twice."""

from nltk_cky.engine.tables import Tables
from nltk_cky.native.buffers import IntList

REPEATED = -1  # in place of a context: the state's label stands above it already
_UNKNOWN = -2


class Contexts:
    """A context is a state on a cycle, with the labels above it on the same span.

    They are the same for every span, so sets of labels are compared only once.
    """

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.numbers: dict[tuple[int, frozenset[int]], int] = {}
        self.listed: list[tuple[int, frozenset[int]]] = []
        self.row = IntList()
        self.lower = IntList()
        self.memory = 0.0

    def outermost(self, state: int) -> int:
        return self.number(state, frozenset())

    def below(self, context: int, child: int) -> int:
        """That of a child on the same cycle and span, or `REPEATED`."""
        at = self.row.at[context] + child
        if self.lower.at[at] == _UNKNOWN:
            state, above = self.listed[context]
            if self.tables.is_nonterminal[state]:
                above = above | {state}
            found = REPEATED if child in above else self.number(child, above)
            self.lower.at[at] = found
        return self.lower.at[at]

    def number(self, state: int, above: frozenset[int]) -> int:
        if (state, above) not in self.numbers:
            first, end = self.tables.cycle_start[state], self.tables.cycle_end[state]
            self.row.append(self.lower.size - first)
            self.lower.pad(self.lower.size + end - first, _UNKNOWN)
            self.numbers[state, above] = len(self.listed)
            self.listed.append((state, above))
            self.memory += 250 + above.__sizeof__() + 6 * (end - first)
        return self.numbers[state, above]
