cimport cython
from nltk_cky.engine.cky.row cimport Row
from nltk_cky.native cimport primitives
from nltk_cky.native.buffers cimport FloatList

cdef class Pruner:
    cdef Row row  # that is pruned
    cdef void prune(self, int i, int k) noexcept nogil

cdef class Floor(Pruner):
    cdef double floor  # the least sum that stays as it is
    cdef double replacement  # for the scores below it
    @cython.locals(index=Py_ssize_t)
    cdef void prune(self, int i, int k) noexcept nogil

cdef class Beam(Pruner):
    cdef FloatList priors  # by state, as logarithms
    cdef double width  # the logarithm of the share; 0 for no pruning
    @cython.locals(is_kept=bint, at=Py_ssize_t)
    cdef void prune(self, int i, int k) noexcept nogil
