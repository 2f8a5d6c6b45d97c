cimport cython
from nltk_cky.forest.packed cimport PackedForest
from nltk_cky.forest.walk cimport Walker
from nltk_cky.native cimport primitives
from nltk_cky.native.buffers cimport FloatList, IntList

cdef class Ranker(Walker):
    cdef FloatList edge_loss  # by edge: the bits that it loses to its node's best
    cdef IntList settled  # by edge: whether it and those before it are in order of loss
    cdef FloatList loss_before  # by frame: what the choices above it have lost
    cdef FloatList loss_if_changed  # by frame: the same, once it takes its next edge
    cdef IntList heap  # of frames, by `loss_if_changed`
    cdef bint started  # whether the first derivation has been given
    cdef readonly double loss  # of the last derivation that was given
    cdef double loss_of_first_frame  # `loss_before` for the frame at which that one turned off
    cdef int choose(self, int node) except -2
    @cython.locals(derivation=IntList)
    cdef IntList next_derivation(self)
    cdef int measure(self, int node) except -1
    @cython.locals(least=int)
    cdef int settle(self, int node, int edge) noexcept
    cdef int offer_new_frames(self) except -1
    cdef inline bint precedes(self, int frame, int other) noexcept
    cdef int offer(self, int frame) except -1
    @cython.locals(place=Py_ssize_t, child=Py_ssize_t)
    cdef int take_least(self) noexcept

cdef class Sampler(Walker):
    cdef object uniform  # draws a number from 0 to 1
    @cython.locals(remaining=double, chosen=int)
    cdef int choose(self, int node) except -2
