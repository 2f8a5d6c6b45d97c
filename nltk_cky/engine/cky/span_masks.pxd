cimport cython
from nltk_cky.engine.cky.chart cimport CKYChart
from nltk_cky.engine.tables cimport Tables
from nltk_cky.native cimport buffers, primitives
from nltk_cky.native.buffers cimport BitWords, IntList

@cython.final
cdef class SpanMasks:
    cdef CKYChart chart  # that is finished
    cdef Tables tables  # the chart's
    cdef BitWords ends  # by a state's slot plus i: bit j is set if it covers [i, j]
    cdef BitWords starts  # by a state's slot plus j: bit i is set if it covers [i, j]
    cdef int nothing  # a slot in `starts`, after those of the states
    cdef IntList first_rule  # by state: where its own begin in the next three
    cdef IntList rule, left_slot, right_slot  # the rules that might apply, and their children
    cdef int list_rules(self, int state) except -1
    @cython.locals(ends=cython.ulonglong)
    cdef void mark(self, int run, int i) noexcept
    cdef int add_derivations(self, int state, int i, int j, IntList found, IntList children) except -1
    cdef inline int add_splits(self, int index, unsigned long long splits, int i, int j, IntList found, IntList children) except -1
