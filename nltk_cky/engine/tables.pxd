cimport cython
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport FloatList, IntList

@cython.final
cdef class Index:
    cdef IntList first_list, member_list  # own the two arrays below
    cdef int* first  # by key: its first position in `members`
    cdef int* members  # in the order of their keys
    cdef int size  # the number of members
    @cython.locals(key=int)
    cdef sort(self, IntList keys, int key_count)
    cdef IntList arrange(self, IntList values)

@cython.final
cdef class Relation:
    cdef IntList sources, targets  # by pair
    cpdef int add(self, int source, int target) except -1
    @cython.locals(index=Index, kept=int, begin=int, end=int)
    cpdef Index index(self, int size)

@cython.final
cdef class Tables:
    cdef readonly object grammar  # the `BinaryGrammar` that is laid out here
    cdef readonly int size, start  # the number of states, and the start state
    cdef readonly int linked_count  # only states below this are the child of a link
    cdef list arrays  # own the memory of the pointers below
    cdef int* is_nonterminal  # by state
    cdef int* is_shown  # by state: a nonterminal, and no helper
    cdef int* is_prefix  # by state
    cdef int* is_nullable  # by state: whether it can cover no word
    cdef int* cycle_start  # by state: the first state of its cycle of links
    cdef int* cycle_end  # by state: one past the last
    cdef readonly IntList parents, child_counts  # by rule
    cdef readonly FloatList probability  # by rule
    cdef int* parent  # by rule: the elements of `parents`
    cdef int* production_number  # by rule: see `BinaryGrammar.production_numbers`
    cdef int* words_before  # by rule: as in `BinaryGrammar`
    cdef int* left  # by rule: its first child
    cdef int* right  # by rule: its second child
    cdef Index by_parent  # all rules
    cdef Index by_left, by_right  # the binary rules, by either child
    cdef int* left_by_parent  # by position in `by_parent`
    cdef int* right_by_parent  # by position in `by_parent`
    cdef int* parent_by_left  # by position in `by_left`
    cdef int* right_by_left  # by position in `by_left`
    cdef int* right_position_by_left  # by position in `by_left`: that in `by_right`
    cdef int* parent_by_right  # by position in `by_right`
    cdef int* left_by_right  # by position in `by_right`
    cdef list links  # the grammar's, by link
    cdef int* first_link  # by state: where the links whose child it is begin
    cdef int* link_child  # by link
    cdef int* link_parent  # by link
    cdef int* link_rule  # by link
    cdef int* link_sibling  # by link: the child that is empty
    cdef readonly Index left_corners  # by state: those that can be its first child
    cdef Index right_corner_of  # by state: those that it can be the last child of
    cdef Index right_siblings  # by state: those that follow it in a binary rule
    cdef int* keep(self, IntList values) except? NULL
    cdef int* flags(self, states) except? NULL
    cdef bint within_cycle(self, int state, int other) noexcept nogil
    @cython.locals(is_unit=bint)
    cdef bint loops(self, int rule) noexcept nogil
