cimport cython

from nltk_cky.engine.cky.beam cimport Beam
from nltk_cky.engine.cky.guard cimport Guard
from nltk_cky.engine.cky.joins cimport Joins
from nltk_cky.engine.cky.row cimport Row
from nltk_cky.native.tasks cimport Task

cdef class Fill(Task):
    cdef Row row
    cdef Joins joins
    cdef Beam beam
    cdef Guard guard
    @cython.locals(i=int, k=int)
    cdef bint run(self) except -1 nogil
