cimport cython
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport IntList

@cython.final
cdef class LinkedLists:
    cdef dict heads  # by key: its newest entry
    cdef IntList first, second  # by entry: its pair
    cdef IntList next, length  # by entry: the one after it, and how many remain with itself
    cdef int head(self, long long key) except -1
    cdef int add(self, long long key, int first, int second) except -1
