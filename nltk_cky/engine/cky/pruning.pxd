cimport cython
from nltk_cky.engine.cky.row cimport Row
from nltk_cky.native cimport primitives
from nltk_cky.native.buffers cimport FloatList

@cython.final
cdef class Beam:
    cdef Row row  # that is pruned
    cdef FloatList priors  # by state, as logarithms
    cdef double width  # the logarithm of the share; 0 for no pruning
    @cython.locals(is_kept=bint, at=Py_ssize_t)
    cdef void prune(self, int i, int k) noexcept nogil

