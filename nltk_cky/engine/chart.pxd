cimport cython
from nltk_cky.engine.tables cimport Tables
from nltk_cky.engine.weights cimport Weights
from nltk_cky.native.buffers cimport IntList

cdef class FilledChart:
    cdef readonly object prepared, sentence  # what was parsed
    cdef public object limits  # for the fill, and for each question to the chart
    cdef readonly Tables tables  # of the grammar
    cdef readonly Weights weights  # of the grammar, in the semiring of the chart's scores
    cdef readonly list seeds  # by word: the states that cover it, with their probabilities
    cdef readonly int length  # in words
    cdef double stored_score(self, int state, int i, int j) except? -1
    cdef int add_splits(self, int rule, int i, int j, IntList found) except -1
    cdef double score(self, int state, int i, int j) except? -1
    cdef bint has(self, int state, int i, int j) except -1
    cpdef require_item(self, int state, int i, int j)
    cpdef bint contains(self, int state, int i, int j) except -1
    cdef double seed_score(self, int state, int i) except? -1
    cdef int number_of(self, int state, int i, int j) except -1
    cdef int add_by_rules(self, int state, int i, int j, IntList found) except -1
    @cython.locals(ends_at_j=bint)
    cdef int add_ways(self, int rule, int i, int j, IntList found) except -1
    cdef int add_derivations(self, int state, int i, int j, IntList found) except -1
    cdef double derivation_score(self, int rule, int i, int k, int j) except? -1
