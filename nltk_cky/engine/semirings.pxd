cimport cython

from nltk_cky.native cimport primitives

cdef double IMPOSSIBLE

cdef class Semiring:
    cdef readonly object name, plus_on_logs
    cdef readonly bint weighted, needs_scaling
    cdef readonly double zero
    cdef int variant
    cdef double plus(self, double first, double second) noexcept nogil
    cdef double times(self, double first, double second) noexcept nogil
    cdef double from_log(self, double log) noexcept nogil
    cdef double to_log(self, double score) noexcept nogil
    cdef double to_number(self, double score) noexcept nogil
    cdef double log_weight(self, double probability) noexcept nogil
    cdef double weight(self, double probability) noexcept nogil
    @cython.locals(reach=int, run=int, j=int)
    cdef int combine(self, double* row, int k, int blocks, int* selected, int count, int* joins, double* weights, int* runs, int* extents, double* scores) noexcept nogil
    cdef double exchange(self, double* inside, double* outside, Py_ssize_t parent, Py_ssize_t right, Py_ssize_t count, double factor) noexcept nogil

cdef class MaxPlus(Semiring):
    cdef double plus(self, double first, double second) noexcept nogil
    cdef double log_weight(self, double probability) noexcept nogil
    cdef int combine(self, double* row, int k, int blocks, int* selected, int count, int* joins, double* weights, int* runs, int* extents, double* scores) noexcept nogil

cdef class SumProduct(Semiring):
    cdef double plus(self, double first, double second) noexcept nogil
    cdef double times(self, double first, double second) noexcept nogil
    cdef double from_log(self, double log) noexcept nogil
    cdef double to_log(self, double score) noexcept nogil
    cdef double to_number(self, double score) noexcept nogil
    cdef double weight(self, double probability) noexcept nogil
    cdef int combine(self, double* row, int k, int blocks, int* selected, int count, int* joins, double* weights, int* runs, int* extents, double* scores) noexcept nogil
    cdef double exchange(self, double* inside, double* outside, Py_ssize_t parent, Py_ssize_t right, Py_ssize_t count, double factor) noexcept nogil

@cython.locals(semiring=Semiring)
cpdef use_variant(int variant)
