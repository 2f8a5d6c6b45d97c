cimport cython
from nltk_cky.native cimport primitives

@cython.final
@cython.freelist(64)
cdef class IntList:
    cdef int* at  # the first element
    cdef readonly Py_ssize_t size  # the elements in use
    cdef Py_ssize_t capacity  # the elements that there is room for
    cdef int reserve(self, Py_ssize_t capacity) except -1 nogil
    cdef int grow(self, Py_ssize_t capacity) except -1 nogil
    cdef int append(self, int value) except -1 nogil
    cdef int pop(self) noexcept nogil
    cdef int pad(self, Py_ssize_t size, int value) except -1 nogil

@cython.final
cdef class FloatList:
    cdef double* at  # the first element, at the start of a cache line
    cdef readonly Py_ssize_t size  # the elements in use
    cdef Py_ssize_t capacity  # the elements that there is room for
    cdef int reserve(self, Py_ssize_t capacity) except -1 nogil
    cdef int grow(self, Py_ssize_t capacity) except -1 nogil
    cdef int append(self, double value) except -1 nogil
    cdef int pad(self, Py_ssize_t size, double value) except -1 nogil

@cython.final
cdef class BitWords:
    cdef unsigned long long* at  # the first word
    cdef Py_ssize_t size  # the words that `clear` clears
    cdef int grow(self, Py_ssize_t capacity) except -1 nogil
    cdef void clear(self) noexcept nogil

cpdef FloatList repeated(double value, Py_ssize_t size)
cpdef IntList zeros(Py_ssize_t size)
cpdef IntList room_for(Py_ssize_t capacity)
