cimport cython

from nltk_cky.native cimport buffers
from nltk_cky.forest cimport walk

cdef class Counter(walk.Walker):
    cdef list counts, indexes
    cdef inline object known(self, int node)
    @cython.locals(total=object, unknown=int, path=buffers.IntList, next_edges=buffers.IntList)
    cdef object count(self, int root)
    cdef int choose(self, int node) except -2
