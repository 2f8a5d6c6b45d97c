cimport cython
from nltk_cky.engine cimport semirings
from nltk_cky.engine.cky.chart cimport CKYChart
from nltk_cky.engine.tables cimport Tables
from nltk_cky.engine.weights cimport Weights
from nltk_cky.native.buffers cimport IntList
from nltk_cky.native.tasks cimport Task

cdef int _NONE

cdef class BestWalk(Task):
    cdef CKYChart chart  # of best scores
    cdef Tables tables  # the chart's
    cdef Weights weights  # the chart's
    cdef IntList rules  # those chosen so far, in preorder
    cdef IntList pending  # state, i and j, for each item that is still to be visited
    cdef double least  # the score of the item at hand, less what rounding can lose
    cdef int split  # where the first child of the chosen rule ends
    @cython.locals(looped=int, i=int, j=int, state=int)
    cdef bint run(self) except -1 nogil
    @cython.final
    cdef int wait(self, int state, int i, int j) except -1 nogil
    @cython.final
    cdef inline double score(self, int state, int i, int j) noexcept nogil
    @cython.final
    @cython.locals(on_cycle=int)
    cdef int choose(self, int state, int i, int j) noexcept nogil
    @cython.final
    @cython.locals(k=int)
    cdef inline bint is_best(self, int rule, int left, int j) noexcept nogil

@cython.locals(walk=BestWalk)
cpdef walk_best(CKYChart chart, int state, int i, int j)
