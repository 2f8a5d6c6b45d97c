cimport cython

from nltk_cky.engine cimport buffers, items
from nltk_cky.engine.buffers cimport IntList
from nltk_cky.engine.tables cimport Index

cdef class Columns(items.Items):
    cdef Index left_corners
    cdef bytes usable
    cdef readonly list starts, predicted
    cdef list waiting
    cdef dict predictions
    cdef IntList agenda
    cdef Py_ssize_t stored, work
    cdef bytes predict(self, frozenset expected)
    @cython.locals(state=int, i=int)
    cpdef feed(self, dict seeds, budget)
    @cython.locals(known=set)
    cdef int add(self, dict starts, int state, int i) except -1
    @cython.locals(waiters=list, predicted=bytes)
    cdef int complete(self, dict starts, int state, int i) except -1
    @cython.locals(predicted=bytes)
    cdef int start_waiting(self, dict waiting, int left, int i) except -1
    cdef double stored_score(self, int state, int i, int j) noexcept
    @cython.locals(k=int)
    cdef int add_splits(self, int rule, int i, int j, IntList found) except -1
