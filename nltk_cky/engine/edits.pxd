cimport cython
from nltk_cky.engine.tables cimport Tables
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport IntList

@cython.final
cdef class EditTable:
    cdef Tables tables  # of the grammar
    cdef list word_costs  # by word: the cost of each state that it has, or nearly has
    cdef list lexical  # the states that cover some word of the grammar
    cdef Py_ssize_t posts  # the number of fenceposts
    cdef IntList cost  # by `cell` plus state: the least cost of that item
    cdef IntList cause, split  # likewise: its rule or edit, and its first child's width
    cdef inline Py_ssize_t cell(self, Py_ssize_t i, Py_ssize_t j) noexcept
    cpdef fill(self, budget)
    cdef inline bint offer(self, Py_ssize_t entry, int cost, int cause, int split) noexcept
    @cython.locals(deletion=int, too_costly=int, first=int, last=int)
    cdef int delete_words(self, int i, int j) except -1
    @cython.locals(fell=bint, total=int)
    cdef bint apply_rules(self, int i, int k, int j) noexcept
    cdef void close(self, int i, int j) noexcept
    cpdef tuple entry(self, int state, int i, int j)
