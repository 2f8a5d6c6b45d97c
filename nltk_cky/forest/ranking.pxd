cimport cython

from nltk_cky.forest.packed cimport PackedForest
from nltk_cky.forest.walk cimport Walker
from nltk_cky.native cimport primitives
from nltk_cky.native.buffers cimport FloatList, IntList

cdef class Ranker(Walker):
    cdef FloatList edge_loss, loss_before, loss_if_changed
    cdef IntList settled, heap
    cdef bint started
    cdef readonly double loss
    cdef double loss_of_first_frame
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
    cdef object uniform
    @cython.locals(remaining=double, chosen=int)
    cdef int choose(self, int node) except -2
