cimport cython
from cpython.array cimport array

from nltk_cky.native cimport primitives

@cython.final
cdef class IntList:
    cdef array store
    cdef int* at
    cdef readonly Py_ssize_t size
    cdef Py_ssize_t capacity
    cdef int reserve(self, Py_ssize_t capacity) except -1 nogil
    cdef int grow(self, Py_ssize_t capacity) except -1 with gil
    cdef int append(self, int value) except -1 nogil
    cdef int pop(self) noexcept nogil
    cdef int pad(self, Py_ssize_t size, int value) except -1 nogil

@cython.final
cdef class FloatList:
    cdef array store
    cdef double* at
    cdef readonly Py_ssize_t size
    cdef Py_ssize_t capacity
    cdef int reserve(self, Py_ssize_t capacity) except -1 nogil
    cdef int grow(self, Py_ssize_t capacity) except -1 with gil
    cdef int append(self, double value) except -1 nogil
    cdef int pad(self, Py_ssize_t size, double value) except -1 nogil

@cython.final
cdef class BitWords:
    cdef array store
    cdef unsigned long long* at
    cdef Py_ssize_t size
    cdef int grow(self, Py_ssize_t capacity) except -1
    cdef void clear(self) noexcept nogil

cpdef IntList zeros(Py_ssize_t size)
