"""What a picture of a chart shows, whatever its format."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from nltk.grammar import is_nonterminal

from nltk_cky.diagnosis.fragments import best_cover
from nltk_cky.display.markup import brief, listing, phrase, visible
from nltk_cky.forest.chart import Chart, table_of
from nltk_cky.forest.graph import Graph
from nltk_cky.forest.parts import Item, parts_of, production_of

MOST_WORDS = 40
_MOST_ENTRIES = 2500
_MOST_WAYS = 6


class Entry(NamedTuple):
    item: Item
    label: str
    in_parse: bool
    in_full: str


class Cells:
    def __init__(self, chart: Chart) -> None:
        self.chart, self.table = chart, table_of(chart)
        self.items, self.grammar = self.table.items, self.table.grammar
        self.words = list(map(visible, chart.leaves()))
        self.length = len(self.words)
        self.root = self.grammar.start, 0, self.length
        self.is_drawn = 0 < self.length <= MOST_WORDS
        self.in_parse = set()
        if self.is_drawn:
            graph = Graph(self.items, self.table.limits, False)
            self.in_parse = set(graph.items_under(*self.root))

    def spans(self) -> list[tuple[int, int]]:
        """In the textbook's order of filling."""
        return [(i, j) for j in range(1, self.length + 1) for i in reversed(range(j))]

    def entries(self, i: int, j: int) -> tuple[list[Entry], str]:
        """Those in a parse first, and a note of how many more there are."""
        labels = {(s, i, j): self.grammar.symbols[s] for s in self.table.shown(i, j)}
        entries = [
            Entry(item, brief(label), item in self.in_parse, visible(label))
            for item, label in labels.items()
        ]
        entries.sort(key=lambda entry: (not entry.in_parse, entry.label))
        most = min(12, 2 * _MOST_ENTRIES // (self.length * (self.length + 1)))
        return entries[:most], f"+{len(entries) - most} more" * (len(entries) > most)

    def ways(self, item: Item) -> list[tuple[str, list[Item]]]:
        """How an entry was built: the rule with its spans, and the items under it."""
        ways = list(islice(self._ways(*item), _MOST_WAYS + 1))
        return ways[:_MOST_WAYS] + [("… and more", [])] * (len(ways) > _MOST_WAYS)

    def _ways(self, state: int, i: int, j: int) -> Iterator[tuple[str, list[Item]]]:
        for rule in self.table.rules_of(state, i, j):
            production = production_of(self.items, rule, self.chart.leaves()[i:j])
            for parts in (
                parts_of(self.items, rule, i, j) if rule >= 0 else [[(-1, i, j)]]
            ):
                rhs = [
                    f"{visible(s) if is_nonterminal(s) else repr(s)}[{a},{b}]"
                    for s, (_, a, b) in zip(production.rhs(), parts, strict=True)
                ]
                yield f"{visible(production.lhs())} → {visible(' '.join(rhs))}", parts

    def notes(self, in_parse: str) -> list[str]:
        """Lines under the table. `in_parse` says how it marks such entries."""
        has_parse = self.items.contains(*self.root)
        notes = (
            []
            if has_parse
            else [
                f"No parse: {brief(self.grammar.symbols[self.root[0]])} is not in "
                f"[0,{self.length}]."
            ]
        )
        if self.is_drawn and has_parse:
            notes.append(
                f"Entries {in_parse} take part in a parse; the others are dead ends."
            )
        if not self.is_drawn:
            pieces = [
                f"{brief(self.grammar.symbols[state])}[{i},{j}]"
                for state, i, j in best_cover(self.items)
                if state >= 0
            ]
            notes.insert(0, f"A chart of {self.length:,} words: {phrase(self.words)}")
            notes.append(
                f"The table is drawn for 1 to {MOST_WORDS} words. Read a cell with "
                "chart[i, j]."
            )
            notes += [f"Largest constituents: {listing(pieces)}"] * bool(pieces)
        empty = sorted(map(brief, self.chart[0, 0]))
        return list(
            map(
                visible,
                notes + [f"Empty at every fencepost: {listing(empty)}"] * bool(empty),
            )
        )
