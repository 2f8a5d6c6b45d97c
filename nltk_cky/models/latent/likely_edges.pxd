cimport cython
from nltk_cky.models.latent cimport hypergraph
from nltk_cky.models.latent.hypergraph cimport Hypergraph
from nltk_cky.models.latent.unsplit cimport UnsplitChart
from nltk_cky.native cimport buffers, primitives
from nltk_cky.native.buffers cimport FloatList, IntList

@cython.final
cdef class LikelyEdges:
    cdef UnsplitChart chart  # filled
    cdef double least_of_item, least_of_edge  # the posteriors that are kept
    cdef object posterior_store  # owns `posterior`
    cdef float* posterior  # by item: the sum of the shares that have reached it
    cdef Hypergraph found  # from the root down, with items for children
    cdef IntList items  # by node of `found`
    cdef FloatList scales  # by split: the chart's `scale` for the current cell
    cdef IntList left_cells, right_cells  # by split: the first top item of each side
    cdef IntList is_needed  # by item: whether a best edge leads to it
    cdef double best_share  # of the current item's edges so far
    cdef int best_rule, best_left, best_right  # of the edge that has it
    cdef double to_beat  # an edge with no greater share is neither likely nor the best
    cdef readonly list words  # by the row that a word's edge has: its position and tag
    @cython.locals(i=int, j=int)
    cpdef Hypergraph graph(self)
    @cython.locals(first=int, end=int, rule=int, total=double)
    cdef bint share_root(self) except -1
    cdef double root_score(self, int rule) noexcept
    cdef inline bint is_kept(self, int item) noexcept
    @cython.locals(row=int, keeps_any=bint)
    cdef bint share_tops(self, int i, int j) except -1
    @cython.locals(row=int, k=int)
    cdef int share_bottoms(self, int i, int j) except -1
    @cython.locals(first=int, end=int, rule=int, item=int, ratio=double)
    cdef int offer_unary_edges(self, int row, int i, int j) except -1
    cdef inline int offer_binary_edges(self, int row, int i, int j) except -1
    @cython.locals(first_group=int, end_group=int, group=int, item=int, k=int, ratio=double)
    cdef int offer_splits(self, int row, int i, int j, int first_k, int end_k) except -1
    @cython.locals(rule=Py_ssize_t, left=int, right=int, least=float, score=float)
    cdef inline int offer_rules(self, int first, int end, int k, double ratio) except -1
    cdef inline int offer(self, double share, int rule, int left, int right) except -1
    cdef inline int keep(self, double share, int rule, int left, int right) except -1
    cdef inline int end_item(self, int item, int row) except -1
    @cython.locals(graph=Hypergraph, nodes=IntList)
    cdef Hypergraph from_the_words_up(self)
    cdef int copy_node(self, int index, IntList nodes, Hypergraph graph) except -2
