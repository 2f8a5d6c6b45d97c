cimport cython

from nltk_cky.engine cimport corners
from nltk_cky.engine.chart cimport FilledChart
from nltk_cky.engine.tables cimport Index, Tables
from nltk_cky.engine.weights cimport Weights
from nltk_cky.native.buffers cimport IntList
from nltk_cky.native.lists cimport LinkedLists

cdef class EarleyChart(FilledChart):
    cdef Index left_corners
    cdef bytes usable
    cdef readonly list predicted
    cdef LinkedLists starts, ends, waiting, skipped
    cdef dict numbers, tops, predictions
    cdef IntList agenda
    cdef Py_ssize_t work
    @cython.final
    cdef inline long long key(self, int state, long long post) noexcept
    @cython.final
    cdef inline long long item_key(self, int state, long long i, long long j) noexcept
    cdef bytes predict(self, frozenset expected)
    @cython.locals(state=int, i=int, j=int)
    cpdef feed(self, dict seeds, budget)
    @cython.locals(key=object)
    cdef bint enter(self, int state, int i, int j) except -1
    cdef int add(self, int state, int i, int j) except -1
    @cython.locals(predicted=bytes)
    cdef int complete(self, int state, int i, int j) except -1
    @cython.locals(predicted=bytes, waits=bint)
    cdef int start_waiting(self, int left, int i, int j, set expected) except -1
    @cython.locals(predicted=bytes, count=int, i=int, state=int)
    cdef long long successor(self, long long key) except -2
    cdef long long top_of(self, long long key) except -1
    cdef bint skip_chain(self, long long key, int j) except -1
    cdef int enter_skipped(self, int i, int j) except -1
    cpdef dict column(self, int j)
    cdef double stored_score(self, int state, int i, int j) except? -1
    cdef int number_of(self, int state, int i, int j) except -1
    @cython.locals(k=int, side=LinkedLists)
    cdef int add_splits(self, int rule, int i, int j, IntList found) except -1
