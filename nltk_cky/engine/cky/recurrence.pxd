cimport cython
from nltk_cky.engine.cky.pruning cimport Pruner
from nltk_cky.engine.cky.guard cimport Guard
from nltk_cky.engine.cky.joins cimport Joins
from nltk_cky.engine.cky.row cimport Row
from nltk_cky.native.tasks cimport Task

cdef class Fill(Task):
    cdef Row row  # the cells [i, j] for one i
    cdef Joins joins  # applies the binary rules
    cdef Pruner pruner  # a beam, a floor, or neither
    cdef Guard guard  # enforces the limits
    @cython.locals(i=int, k=int)
    cdef bint run(self) except -1 nogil
