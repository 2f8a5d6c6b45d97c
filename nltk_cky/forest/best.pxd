cimport cython

from nltk_cky.engine.cky.chart cimport CKYChart
from nltk_cky.engine.tables cimport Tables
from nltk_cky.engine.weights cimport Weights
from nltk_cky.native cimport primitives
from nltk_cky.native.buffers cimport IntList
from nltk_cky.native.tasks cimport Task

cdef int _NONE

cdef class BestWalk(Task):
    cdef CKYChart chart
    cdef Tables tables
    cdef Weights weights
    cdef IntList rules, pending
    cdef double least
    cdef int split
    @cython.locals(looped=int, i=int, j=int, state=int)
    cdef bint run(self) except -1 nogil
    @cython.final
    cdef int wait(self, int state, int i, int j) except -1 nogil
    @cython.final
    cdef inline double score(self, int state, int i, int j) noexcept nogil
    @cython.final
    cdef inline bint loops(self, int state, int rule) noexcept nogil
    @cython.final
    @cython.locals(on_cycle=int, seed=int)
    cdef int choose(self, int state, int i, int j) noexcept nogil
    @cython.final
    @cython.locals(k=int)
    cdef inline bint is_best(self, int rule, int left, int j) noexcept nogil

@cython.locals(walk=BestWalk, is_found=bint)
cpdef best_derivation(CKYChart chart)
