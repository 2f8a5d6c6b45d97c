cimport cython
from cpython.array cimport array as c_array

from nltk_cky.engine cimport buffers, native
from nltk_cky.engine.buffers cimport FloatList, IntList
from nltk_cky.engine.joins cimport Joins, ListedJoins
from nltk_cky.engine.runs cimport Runs
from nltk_cky.engine.tables cimport Tables
from nltk_cky.engine.weights cimport Weights

@cython.final
cdef class Filler:
    cdef Runs chart
    cdef Tables tables
    cdef Weights weights
    cdef list corners, sizes
    cdef Joins joins
    cdef ListedJoins listed
    cdef const unsigned char* may_begin
    cdef object budget
    cdef double zero, beam
    cdef FloatList row, cell, priors
    cdef IntList place, states, in_cell, selected
    cdef c_array bit_store
    cdef unsigned long long* linked
    cdef Py_ssize_t stride, word_count, work, reach
    cpdef bint fill(self) except -1
    @cython.locals(state=int, probability=double)
    cdef int begin_row(self, int i) except -1
    @cython.locals(kept=Py_ssize_t, join=Py_ssize_t, run=Py_ssize_t)
    cdef int apply_binary_rules(self, Py_ssize_t k) except -1
    cdef inline void read_cell(self, Py_ssize_t k) noexcept
    @cython.locals(count=Py_ssize_t, left_count=Py_ssize_t)
    cdef Py_ssize_t find_joins(self, Py_ssize_t k) except -1
    @cython.locals(count=Py_ssize_t, join=Py_ssize_t)
    cdef Py_ssize_t select_joins(self, ListedJoins listed, Py_ssize_t k) except -1
    cdef int apply_unit_rules(self, int k) except -1
    cdef void prune(self, int k) noexcept
    cdef int close_cycle(self, int first_state, int k) noexcept
    cdef inline void add_run(self, double* row, Py_ssize_t to, double factor, double* scores, Py_ssize_t at, Py_ssize_t j, Py_ssize_t last) noexcept
    cdef inline void max_plus_four(self, double* row, Py_ssize_t to, double factor, double* scores, Py_ssize_t at) noexcept
    cdef inline void add_times_four(self, double* row, Py_ssize_t to, double factor, double* scores, Py_ssize_t at) noexcept
    cdef inline double times(self, double first, double second) noexcept
    cdef inline double plus(self, double first, double second) noexcept
    cdef inline int add(self, int state, int k, double score) except -1
    cdef inline int place_of(self, int state) except -1
    cdef int enter(self, int state) except -1
    cdef inline int next_with_links(self, int state) noexcept
    cdef int store_row(self, int i) except -1
    cdef inline int store_run(self, int state, Py_ssize_t i) noexcept
    @cython.locals(outliers=int)
    cdef bint rescale_row(self, int i, Py_ssize_t first_score) except -1
    cdef int check_budget(self) except -1
