cimport cython

from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport IntList

@cython.final
cdef class LinkedLists:
    cdef dict heads
    cdef IntList first, second, next, length
    cdef int head(self, long long key) except -1
    cdef int add(self, long long key, int first, int second) except -1
