cimport cython

from nltk_cky.engine cimport semirings
from nltk_cky.engine.semirings cimport Semiring
from nltk_cky.models.latent cimport hypergraph
from nltk_cky.models.latent.hypergraph cimport Backbone, Hypergraph
from nltk_cky.native cimport buffers, primitives
from nltk_cky.native.buffers cimport FloatList, IntList

cdef double _NEGLIGIBLE

@cython.final
cdef class Substates:
    cdef Backbone backbone
    cdef object weights, lexicon
    cdef IntList first_pair, pairs, blocks
    cdef int stride

@cython.final
cdef class InsideOutside:
    cdef Hypergraph graph
    cdef Substates grammar
    cdef Semiring semiring
    cdef object scores, kept
    cdef float* weights
    cdef float* lexicon
    cdef float* inside
    cdef float* outside
    cdef float* counts
    cdef float* word_counts
    cdef float* shares
    cdef float* losses
    cdef IntList exponents
    cdef FloatList factors
    cdef Py_ssize_t stride
    cdef int variant, first, capacity
    @cython.locals(total=double, top=double, root=int, node=int)
    cpdef double run(self) except? -1
    cpdef add_to_scores(self)
    @cython.locals(at=Py_ssize_t)
    cdef int make_room(self, int nodes) except -1
    cdef inline Py_ssize_t place(self, int node) noexcept
    cdef inline int exponent(self, int edge) noexcept
    @cython.locals(x=int, exponent=int, shift=int, largest=float, scale=float)
    cdef void inward(self, int node) noexcept
    @cython.locals(x=int, factor=float)
    cdef inline void add_inside(self, int edge, int blocks, float* scores) noexcept
    @cython.locals(x=int, posterior=float)
    cdef void outward(self, int node) noexcept
    @cython.locals(x=int, factor=float, posterior=float)
    cdef inline double add_outside(self, int edge, int blocks, float* above) noexcept
    @cython.locals(x=int)
    cdef inline void count_word(self, int row, int blocks, float* inside, float* above) noexcept
    @cython.locals(x=int, merged=double, apart=double, left=double)
    cdef void add_losses(self, int first, int blocks, float* inside, float* above) noexcept
