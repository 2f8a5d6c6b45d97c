cimport cython
from nltk_cky.native cimport primitives

cdef float _SHAPE, _TAG, _SMOOTHING

@cython.final
cdef class SparseRows:
    cdef int height, width  # of the whole table
    cdef tuple arrays  # own the next three
    cdef int* firsts  # by row; its counts end where those of the next begin
    cdef int* columns  # by count
    cdef float* counts  # those that are not 0
    @cython.locals(at=int, total=float)
    cdef inline float add_row(self, int row, float* to) noexcept

@cython.final
cdef class Preferences:
    cdef SparseRows by_word, by_shape  # expected counts, by substate
    cdef int tags, stride  # the height and the width of the next three
    cdef object tables  # owns them
    cdef float* priors  # by tag * stride + substate: what a shape borrows
    cdef float* factors  # likewise: what turns a word's probability into a ratio
    cdef float* floors  # likewise: the least ratio
    @cython.locals(tag=int, shape=int, word=int)
    cpdef ratios(self, list entries)
    @cython.locals(x=int)
    cdef void fill(self, float* ratios, int of_tag, int shape, int word) noexcept
    @cython.locals(x=int)
    cdef inline void scale(self, float* counts, float factor) noexcept
