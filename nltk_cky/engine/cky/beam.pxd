cimport cython

from nltk_cky.engine cimport semirings
from nltk_cky.engine.cky.row cimport Row
from nltk_cky.engine.tables cimport Tables
from nltk_cky.native cimport primitives
from nltk_cky.native.buffers cimport FloatList

@cython.final
cdef class Beam:
    cdef Row row
    cdef FloatList priors
    cdef double width
    @cython.locals(is_kept=bint, at=Py_ssize_t)
    cdef void prune(self, int i, int k) noexcept nogil

@cython.locals(counts=FloatList, deeper=FloatList)
cpdef FloatList priors(Tables tables)
