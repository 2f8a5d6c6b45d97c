cimport cython
from nltk_cky.engine.cky.backward_joins cimport BackwardJoins
from nltk_cky.engine.cky.chart cimport CKYChart
from nltk_cky.engine.semirings cimport Semiring
from nltk_cky.engine.tables cimport Tables
from nltk_cky.engine.weights cimport Weights
from nltk_cky.native cimport buffers
from nltk_cky.native.budget cimport Budget
from nltk_cky.native.buffers cimport FloatList, IntList

@cython.final
cdef class Outside:
    cdef CKYChart chart  # of inside scores
    cdef Tables tables  # the chart's
    cdef Weights weights  # the chart's
    cdef Semiring semiring  # the chart's
    cdef double zero  # the semiring's
    cdef Budget budget  # for this pass
    cdef bint with_rules  # whether to find `rule_counts` and `empty_uses`
    cdef FloatList scores  # the outside scores, laid out like the chart's
    cdef FloatList on_cycle  # by state: its outside score while its cycle is undone
    cdef BackwardJoins joins  # undoes the binary rules
    cdef readonly FloatList rule_counts  # by rule: its expected count
    cdef readonly dict empty_uses  # by state and fencepost: the same, as an empty sibling
    @cython.locals(i=int)
    cpdef fill(self)
    @cython.locals(first=Py_ssize_t, last=Py_ssize_t, begin=Py_ssize_t, index=Py_ssize_t)
    cdef void clear_absent(self, int i) noexcept
    @cython.locals(parents_first=IntList, k=int, reach=int)
    cdef undo_row(self, int i)
    cdef inline int run_of(self, int state, Py_ssize_t i) noexcept
    cdef inline int place(self, int state, int i, int j) noexcept
    @cython.locals(cycle=int)
    cdef int undo_unit_rules(self, IntList states, int i, int k) except -1
    cdef inline void undo_links(self, int child, int i, int k) noexcept
    cdef inline double through_link(self, int link, int parent) noexcept
    cdef void undo_cycle(self, int first, int i, int k) noexcept
    cdef int count_links(self, int child, int i, int k) except -1
    cpdef double uses(self, int state, int i, int j) except? -1
    cpdef double word_uses(self, int state, int i) except? -1
    cpdef dict constituents(self)
    cdef int add_constituents(self, int run, int i, dict found) except -1
    cdef inline double expectation(self, double inside, double outside) noexcept
