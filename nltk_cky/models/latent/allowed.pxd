cimport cython
from nltk_cky.models.latent.hypergraph cimport Backbone
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport IntList

@cython.final
cdef class AllowedChains:
    cdef Backbone backbone  # whose chains they are
    cdef int posts  # the number of fenceposts
    cdef IntList flags  # in blocks: one for each rule, and then for each bare symbol
    cdef IntList first_flag  # by i * posts + j: where the block for that span begins
    cpdef bint fits(self, Backbone backbone, int length)
    cdef bint is_free(self, int i, int j) noexcept
    cdef bint allows(self, int rule, int i, int j) noexcept
    cdef bint allows_bare(self, int symbol, int i, int j) noexcept
