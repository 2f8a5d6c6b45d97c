cimport cython

from nltk_cky.forest.packed cimport PackedForest
from nltk_cky.native.buffers cimport IntList

cdef class Walker:
    cdef PackedForest graph
    cdef int root, last_frame, now_waiting
    cdef IntList node, edge, previous, waiting
    cdef int choose(self, int node) except -2
    cdef inline int push(self, int node, int edge) except -1
    cdef void rewind(self, int frame) noexcept
    cdef void keep_frames(self, int count) noexcept
    cdef IntList walk_from_root(self)
    cdef IntList walk(self, int node, int edge)
    @cython.locals(rules=IntList)
    cdef IntList derivation(self)

cdef class Enumerator(Walker):
    cdef bint started
    cdef int choose(self, int node) except -2
    cdef int usable_edge(self, int node, int first) except -2
