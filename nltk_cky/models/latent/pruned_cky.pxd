cimport cython

from nltk_cky.engine.tables cimport Index
from nltk_cky.models.latent cimport hypergraph
from nltk_cky.models.latent.hypergraph cimport Backbone, Hypergraph
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport IntList

@cython.final
cdef class PrunedCKY:
    cdef Backbone backbone
    cdef Hypergraph graph
    cdef list words
    cdef int posts
    cdef Index by_cell
    cdef IntList allowed, first_top, end_top, tops, node, newest, coming
    @cython.locals(symbol=int)
    cdef int allow(self, IntList items, list symbols) except -1
    @cython.locals(width=int, i=int)
    cpdef connect(self, budget)
    @cython.locals(k=int, cell=int)
    cdef int fill_cell(self, int i, int j) except -1
    cdef inline int combine(self, int left_cell, int right_cell) except -1
    @cython.locals(key=int, at=int)
    cdef inline int propose(self, int left, int right) except -1
    cdef int settle(self, int symbol) except -2
    cdef int finish(self, int symbol) except -1
