cimport cython
from nltk_cky.engine.tables cimport Tables
from nltk_cky.native.buffers cimport IntList

cdef int REPEATED, _UNKNOWN

@cython.final
cdef class Contexts:
    cdef Tables tables  # of the grammar
    cdef dict numbers  # by state and the labels above it: its context
    cdef list listed  # by context: its state and those labels
    cdef IntList row  # by context: where state 0 would stand in `lower`
    cdef IntList lower  # by row plus a state of the same cycle: what `below` gives
    cdef double memory  # in bytes, roughly
    cdef int outermost(self, int state) except -1
    @cython.locals(state=int, above=frozenset, found=int)
    cdef int below(self, int context, int child) except -2
    cdef int number(self, int state, frozenset above) except -1
