cimport cython
from nltk_cky.forest.packed cimport PackedForest
from nltk_cky.native.buffers cimport IntList

cdef class Walker:
    cdef PackedForest forest  # that is walked
    cdef int root  # the node at which each walk begins
    cdef IntList node, edge  # by frame: where the choice was made, and what was chosen
    cdef IntList previous  # by frame: the one before it in its walk, or -1
    cdef IntList waiting  # by frame: the one whose right child was next in turn, or -1
    cdef int last_frame, now_waiting  # the same two, for the frame to come
    cdef int choose(self, int node) except -2
    @cython.locals(column=IntList)
    cdef inline int push(self, int node, int edge) except -1
    cdef void rewind(self, int frame) noexcept
    @cython.final
    cdef inline void keep_frames(self, int count) noexcept
    cdef IntList walk_from_root(self)
    cdef IntList walk(self, int node, int edge)
    @cython.locals(rules=IntList)
    cdef IntList derivation(self)

cdef class Enumerator(Walker):
    cdef bint started  # whether the first derivation has been given
    cdef int choose(self, int node) except -2
    cdef int usable_edge(self, int node, int first) except -2
