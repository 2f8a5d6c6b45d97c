cimport cython
from nltk_cky.engine.tables cimport Index
from nltk_cky.models.latent cimport hypergraph
from nltk_cky.models.latent.hypergraph cimport Backbone, Hypergraph
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport IntList

@cython.final
cdef class PrunedCKY:
    cdef Backbone backbone  # the rules
    cdef list words  # see `Words`
    cdef int posts  # the number of fenceposts; cell [i, j] has the number i * posts + j
    cdef Hypergraph graph  # that is being built
    cdef IntList allowed  # the symbol of each likely item
    cdef Index by_cell  # their places in `allowed`
    cdef IntList tops  # the nodes of each cell, after any unary rule
    cdef IntList first_top, end_top  # by cell: the range of its nodes in `tops`
    cdef IntList node  # by symbol: its node in this cell before any unary rule, or -1
    cdef IntList newest  # by symbol: its last edge in `coming`; 0 for none, -1 if not allowed
    cdef IntList coming  # for each edge proposed: rule, left, right, and the edge before it
    @cython.locals(symbol=int)
    cdef int allow(self, IntList items, list symbols) except -1
    @cython.locals(width=int, i=int)
    cpdef fill(self, budget)
    @cython.locals(k=int, cell=int)
    cdef int fill_cell(self, int i, int j) except -1
    cdef inline int combine(self, int left_cell, int right_cell) except -1
    @cython.locals(key=int, at=int)
    cdef inline int propose(self, int left, int right) except -1
    cdef int settle(self, int symbol) except -2
    cdef int finish(self, int symbol) except -1
