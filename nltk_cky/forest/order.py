"""A forest whose trees come in the order of NLTK's chart parser.

That parser keeps its agenda on a stack, and lists the trees of an edge in the order in
which its lists of children were found. No local rule gives that order. But an edge
that is in no parse has no effect on it, so the agenda is run over just the others.
"""

from typing import Any

from nltk_cky.engine.chart import FilledChart, Item
from nltk_cky.engine.tables import Index
from nltk_cky.forest import edges
from nltk_cky.forest.edges import EdgeGraph
from nltk_cky.forest.packed import PackedForest
from nltk_cky.native import buffers
from nltk_cky.native.buffers import IntList


class Agenda:
    """Lists of children come in *batches*: those that the waiting edge of a join has
    gained since the join was last made, each with the complete edge added."""

    def __init__(self, graph: EdgeGraph) -> None:
        self.graph = graph
        count = self.graph.node.size
        self.uses = Index(self.graph.parts, count)
        self.ready = buffers.room_for(self.graph.parts.size)
        self.ready_count = buffers.zeros(count)
        self.done = buffers.room_for(self.graph.result.size)
        self.entered, self.stack = buffers.room_for(count), IntList()
        # Each edge's chain of batches hangs from an empty one with the edge's number.
        room = count + self.graph.result.size
        self.join, self.next = buffers.room_for(room), buffers.room_for(room)
        self.after, self.last = buffers.room_for(room), buffers.room_for(room)
        self.join.size, self.newest = count, buffers.room_for(count)
        self.run()

    def run(self) -> None:
        graph, stack = self.graph, self.stack
        for join in range(graph.result.size):
            self.done.at[join] = graph.parts.at[2 * join]
        for edge in range(graph.node.size):
            self.newest.at[edge] = edge
        self.newest.at[edges.UNSTARTED] = -1
        self.enter(edges.UNSTARTED)
        for edge in range(graph.node.size):
            if self.ready_count.at[edge] > 1:
                self.sort_predictions(edge)
        self.take(edges.EMPTY)
        for index in range(stack.size // 2):
            other = stack.size - 1 - index
            stack.at[index], stack.at[other] = stack.at[other], stack.at[index]
        for word in range(graph.first_production - 1, edges.EMPTY, -1):
            self.enter(word)
            stack.append(word)
        while stack.size:
            self.take(stack.pop())

    def enter(self, edge: int) -> None:
        """Into the chart, where the other part of each of its joins can find it."""
        uses, counts = self.uses, self.ready_count.at
        for index in range(uses.first[edge], uses.first[edge + 1]):
            other = self.graph.parts.at[uses.members[index] ^ 1]
            self.ready.at[uses.first[other] + counts[other]] = uses.members[index] >> 1
            counts[other] += 1
        self.entered.at[self.entered.size] = edge
        self.entered.size += 1

    def sort_predictions(self, edge: int) -> None:
        first, count = self.uses.first[edge], self.ready_count.at[edge]
        joins, ranked = self.graph.result.size, []
        for index in range(first, first + count):
            join = self.ready.at[index]
            ranked.append(
                self.graph.rank(self.graph.result.at[join], edge) * joins + join
            )
        ranked.sort()
        for index in range(count):
            self.ready.at[first + index] = ranked[index] % joins

    def take(self, edge: int) -> None:
        """Makes its joins with what is in the chart, or enters it meanwhile."""
        graph, index = self.graph, 0
        while index < self.ready_count.at[edge]:
            join = self.ready.at[self.uses.first[edge] + index]
            newest = self.newest.at[graph.parts.at[2 * join]]
            if self.done.at[join] != newest:
                self.add_batch(graph.result.at[join], join, newest)
            index += 1
        graph.spend(index)

    def add_batch(self, edge: int, join: int, last: int) -> None:
        batch = self.join.size
        if batch == self.join.capacity:
            for column in self.join, self.next, self.after, self.last:
                column.reserve(batch + 1)
        if self.newest.at[edge] == edge:
            self.enter(edge)
        self.join.at[batch], self.join.size = join, batch + 1
        self.after.at[batch], self.last.at[batch] = self.done.at[join], last
        self.next.at[self.newest.at[edge]] = batch
        self.newest.at[edge], self.done.at[join] = batch, last
        self.stack.append(edge)


class OrderedForest(PackedForest):
    """The trees of one item, perhaps only those with a given rule on top.

    After the nodes of the chart's items come one for each of NLTK's edges, one for the
    first children in each batch, and one for each edge's whole right side.
    """

    def __init__(
        self, chart: FilledChart, item: Item | None = None, rule: int | None = None
    ) -> None:
        PackedForest.__init__(self, chart)
        item = item or chart.root()
        self.agenda: Any = None
        self.top = self.item_node = PackedForest.root(self, item[0], item[1], item[2])
        if rule is not None:
            self.keep_only(self.top, rule)
        self.reorder()

    def reorder(self) -> None:
        grammar, state = self.tables.grammar, self.state.at[self.top]
        nodes = edges.nodes_bottom_up(self, self.top, grammar.most_trees_in_order)
        if nodes is not None and self.rule.size > self.state.size:  # several trees
            nodes.size -= state == grammar.added_start
            graph = EdgeGraph(self, nodes)
            if binder := grammar.binder():
                graph.split_by_bindings(binder)
            self.agenda, self.top = Agenda(graph), self.state.size
            graph.forest = None  # or the two would wait for the garbage collector
            self.make_room(self.top + self.agenda.join.size + graph.node.size)
            for node in range(self.top, self.state.size):
                self.state.at[node], self.first_edge.at[node] = state, -1

    def root(self, state: int, i: int, j: int) -> int:
        return self.top

    def find_edges(self, node: int) -> None:
        agenda, number = self.agenda, node - self.top
        if agenda is None or number < 0:
            PackedForest.find_edges(self, node)
        elif number == 0:
            self.add_tops()
        elif number < agenda.graph.node.size:
            self.add_complete(number)
        elif number < agenda.join.size:
            self.add_batches(agenda.after.at[number], agenda.last.at[number])
        else:
            edge = number - agenda.join.size
            self.add_batches(edge, agenda.newest.at[edge])

    def add_tops(self) -> None:
        """In the order in which they entered the chart."""
        agenda, graph = self.agenda, self.agenda.graph
        root, categories = self.item_node, {}
        if self.state.at[root] == self.tables.grammar.added_start:
            for way in range(self.first_edge.at[root], self.end_edge.at[root]):
                categories[self.children.at[2 * way]] = self.rule.at[way]
        for index in range(agenda.entered.size):
            edge = agenda.entered.at[index]
            node = graph.node.at[edge]
            if graph.first_way.at[edge] == graph.end_way.at[edge]:
                continue
            if node == root:
                self.add_complete(edge)
            elif categories and node in categories:
                self.add_way(categories[node], self.top + edge, -1)

    def add_complete(self, edge: int) -> None:
        agenda, graph = self.agenda, self.agenda.graph
        rule = graph.rule.at[edge]
        if rule == graph.join_rule.at[agenda.join.at[agenda.next.at[edge]]]:
            self.add_batches(edge, agenda.newest.at[edge])
        else:
            self.add_way(rule, self.top + agenda.join.size + edge, -1)

    def add_batches(self, batch: int, last: int) -> None:
        """Those that follow this one in its chain, up to the `last`."""
        agenda, graph = self.agenda, self.agenda.graph
        while batch != last:
            batch = agenda.next.at[batch]
            join = agenda.join.at[batch]
            rule, waiting = graph.join_rule.at[join], graph.parts.at[2 * join]
            if waiting == edges.UNSTARTED:
                self.add_way(rule, self.child_in(batch), -1)
            elif self.tables.is_prefix[self.state.at[graph.node.at[waiting]]]:
                self.add_way(rule, self.top + batch, self.child_in(batch))
            else:
                first = agenda.after.at[batch]
                while first != agenda.last.at[batch]:
                    first = agenda.next.at[first]
                    self.add_way(rule, self.child_in(first), self.child_in(batch))

    def child_in(self, batch: int) -> int:
        """The node of the complete edge that it adds."""
        graph, join = self.agenda.graph, self.agenda.join.at[batch]
        found = graph.parts.at[2 * join + 1]
        is_word = found < graph.first_production
        return graph.child.at[join] if is_word else self.top + found

    def add_way(self, rule: int, left: int, right: int) -> None:
        self.add_edge(rule, 0)
        self.children.at[self.children.size - 2] = left
        self.children.at[self.children.size - 1] = right
