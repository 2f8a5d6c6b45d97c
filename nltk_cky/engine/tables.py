"""A `BinaryGrammar` laid out in flat arrays for the compiled loops."""

from collections.abc import Iterable, Sequence
from operator import attrgetter

from nltk_cky.engine.binarize import BinaryGrammar
from nltk_cky.native import buffers
from nltk_cky.native.buffers import FloatList, IntList
from nltk_cky.native.primitives import Ints


class Index:
    """Positions in `keys`, by key: `members[first[key] : first[key + 1]]`.

    Negative keys are left out.
    """

    def __init__(self, keys: Sequence[int] | IntList, key_count: int) -> None:
        self.sort(keys if isinstance(keys, IntList) else IntList(keys), key_count)

    def sort(self, keys: IntList, key_count: int) -> None:
        self.first_list = buffers.zeros(key_count + 2)
        self.member_list = buffers.zeros(keys.size)
        self.first = self.first_list.at
        self.members = self.member_list.at
        for position in range(keys.size):
            key = keys.at[position]
            if key >= key_count:
                raise IndexError(f"There is no key {key}.")
            if key >= 0:
                self.first[key + 2] += 1
        for key in range(key_count):
            self.first[key + 2] += self.first[key + 1]
        for position in range(keys.size):
            key = keys.at[position]
            if key >= 0:
                self.members[self.first[key + 1]] = position
                self.first[key + 1] += 1
        self.size = self.first[key_count]

    def arrange(self, values: IntList) -> IntList:
        arranged = buffers.zeros(self.size)
        for position in range(self.size):
            arranged.at[position] = values.at[self.members[position]]
        return arranged


class Relation:
    """Pairs of states, as they are collected."""

    def __init__(self) -> None:
        self.sources = IntList()
        self.targets = IntList()

    def add(self, source: int, target: int) -> None:
        self.sources.append(source)
        self.targets.append(target)

    def index(self, size: int) -> Index:
        """Its members are the targets of each source, each once."""
        index = Index(self.sources, size)
        seen_with = buffers.zeros(size)  # by target: its last source, plus one
        kept = begin = 0
        for source in range(size):
            end = index.first[source + 1]
            for position in range(begin, end):
                target = self.targets.at[index.members[position]]
                if seen_with.at[target] != source + 1:
                    seen_with.at[target] = source + 1
                    index.members[kept] = target
                    kept += 1
            begin, index.first[source + 1] = end, kept
        index.size = kept
        return index


class Tables:
    """Nothing here changes once built, so threads can share it. -1 means none."""

    def __init__(self, grammar: BinaryGrammar) -> None:
        self.grammar = grammar
        self.size = grammar.size
        self.start = grammar.start
        self.arrays: list[IntList] = []
        self._lay_out_states(grammar)
        self._lay_out_rules(grammar)
        self._lay_out_links(grammar)
        self._lay_out_corners()

    def keep(self, values: IntList) -> Ints:
        self.arrays.append(values)
        return values.at

    def flags(self, states: Iterable[int]) -> Ints:
        flags = self.keep(buffers.zeros(self.size))
        for state in states:
            flags[state] = 1
        return flags

    def _lay_out_states(self, grammar: BinaryGrammar) -> None:
        self.is_nonterminal = self.flags(grammar.nonterminal_states)
        self.is_shown = self.flags(grammar.shown_states)
        self.is_prefix = self.flags(grammar.prefix_states)
        self.is_nullable = self.flags(grammar.nullable)
        self.cycle_start = self.keep(IntList([-1] * self.size))
        self.cycle_end = self.keep(IntList([-1] * self.size))
        for cycle in grammar.cycles:
            for state in cycle:
                self.cycle_start[state] = cycle.start
                self.cycle_end[state] = cycle.stop

    def _lay_out_rules(self, grammar: BinaryGrammar) -> None:
        self.parents, self.child_counts = IntList(), IntList()
        self.probability = FloatList()
        lefts, rights, binary_lefts = IntList(), IntList(), IntList()
        for rule in grammar.rules:
            children = rule.children
            self.parents.append(rule.parent)
            self.child_counts.append(len(children))
            self.probability.append(rule.probability)
            lefts.append(children[0] if children else -1)
            rights.append(children[1] if len(children) == 2 else -1)
            binary_lefts.append(children[0] if len(children) == 2 else -1)
        self.parent = self.parents.at
        self.production_number = self.keep(IntList(grammar.production_numbers()))
        self.words_before = self.keep(buffers.zeros(self.parents.size))
        for number, count in grammar.words_before.items():
            self.words_before[number] = count
        self.left = self.keep(lefts)
        self.right = self.keep(rights)
        self.by_parent = Index(self.parents, self.size)
        self.by_right = Index(rights, self.size)
        self.by_left = Index(binary_lefts, self.size)
        # Copies in the order of the two indexes, for the loops that scan them.
        self.parent_by_right = self.keep(self.by_right.arrange(self.parents))
        self.left_by_right = self.keep(self.by_right.arrange(lefts))
        self.right_by_left = self.keep(self.by_left.arrange(rights))
        self.parent_by_left = self.keep(self.by_left.arrange(self.parents))
        self.left_by_parent = self.keep(self.by_parent.arrange(lefts))
        self.right_by_parent = self.keep(self.by_parent.arrange(rights))
        positions = buffers.zeros(self.parents.size)
        for position in range(self.by_right.size):
            positions.at[self.by_right.members[position]] = position
        self.right_position_by_left = self.keep(self.by_left.arrange(positions))

    def _lay_out_links(self, grammar: BinaryGrammar) -> None:
        """They are numbered in the order of their children."""
        links = self.links = sorted(grammar.links, key=attrgetter("child"))
        children = [link.child for link in links]
        siblings = [-1 if link.sibling is None else link.sibling for link in links]
        self.link_child = self.keep(IntList(children))
        self.link_parent = self.keep(IntList([link.parent for link in links]))
        self.link_rule = self.keep(IntList([link.rule for link in links]))
        self.link_sibling = self.keep(IntList(siblings))
        self.first_link = self.keep(Index(children, self.size).first_list)
        self.linked_count = max(children, default=-1) + 1

    def _lay_out_corners(self) -> None:
        first_child, next_sibling, ended_parent = Relation(), Relation(), Relation()
        for link in range(len(self.links)):
            first_child.add(self.link_parent[link], self.link_child[link])
            ended_parent.add(self.link_child[link], self.link_parent[link])
        for rule in range(self.parents.size):
            if self.right[rule] >= 0:
                first_child.add(self.parent[rule], self.left[rule])
                next_sibling.add(self.left[rule], self.right[rule])
                ended_parent.add(self.right[rule], self.parent[rule])
        self.left_corners = first_child.index(self.size)
        self.right_siblings = next_sibling.index(self.size)
        self.right_corner_of = ended_parent.index(self.size)

    def within_cycle(self, state: int, other: int) -> bool:
        return self.cycle_start[state] <= other < self.cycle_end[state]

    def loops(self, rule: int) -> bool:
        """Whether it is a unit rule inside a cycle. `~state`, for a word, is not."""
        is_unit = rule >= 0 and self.right[rule] < 0 <= self.left[rule]
        return is_unit and self.within_cycle(self.parent[rule], self.left[rule])
