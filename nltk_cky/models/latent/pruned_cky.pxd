cimport cython
from nltk_cky.engine.tables cimport Index
from nltk_cky.models.latent cimport hypergraph
from nltk_cky.models.latent.hypergraph cimport Backbone, Hypergraph
from nltk_cky.models.latent.unsplit cimport UnsplitChart
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport FloatList, IntList

@cython.final
cdef class PrunedCKY:
    cdef UnsplitChart chart  # filled
    cdef Backbone backbone  # the chart's
    cdef double least_of_item, least_of_edge  # the posteriors that are kept
    cdef int posts  # the number of fenceposts; cell [i, j] has the number i * posts + j
    cdef Hypergraph graph  # that is being built
    cdef readonly list words  # by the row that a word's edge has: its position and tag
    cdef IntList tops  # the nodes of each cell, after any unary rule
    cdef FloatList inside  # the chart's score for each of the `tops`
    cdef IntList first_top, end_top  # by cell: the range of its nodes in `tops`
    cdef IntList likely  # the symbols of this cell
    cdef FloatList outside  # by symbol: its score in this cell, or 0 if it is not likely
    cdef IntList node  # by symbol: its node in this cell before any unary rule, or -1
    cdef IntList newest  # by symbol: its last edge in `coming`, or 0
    cdef IntList coming  # for each edge proposed: rule, left, right, and the edge before it
    @cython.locals(width=int, i=int)
    cpdef fill(self)
    @cython.locals(k=int)
    cdef int fill_cell(self, int i, int j) except -1
    @cython.locals(symbol=int, first=int, at=int)
    cdef int choose_symbols(self, int i, int j) except -1
    cdef inline bint has_tops(self, int i, int j) noexcept
    @cython.locals(left_cell=int, right_cell=int)
    cdef inline int combine(self, int i, int k, int j) except -1
    @cython.locals(key=int)
    cdef inline int propose_binary(self, int left, int right, double inside) except -1
    @cython.locals(key=int)
    cdef int propose_unary(self, int child, int i, int j) except -1
    @cython.locals(at=int)
    cdef inline int propose(self, int rule, int left, int right) except -1
    cdef int settle(self, int symbol) except -2
    cdef int finish(self, int symbol, int i, int j) except -1
