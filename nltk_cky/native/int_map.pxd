cimport cython
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport BitWords, IntList

cdef unsigned long long _SCATTER

@cython.final
cdef class IntMap:
    cdef BitWords keys  # by slot, of which there is a power of two: its key plus one, or 0
    cdef IntList values  # by slot
    cdef Py_ssize_t size  # the slots that are taken
    @cython.locals(slot=Py_ssize_t, mask=Py_ssize_t)
    cdef int setdefault(self, unsigned long long key, int value) except -1
    @cython.locals(larger=IntMap)
    cdef int grow(self) except -1
