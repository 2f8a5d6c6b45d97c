cimport cython

from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport FloatList, IntList

@cython.final
cdef class Index:
    cdef IntList first_list, member_list
    cdef int* first
    cdef int* members
    cdef int size
    cdef list arrange(self, list values)

@cython.final
cdef class Tables:
    cdef readonly object grammar
    cdef readonly int size, start, linked_count
    cdef list arrays
    cdef int* is_nonterminal
    cdef int* is_shown
    cdef int* is_prefix
    cdef int* is_nullable
    cdef int* cycle_start
    cdef int* cycle_end
    cdef int* parent
    cdef int* left
    cdef int* right
    cdef int* rhs_length
    cdef int* parent_by_right
    cdef int* left_by_right
    cdef int* right_by_left
    cdef int* parent_by_left
    cdef int* left_by_parent
    cdef int* right_by_parent
    cdef int* right_position_by_left
    cdef int* link_sibling
    cdef int* link_parent
    cdef int* link_rule
    cdef FloatList probability
    cdef Index by_parent, by_left, by_right, links_by_child
    cdef readonly Index left_corners
    cdef Index right_siblings, right_corner_of
    @cython.locals(stored=IntList)
    cdef int* keep(self, values) except? NULL
    cdef int* flags(self, states) except? NULL
    cdef bint within_cycle(self, int state, int other) noexcept

@cython.locals(index=Index)
cpdef Index relation(pairs, int size)
