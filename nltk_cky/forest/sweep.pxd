cimport cython

from nltk_cky.engine.chart cimport FilledChart
from nltk_cky.engine.tables cimport Tables
from nltk_cky.native.buffers cimport IntList

cdef class Sweep:
    cdef FilledChart chart
    cdef Tables tables
    cdef object budget
    cdef IntList state_of, found, children, path
    cdef Py_ssize_t work
    cdef int finish(self, int number, int i, int j, int first) except -1
    cpdef int run(self, int state, int i, int j) except -1
    @cython.final
    @cython.locals(at=Py_ssize_t, state=int, start=int, end=int)
    cdef bint descend(self, Py_ssize_t top) except -1
    @cython.final
    cdef int open(self, int number, int state, int i, int j) except -1
    cdef int make_room(self, Py_ssize_t size) except -1
    cdef int spend(self, Py_ssize_t work) except -1
