cimport cython

from nltk_cky.engine cimport tasks
from nltk_cky.engine.beam cimport Beam
from nltk_cky.engine.guard cimport Guard
from nltk_cky.engine.joins cimport Joins
from nltk_cky.engine.row cimport Row

cdef class Fill(tasks.Task):
    cdef Row row
    cdef Joins joins
    cdef Beam beam
    cdef Guard guard
    @cython.locals(i=int, k=int)
    cdef bint run(self) except -1 nogil
