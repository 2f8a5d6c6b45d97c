cimport cython

from nltk_cky.engine cimport buffers, native
from nltk_cky.engine cimport tables as layout
from nltk_cky.engine.buffers cimport FloatList, IntList
from nltk_cky.engine.tables cimport Index, Tables

@cython.final
cdef class Weights:
    cdef readonly bint weighted, best, linear, in_range
    cdef readonly double zero
    cdef readonly dict empty_logs
    cdef FloatList rule, link, empty, step
    cdef IntList step_source, step_target
    cdef Index steps_by_cycle
    cdef weigh_rules(self, Tables tables)
    cdef unroll_cycles(self, Tables tables, plus)
    cdef leave_log_space(self, FloatList weights)
    cdef double log_of(self, double probability) except? -1
    cdef double weigh(self, double probability) except? -1
    cdef double times(self, double first, double second) noexcept
    cdef double plus(self, double first, double second) noexcept

@cython.locals(counts=FloatList, deeper=FloatList)
cpdef FloatList priors(Tables tables)
