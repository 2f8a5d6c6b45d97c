cimport cython
from nltk_cky.models.latent.allowed cimport AllowedChains
from nltk_cky.models.latent.hypergraph cimport Backbone
from nltk_cky.native cimport buffers, primitives, vectors
from nltk_cky.native.budget cimport Budget
from nltk_cky.native.buffers cimport IntList

cdef int _EMPTY, _MOST_HALVINGS, _GROUPS
cdef int _TAG_FIRST, _NO_TAG, _RARE, _TAG_LAST, _TWO_TAGS, _OVER_A_PHRASE, _OVER_A_TAG
cdef float _LEAST_SCORE

@cython.final
cdef class UnsplitChart:
    cdef Backbone backbone  # the rules
    cdef IntList symbol, row  # by row, and by symbol: the other
    cdef int phrases  # the rows that come before those of the tags
    cdef list seeds  # by word and tag: its probability
    cdef int length  # the number of words
    cdef AllowedChains allowed  # over each span
    cdef int narrow  # the most words under a rare rule
    cdef Budget budget  # for this and for the choice of likely edges
    cdef int variant  # of the vector instructions
    cdef object chosen  # the rules that this sentence can use; owns the next five
    cdef int* firsts  # by row and group: its first rule
    cdef int* numbers  # by rule: its number in the backbone
    cdef int* lefts  # by rule: the row of its first child
    cdef int* rights  # and of its second
    cdef float* weights  # by rule: its probability
    cdef int items  # how many there are
    cdef IntList first_item  # by width
    cdef IntList first_by_width  # by width: where its rows begin in `by_width`
    cdef IntList exponents  # by `cell`: the true inside scores are times 2 ** this
    cdef list arrays  # own the next four
    cdef float* inside  # by item
    cdef float* by_width  # for each width, by row * stride + i
    cdef float* sums  # likewise, for the bottom items of the current width
    cdef float* factors  # by i: the `scale` of the current split
    @cython.locals(items=int, scores=int, width=int)
    cdef int make_room(self) except -1
    cdef float* zeros(self, Py_ssize_t size) except NULL
    @cython.locals(width=int, i=int, tag=int)
    cpdef fill(self)
    cdef inline int rows_of(self, int width) noexcept
    cdef inline int spans_of(self, int width) noexcept
    cdef inline int stride_of(self, int width) noexcept
    cdef inline int top(self, int i, int j) noexcept
    cdef inline int bottom(self, int i, int j) noexcept
    cdef inline int cell(self, int i, int j) noexcept
    cdef inline (int, int) binary_groups(self, int i, int k, int j) noexcept
    cdef inline int first_rule(self, int row, int group) noexcept
    cdef inline (int, int) unary_rules(self, int row, int width) noexcept
    cdef inline int exponent_of_split(self, int i, int k, int j) noexcept
    cdef inline double scale(self, int i, int k, int j) noexcept
    @cython.locals(split=int, i=int, row=int)
    cdef int join(self, int width) except -1
    @cython.locals(first_group=int, end_group=int)
    cdef int add_split(self, int width, int split) except -1
    @cython.locals(score=float, first=int, end=int, row=int, rule=int)
    cdef void apply_unary_rules(self, int i, int j) noexcept
    @cython.locals(best=float, factor=float, first=int, at=int)
    cdef void rescale(self, int i, int j) noexcept
