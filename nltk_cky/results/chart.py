"""The textbook's table, with the reading methods of NLTK's chart."""

import operator
from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, Any

from nltk.grammar import Nonterminal
from nltk.parse import chart as nltk_chart
from nltk.parse.chart import EdgeI, LeafEdge, TreeEdge
from nltk.tree import Tree

from nltk_cky.forest.parts import parts_of, production_of
from nltk_cky.forest.table import Table
from nltk_cky.native.limits import Budget
from nltk_cky.showable import Showable
from nltk_cky.teaching.table_view import TableView

if TYPE_CHECKING:
    from nltk_cky.teaching.marking import Marking

_BYTES_AN_EDGE = 400


class Chart(Showable, nltk_chart.Chart):
    """A filled CKY table, from `parser.chart_parse(tokens)`.

    As an NLTK chart it is read-only, and holds complete edges only.

    >>> from nltk_cky import CKYParser, example_grammar
    >>> chart = CKYParser(example_grammar("l1")).chart_parse("book that flight".split())
    >>> sorted(chart[0, 3])
    [S, VP]
    >>> print(*chart.select(start=1, end=3))
    [1:3] NP -> Det Nominal *
    """

    _picture = "chart"
    _edge_class: Any = TreeEdge

    def __init__(self, table: Table) -> None:
        self._table = table
        super().__init__(table.sentence.tokens)

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return type(self), (self._table,)

    def initialize(self) -> None:
        self._indexes: dict[Any, Any] = {}

    def __getitem__(self, span: tuple[int, int]) -> frozenset[Nonterminal]:
        """The nonterminals that cover `tokens[i:j]`."""
        try:
            i, j = map(operator.index, span)
        except (TypeError, ValueError):
            raise TypeError(f"Index a chart as chart[i, j], not by {span!r}.") from None
        if not 0 <= i <= j <= self.num_leaves():
            raise IndexError(
                f"chart[{i}, {j}] needs 0 <= i <= j <= {self.num_leaves()}."
            )
        symbols = self._table.grammar.symbols
        return frozenset(symbols[state] for state in self._table.shown(i, j))

    def blank(self) -> TableView:
        """The empty table, for a student to fill in."""
        return TableView(self, last=(0, 0))

    def after(self, i: int, j: int) -> TableView:
        """The table once the cell [i, j] is done."""
        self[i, j]
        if i == j:
            raise IndexError(f"The table has no cell [{i}, {j}]: it covers no word.")
        return TableView(self, last=(i, j))

    def check(self, answers: Mapping[tuple[int, int], Any]) -> "Marking":
        """True if each of these cells has just the labels given.

        >>> from nltk_cky import CKYParser, example_grammar
        >>> chart = CKYParser(example_grammar("l1")).chart_parse(["that", "flight"])
        >>> chart.check({(0, 1): {"Det"}, (0, 2): {"VP"}})
        [0,2] lacks NP: NP → Det[0,1] Nominal[1,2].
        [0,2] should not have VP: VP → Verb NP finds no Verb that starts at 0.
        1 of 2 cells is right.
        """
        # Loaded on first use, which keeps `import nltk_cky` quick.
        from nltk_cky.teaching.marking import mark

        return mark(self, self._table, answers)

    def to_latex(self) -> str:
        """The table as a `tabular` environment."""
        return str(self._display().latex(self))

    def num_edges(self) -> int:
        return len(self._edges)

    def parses(self, root: Nonterminal, tree_class: Any = Tree) -> Iterator[Tree]:
        """The trees that cover the whole sentence, with `root` on top."""
        state = self._table.grammar.states.get(root)
        if state is None or not isinstance(root, Nonterminal):
            return iter(())
        return self._table.trees(state, 0, self.num_leaves(), tree_class)

    def trees(
        self, edge: EdgeI, tree_class: Any = Tree, complete: bool = False
    ) -> Iterator[Tree | Hashable]:
        """The trees that have this edge on top."""
        if isinstance(edge, LeafEdge):
            return iter([self.leaf(edge.start())])
        if edge not in self._rule_of_edge:
            return iter(())
        rule = self._rule_of_edge[edge]
        state = ~rule if rule < 0 else self._table.grammar.rules[rule].parent
        return self._table.trees(state, edge.start(), edge.end(), tree_class, rule)

    def child_pointer_lists(self, edge: EdgeI) -> list[tuple[EdgeI, ...]]:
        """Each sequence of edges from which this edge was built."""
        if isinstance(edge, LeafEdge):
            return [()]
        if edge not in self._rule_of_edge:
            return []
        i, j = edge.span()
        if self._rule_of_edge[edge] < 0:
            return [(LeafEdge(self.leaf(i), i),)]
        lists: list[tuple[EdgeI, ...]] = []
        budget = Budget(self._table.limits)
        for children in parts_of(self._table.items, self._rule_of_edge[edge], i, j):
            for edges in product(*(self._edges_of(*child) for child in children)):
                lists.append(edges)
                budget.check(100 * len(lists))
        return lists

    def pretty_format_leaves(self, width: int | None = None) -> str:
        # NLTK's own method fails on words that are not strings.
        return nltk_chart.Chart(map(str, self.leaves())).pretty_format_leaves(width)

    def insert(self, edge: EdgeI, *child_pointer_lists: object) -> bool:
        raise TypeError("This chart is read-only. Use nltk.ChartParser to add edges.")

    def __repr__(self) -> str:
        return f"<Chart over {self.num_leaves()} words>"

    def _edge(self, rule: int, i: int, j: int) -> TreeEdge:
        production = production_of(self._table.items, rule, self.leaves()[i : i + 1])
        return self._edge_class(
            (i, j), production.lhs(), production.rhs(), len(production)
        )

    def _edges_of(self, state: int, i: int, j: int) -> list[EdgeI]:
        if state not in self._table.grammar.nonterminal_states:
            return [LeafEdge(self.leaf(i), i)]
        return [self._edge(rule, i, j) for rule in self._table.rules_of(state, i, j)]

    @cached_property
    def _rule_of_edge(self) -> dict[TreeEdge, int]:
        """In the textbook's order: by columns, each from the bottom up."""
        found, budget = {}, Budget(self._table.limits)
        for j in range(self.num_leaves() + 1):
            for i in range(j, -1, -1):
                for state in self._table.nonterminals(i, j):
                    for rule in self._table.rules_of(state, i, j):
                        found[self._edge(rule, i, j)] = rule
                budget.check(_BYTES_AN_EDGE * len(found))
        return found

    @cached_property
    def _edges(self) -> list[EdgeI]:
        leaves = [LeafEdge(token, i) for i, token in enumerate(self.leaves())]
        return leaves + list(self._rule_of_edge)


def table_of(chart: Chart) -> Table:
    return chart._table
