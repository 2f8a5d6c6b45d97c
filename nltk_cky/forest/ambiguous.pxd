cimport cython

from nltk_cky.engine.chart cimport FilledChart
from nltk_cky.forest.sweep cimport Sweep
from nltk_cky.native.buffers cimport IntList

cdef class AmbiguousItems(Sweep):
    cdef IntList constituents, below
    cdef int make_room(self, Py_ssize_t size) except -1
    cdef int finish(self, int number, int i, int j, int first) except -1
    @cython.locals(index=Py_ssize_t, posts=cython.longlong, span=cython.longlong, key=cython.longlong)
    cpdef list find(self, int state, int i, int j)
