cimport cython

from nltk_cky.engine cimport semirings
from nltk_cky.engine.semirings cimport Semiring
from nltk_cky.engine.tables cimport Index, Tables
from nltk_cky.native cimport primitives
from nltk_cky.native.buffers cimport FloatList, IntList

@cython.final
cdef class Weights:
    cdef Tables tables
    cdef readonly Semiring semiring
    cdef readonly bint in_range
    cdef readonly double zero
    cdef readonly dict empty_logs
    cdef FloatList rule, rule_by_left, link, empty, step
    cdef IntList step_source, step_target
    cdef Index steps_by_cycle
    cdef weigh_rules(self, budget)
    cdef arrange_by_left(self)
    cdef weigh_empty_spans(self, budget)
    cdef unroll_cycles(self, budget)
    @cython.locals(child=int)
    cdef list links_within(self, cycle)
    cdef leave_log_space(self, FloatList weights)
