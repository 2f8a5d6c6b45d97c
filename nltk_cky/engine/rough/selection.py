"""The joins that one sentence can use: about a fifth of a treebank grammar's."""

from nltk_cky.engine.rough.grammar import RoughGrammar
from nltk_cky.engine.tables import Index
from nltk_cky.native import buffers, primitives
from nltk_cky.native.buffers import BitWords


class Selection:
    """Finds where each state might start and end, and then which joins are needed.

    It ignores which start goes with which end. So it is quick, and keeps too much.
    """

    def __init__(self, grammar: RoughGrammar) -> None:
        self.grammar = grammar
        size = self.grammar.size
        self.starts = BitWords(size)
        self.ends = BitWords(size)
        self.starts.at[self.grammar.empty] = primitives.bits_between(0, 63)
        self.waiting = BitWords(size // 64 + 1)
        self.meeting = buffers.room_for(2 * self.grammar.parent.size)
        self.states = buffers.room_for(size)
        self.is_selected = buffers.zeros(size)
        self.joins = BitWords(self.grammar.parent.size // 64 + 1)

    def add_seed(self, state: int, i: int) -> None:
        self.extend(state, primitives.bit(i), primitives.bit(i + 1))

    def extend(self, state: int, starts: int, ends: int) -> None:
        """Notes more places, without a branch: it could not be predicted."""
        all_starts, all_ends = self.starts.at, self.ends.at
        waiting = self.waiting.at
        news = (starts & ~all_starts[state]) | (ends & ~all_ends[state])
        all_starts[state] |= starts
        all_ends[state] |= ends
        waiting[state >> 6] |= primitives.bit(state & 63) * (news != 0)

    def go_up(self) -> None:
        """From the seeds to every state that they might build."""
        waiting, is_settled = self.waiting.at, False
        while not is_settled:
            is_settled = True
            for index in range(self.waiting.size):
                children = waiting[index]
                while children:
                    is_settled = False
                    bit = primitives.lowest_bit(children)
                    children &= children - 1
                    waiting[index] &= ~primitives.bit(bit)
                    self.extend_parents_of(64 * index + bit)

    def extend_parents_of(self, child: int) -> None:
        self.meeting.size = 0
        self.add_meeting(self.grammar.by_left, child)
        self.add_meeting(self.grammar.by_right, child)
        for position in range(self.meeting.size):
            self.extend_parent(self.meeting.at[position])

    def add_meeting(self, joins: Index, state: int) -> None:
        """Lists those of a state's joins whose children might meet."""
        lefts, rights = self.grammar.left.at, self.grammar.right.at
        starts, ends = self.starts.at, self.ends.at
        meeting, count = self.meeting.at, self.meeting.size
        for position in range(joins.first[state], joins.first[state + 1]):
            join = meeting[count] = joins.members[position]
            count += ends[lefts[join]] & starts[rights[join]] != 0
        self.meeting.size = count

    def extend_parent(self, join: int) -> None:
        left, right = self.grammar.left.at[join], self.grammar.right.at[join]
        last = left if right == self.grammar.empty else right
        parent = self.grammar.parent.at[join]
        self.extend(parent, self.starts.at[left], self.ends.at[last])

    def go_down(self) -> None:
        """From the start symbol, through the joins whose children might meet."""
        self.is_selected.at[self.grammar.empty] = True
        self.select(self.grammar.tables.start)
        joins, done = self.joins.at, 0
        while done < self.states.size:
            self.meeting.size = 0
            self.add_meeting(self.grammar.by_parent, self.states.at[done])
            for position in range(self.meeting.size):
                join = self.meeting.at[position]
                joins[join >> 6] |= primitives.bit(join & 63)
                self.select(self.grammar.left.at[join])
                self.select(self.grammar.right.at[join])
            done += 1

    def select(self, state: int) -> None:
        self.states.at[self.states.size] = state
        self.states.size += 1 - self.is_selected.at[state]
        self.is_selected.at[state] = True
