cimport cython
from nltk_cky.engine.chart cimport FilledChart
from nltk_cky.forest.sweep cimport Sweep
from nltk_cky.native.buffers cimport IntList

cdef int _UNAMBIGUOUS, _AMBIGUOUS

cdef class AmbiguousItems(Sweep):
    cdef IntList constituents  # number, i and j, for each item of a nonterminal
    cdef IntList below  # by number: the prefix under its only derivation, or a verdict
    cdef int make_room(self, Py_ssize_t size) except -1
    cdef int finish(self, int number, int i, int j, int first) except -1
    @cython.locals(index=Py_ssize_t, posts=cython.longlong, span=cython.longlong)
    cpdef list find(self)
