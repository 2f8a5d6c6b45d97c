cimport cython

from nltk_cky.engine cimport buffers, items, native
from nltk_cky.engine.buffers cimport FloatList, IntList

cdef class Runs(items.Items):
    cdef IntList run_numbers, state, first_end, last_end, offset, row_end, scale
    cdef FloatList scores
    cdef Py_ssize_t run_count
    cdef int reserve(self, Py_ssize_t run_count, Py_ssize_t run_length) except -1
    @cython.locals(size=Py_ssize_t)
    cdef inline int run_of(self, int state, int i) noexcept
    cdef double stored_score(self, int state, int i, int j) noexcept
    cdef inline double score_in_run(self, int run, int j) noexcept
    cdef double seed_score(self, int state, int i) except? -1
    cdef int add_splits(self, int rule, int i, int j, IntList found) except -1
    cpdef double total(self, int state) except? -1
    cpdef list cell(self, int i, int j)
    @cython.locals(entry=tuple)
    cpdef dict best_nonterminals(self, int i)
    cdef Py_ssize_t memory(self) noexcept
