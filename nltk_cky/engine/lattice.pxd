cimport cython
from nltk_cky.engine.earley cimport EarleyChart
from nltk_cky.native.budget cimport Budget

cdef class LatticeChart(EarleyChart):
    cdef readonly list expected  # by column: the states that its items wait for
    cdef readonly list earliest  # by column: the least start of its items
    cdef int least_start  # of the items in the column being filled
    cpdef add_column(self, list words, Budget budget)
    cdef int add(self, int state, int i, int j) except -1
    @cython.locals(right=int)
    cpdef list waits(self, int j)
