"""A `BinaryGrammar` laid out in flat arrays for the compiled loops."""

from collections.abc import Iterable, Sequence

from nltk_cky.engine.binarize import BinaryGrammar
from nltk_cky.native import buffers
from nltk_cky.native.buffers import FloatList, IntList
from nltk_cky.native.primitives import Ints


class Index:
    """Positions in `keys`, by key: `members[first[key] : first[key + 1]]`.

    Negative keys are left out.
    """

    def __init__(self, keys: Sequence[int], key_count: int) -> None:
        self.first_list = buffers.zeros(key_count + 2)
        self.member_list = buffers.zeros(len(keys))
        self.first = self.first_list.at
        self.members = self.member_list.at
        for key in keys:
            if key >= key_count:
                raise IndexError(f"There is no key {key}.")
            if key >= 0:
                self.first[key + 2] += 1
        for key in range(key_count):
            self.first[key + 2] += self.first[key + 1]
        for position in range(len(keys)):
            key = keys[position]
            if key >= 0:
                self.members[self.first[key + 1]] = position
                self.first[key + 1] += 1
        self.size = self.first[key_count]

    def arrange(self, values: list[int]) -> list[int]:
        return [values[self.members[position]] for position in range(self.size)]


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
        self._lay_out_corners(grammar)

    def keep(self, values: Sequence[int]) -> Ints:
        stored = IntList(values)
        self.arrays.append(stored)
        return stored.at

    def flags(self, states: Iterable[int]) -> Ints:
        flags = self.keep([0] * self.size)
        for state in states:
            flags[state] = 1
        return flags

    def _lay_out_states(self, grammar: BinaryGrammar) -> None:
        self.is_nonterminal = self.flags(grammar.nonterminal_states)
        self.is_shown = self.flags(grammar.shown_states)
        self.is_prefix = self.flags(grammar.prefix_states)
        self.is_nullable = self.flags(grammar.nullable)
        self.cycle_start = self.keep([-1] * self.size)
        self.cycle_end = self.keep([-1] * self.size)
        for cycle in grammar.cycles:
            for state in cycle:
                self.cycle_start[state] = cycle.start
                self.cycle_end[state] = cycle.stop

    def _lay_out_rules(self, grammar: BinaryGrammar) -> None:
        rules = grammar.rules
        parents = [rule.parent for rule in rules]
        lefts = [rule.children[0] if rule.children else -1 for rule in rules]
        rights = [rule.children[1] if rule.children[1:] else -1 for rule in rules]
        self.left = self.keep(lefts)
        self.right = self.keep(rights)
        self.parents = IntList(parents)
        self.parent = self.parents.at
        self.child_counts = IntList([len(rule.children) for rule in rules])
        self.probability = FloatList([rule.probability for rule in rules])
        self.by_parent = Index(parents, self.size)
        self.by_right = Index(rights, self.size)
        binary_lefts = [rule.children[0] if rule.children[1:] else -1 for rule in rules]
        self.by_left = Index(binary_lefts, self.size)
        # Copies in the order of the two indexes, for the loops that scan them.
        self.parent_by_right = self.keep(self.by_right.arrange(parents))
        self.left_by_right = self.keep(self.by_right.arrange(lefts))
        self.right_by_left = self.keep(self.by_left.arrange(rights))
        self.parent_by_left = self.keep(self.by_left.arrange(parents))
        self.left_by_parent = self.keep(self.by_parent.arrange(lefts))
        self.right_by_parent = self.keep(self.by_parent.arrange(rights))
        positions = [0] * len(rules)
        for position in range(self.by_right.size):
            positions[self.by_right.members[position]] = position
        self.right_position_by_left = self.keep(self.by_left.arrange(positions))

    def _lay_out_links(self, grammar: BinaryGrammar) -> None:
        links = grammar.links
        self.link_parent = self.keep([link.parent for link in links])
        self.link_rule = self.keep([link.rule for link in links])
        siblings = [-1 if link.sibling is None else link.sibling for link in links]
        self.link_sibling = self.keep(siblings)
        self.links_by_child = Index([link.child for link in links], self.size)
        self.linked_count = max([link.child + 1 for link in links], default=0)

    def _lay_out_corners(self, grammar: BinaryGrammar) -> None:
        binary = [(rule[0], *rule[1]) for rule in grammar.rules if len(rule[1]) == 2]
        links = [(link.parent, link.child) for link in grammar.links]
        self.left_corners = relation(links + [rule[:2] for rule in binary], self.size)
        self.right_siblings = relation([rule[1:] for rule in binary], self.size)
        last_children = [(child, parent) for parent, child in links]
        last_children += [(right, parent) for parent, _, right in binary]
        self.right_corner_of = relation(last_children, self.size)

    def within_cycle(self, state: int, other: int) -> bool:
        return self.cycle_start[state] <= other < self.cycle_end[state]

    def loops(self, rule: int) -> bool:
        """Whether it is a unit rule inside a cycle. `~state`, for a word, is not."""
        is_unit = rule >= 0 and self.right[rule] < 0 <= self.left[rule]
        return is_unit and self.within_cycle(self.parent[rule], self.left[rule])


def relation(pairs: Sequence[tuple[int, ...]], size: int) -> Index:
    """An index whose members are the second of each distinct pair."""
    pairs = list(dict.fromkeys(pairs))
    index = Index([pair[0] for pair in pairs], size)
    for position in range(len(pairs)):
        index.members[position] = pairs[index.members[position]][1]
    return index
