cimport cython
from nltk_cky.models.latent cimport hypergraph
from nltk_cky.models.latent.hypergraph cimport Backbone, Hypergraph
from nltk_cky.native cimport buffers, primitives, vectors
from nltk_cky.native.buffers cimport FloatList, IntList

cdef float _NEGLIGIBLE
cdef double _LEAST_POSTERIOR

@cython.final
cdef class Substates:
    cdef Backbone backbone  # whose rules and symbols are split
    cdef object weights  # an array with a row for each pair
    cdef int stride  # the length of a row
    cdef IntList first_pair  # by rule; its pairs end where those of the next begin
    cdef object pair_store  # owns `pairs`
    cdef int* pairs  # by 2 * pair: the substates of the left and the right child
    cdef IntList blocks  # by symbol: its substates, in eights

@cython.final
cdef class InsideOutside:
    cdef Hypergraph graph  # that is scored
    cdef Substates grammar  # that scores it
    cdef Py_ssize_t stride  # the grammar's
    cdef float* weights  # the grammar's
    cdef object lexicon_store  # owns `lexicon`
    cdef float* lexicon  # by a word's row * stride + substate
    cdef int variant  # of the vector instructions
    cdef int first, first_edge  # the first node and the first edge of this tree
    cdef Py_ssize_t capacity  # the rows that `scores` has room for
    cdef object scores  # owns the next three
    cdef float* inside  # by `place` plus substate
    cdef float* outside  # likewise
    cdef float* by_edge  # the inside scores of this tree's edges, a row each
    cdef IntList exponents  # by node: its true inside scores are times 2 ** this
    cdef FloatList factors  # by edge: what brings its children's scale to its parent's
    cdef list kept  # own the four arrays below, each of which is NULL unless asked for
    cdef float* counts  # laid out like `weights`
    cdef float* word_counts  # laid out like `lexicon`
    cdef float* shares  # by symbol and substate: its part of its pair
    cdef float* losses  # by symbol and even substate: the bits that merging would lose
    @cython.locals(total=double, top=double, root=int, node=int)
    cpdef double run(self) except? -1
    cpdef add_to_scores(self)
    @cython.locals(nodes=Py_ssize_t, edges=Py_ssize_t, at=Py_ssize_t)
    cdef int make_room(self, int root) except -1
    cdef inline Py_ssize_t place(self, int node) noexcept
    cdef inline float* inside_of(self, int node) noexcept
    cdef inline float* outside_of(self, int node) noexcept
    cdef inline float* inside_of_edge(self, int edge) noexcept
    cdef inline int exponent(self, int edge) noexcept
    @cython.locals(x=int, exponent=int, halvings=int, shift=int, factor=float, largest=float, scale=float)
    cdef void inward(self, int node) noexcept
    @cython.locals(x=int)
    cdef inline float* edge_inside(self, int edge, int blocks) noexcept
    @cython.locals(x=int, best=double)
    cdef void outward(self, int node) noexcept
    @cython.locals(x=int, factor=float)
    cdef inline void pass_on(self, int edge, int blocks, float* inside, float* above) noexcept
    @cython.locals(x=int)
    cdef inline void count_word(self, int row, int blocks, float* inside, float* above) noexcept
    @cython.locals(x=int, merged=double, apart=double, left=double)
    cdef void add_losses(self, int first, int blocks, float* inside, float* above) noexcept
