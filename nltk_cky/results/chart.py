"""The textbook's table, with the reading methods of NLTK's chart."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, Any

from nltk.grammar import Nonterminal
from nltk.parse import chart as nltk_chart
from nltk.parse.chart import EdgeI, LeafEdge, TreeEdge
from nltk.tree import Tree

from nltk_cky.engine.chart import Item
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.fill import whole_chart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.derivations import all_derivations
from nltk_cky.forest.parts import checked_span, parts_of, production_of
from nltk_cky.forest.trees import TreeClass, tree_builder
from nltk_cky.grammar.probabilities import written
from nltk_cky.native.budget import Budget
from nltk_cky.native.limits import Limits
from nltk_cky.showable import Showable, latex_of

if TYPE_CHECKING:
    from nltk_cky.teaching.marking import Marking
    from nltk_cky.teaching.working import Scores

_BYTES_AN_EDGE = 400


@dataclass(frozen=True, repr=False)
class TableView(Showable):
    """From `chart.blank()`, `chart.after(i, j)` and `draw(chart)`."""

    _picture = "chart"

    chart: "Chart"
    layout: str = "textbook"
    backpointers: bool | None = None
    #: The last cell that is filled; (0, 0) for none, and None for all.
    last: tuple[int, int] | None = None
    scores: "Scores" = "best"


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
    _edge_class = TreeEdge

    def __init__(self, filled: CKYChart) -> None:
        self._filled = filled
        self._grammar = filled.tables.grammar
        super().__init__(filled.sentence.tokens)

    def __reduce__(self) -> tuple[object, ...]:
        filled = self._filled
        parts = filled.prepared, filled.sentence, filled.limits
        return filled_again, (type(self), *parts)

    def initialize(self) -> None:
        self._indexes: dict[Any, Any] = {}

    def __getitem__(self, span: tuple[int, int]) -> frozenset[Nonterminal]:
        """The nonterminals that cover `tokens[i:j]`."""
        states = self._filled.shown(*checked_span(self._filled, span))
        return frozenset(self._grammar.symbols[state] for state in states)

    def blank(self) -> TableView:
        """The empty table, for a student to fill in."""
        return TableView(self, last=(0, 0))

    def after(self, i: int, j: int) -> TableView:
        """The table once the cell [i, j] is done."""
        checked_span(self._filled, (i, j))
        if i == j:
            raise IndexError(f"The table has no cell [{i}, {j}]: it covers no word.")
        return TableView(self, last=(i, j))

    def check(
        self, answers: Mapping[tuple[int, int], Any], *, scores: "Scores | None" = None
    ) -> "Marking":
        """True if each of these cells has just the labels given, and any values.

        >>> from nltk_cky import CKYParser, example_grammar
        >>> chart = CKYParser(example_grammar("l1")).chart_parse(["that", "flight"])
        >>> chart.check({(0, 1): {"Det"}, (0, 2): {"VP"}})
        [0,2] lacks NP: NP → Det[0,1] Nominal[1,2].
        [0,2] should not have VP: VP → Verb NP finds no Verb that starts at 0.
        1 of 2 cells is right.

        :param scores: What values such as `{"S": 0.15}` must be: "best" scores or
            "inside" sums. By default, whichever more of them are.
        """
        # Loaded on first use, which keeps `import nltk_cky` quick.
        from nltk_cky.teaching.marking import mark

        return mark(self._filled, answers, scores)

    def to_latex(self) -> str:
        """The table as a `tabular` environment."""
        return latex_of(self)

    def num_edges(self) -> int:
        return len(self._edges)

    def parses(self, root: Nonterminal, tree_class: TreeClass = Tree) -> Iterator[Tree]:
        """The trees that cover the whole sentence, with `root` on top."""
        state = self._grammar.states.get(root)
        if state is None or not isinstance(root, Nonterminal):
            return iter(())
        return self._trees((state, 0, self.num_leaves()), tree_class)

    def trees(
        self, edge: EdgeI, tree_class: TreeClass = Tree, complete: bool = False
    ) -> Iterator[Tree | Hashable]:
        """The trees that have this edge on top."""
        if isinstance(edge, LeafEdge):
            return iter([self.leaf(edge.start())])
        if edge not in self._rule_of_edge:
            return iter(())
        rule = self._rule_of_edge[edge]
        state = ~rule if rule < 0 else self._grammar.rules[rule].parent
        return self._trees((state, edge.start(), edge.end()), tree_class, rule)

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
        budget = Budget(self._filled.limits)
        for children in parts_of(self._filled, self._rule_of_edge[edge], i, j):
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

    def _trees(
        self, item: Item, tree_class: TreeClass, rule: int | None = None
    ) -> Iterator[Tree]:
        filled = self._filled
        builder = tree_builder(filled.prepared, filled.sentence, tree_class, item)
        return builder.stream(all_derivations(filled, item, rule), ranked=False)

    def _states_with_edges(self, i: int, j: int) -> list[int]:
        wanted = self._grammar.nonterminal_states
        return [state for state in self._filled.cell(i, j) if state in wanted]

    def _edge(self, rule: int, i: int, j: int) -> TreeEdge:
        production = production_of(self._filled, rule, self.leaves()[i : i + 1])
        lhs, rhs = production.lhs(), production.rhs()
        return self._edge_class((i, j), lhs, rhs, dot=len(rhs))

    def _edges_of(self, state: int, i: int, j: int) -> list[EdgeI]:
        if state not in self._grammar.nonterminal_states:
            return [LeafEdge(self.leaf(i), i)]
        return [self._edge(rule, i, j) for rule in self._filled.rules_of(state, i, j)]

    @cached_property
    def _rule_of_edge(self) -> dict[TreeEdge, int]:
        """In the textbook's order: by columns, each from the bottom up."""
        found, budget = {}, Budget(self._filled.limits)
        for j in range(self.num_leaves() + 1):
            for i in range(j, -1, -1):
                for state in self._states_with_edges(i, j):
                    for rule in self._filled.rules_of(state, i, j):
                        found[self._edge(rule, i, j)] = rule
                budget.check(_BYTES_AN_EDGE * len(found))
        return found

    @cached_property
    def _edges(self) -> list[EdgeI]:
        leaves = [LeafEdge(token, i) for i, token in enumerate(self.leaves())]
        return leaves + list(self._rule_of_edge)


def filled_again(
    kind: type[Chart], prepared: PreparedGrammar, sentence: Sentence, limits: Limits
) -> Chart:
    """A pickled chart holds no entries."""
    return kind(whole_chart(prepared, sentence, limits))


def filled_chart_of(chart: Chart) -> CKYChart:
    return chart._filled


def edge_probabilities(chart: Chart) -> dict[TreeEdge, str]:
    """In a PCFG: that of each edge's best tree, in writing."""
    from nltk_cky.teaching.working import Working

    working = Working(chart._filled, "best")
    return {
        edge: written(working.best_by_rule(rule, *edge.span()), 6)
        for edge, rule in chart._rule_of_edge.items()
    }
