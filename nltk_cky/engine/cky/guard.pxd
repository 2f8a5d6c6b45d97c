cimport cython

from nltk_cky.engine.cky.chart cimport CKYChart
from nltk_cky.engine.cky.joins cimport Joins
from nltk_cky.engine.cky.row cimport Row

@cython.final
cdef class Guard:
    cdef Joins joins
    cdef Row row
    cdef CKYChart chart
    cdef object budget
    cdef bint exact
    cdef Py_ssize_t checks, interval
    cdef int watch(self) except -1 nogil
    cdef int check(self) except -1 with gil
