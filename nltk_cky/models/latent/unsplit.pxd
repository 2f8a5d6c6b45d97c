cimport cython
from nltk_cky.models.latent.allowed cimport AllowedChains
from nltk_cky.models.latent.hypergraph cimport Backbone
from nltk_cky.native cimport buffers, primitives, vectors
from nltk_cky.native.budget cimport Budget
from nltk_cky.native.buffers cimport FloatList, IntList

cdef int _EMPTY, _MOST_HALVINGS, _PARENT, _LEFT, _RIGHT
cdef int _TAG_FIRST, _NO_TAG, _TAG_LAST, _TWO_TAGS, _UNARY
cdef float _LEAST_SCORE, _LEAST_POSTERIOR

@cython.final
cdef class UnsplitChart:
    cdef Backbone backbone  # the rules
    cdef FloatList probability  # by rule
    cdef IntList row  # by symbol: its row in the table of a width
    cdef int phrases  # the rows that come before those of the tags
    cdef list seeds  # by word and tag: its probability
    cdef int length  # the number of words
    cdef AllowedChains allowed  # over each span
    cdef Budget budget  # for both passes
    cdef int variant  # of the vector instructions
    cdef int stride  # the length of a row
    cdef IntList exponents  # by width * stride + i: the true inside scores are times 2 ** this
    cdef list arrays  # own all that the pointers below point to
    cdef float* inside  # by `place`
    cdef float* outside  # likewise
    cdef float* below  # laid out like one width: its scores below the unary rules
    cdef float* ones  # a row, in place of a right child that is not there
    cdef int rule_count  # of those that this sentence can use, which are in groups
    cdef IntList first_rule  # by group; its rules end where those of the next begin
    cdef IntList rules  # the backbone's numbers for the group of unary rules
    cdef int* places  # by role * rule_count + rule: where the row of that symbol begins
    cdef float* weights  # by rule
    cdef int first, count  # the rules of the current step
    cdef int spans  # how many there are of the current width
    cdef float* factors  # by i: a factor for all products of the current step
    cdef int make_room(self) except -1
    cdef float* zeros(self, Py_ssize_t size) except NULL
    cdef object kept(self, values, kind)
    @cython.locals(width=int, split=int)
    cpdef bint fill(self) except -1
    cdef inline int start_of(self, int width) noexcept
    cdef inline int rows_of(self, int width) noexcept
    cdef int place(self, int symbol, int i, int j) noexcept
    cdef double scale(self, int i, int k, int j) noexcept
    cdef void clear_below(self) noexcept
    @cython.locals(tag=int)
    cdef int enter_words(self) except -1
    @cython.locals(split=Py_ssize_t, i=Py_ssize_t, cell=Py_ssize_t)
    cdef int join(self, int width) except -1
    cdef int undo_joins(self, int width, int split) except -1
    cdef inline float* scores(self, float* table, int width, int i) noexcept
    cdef int enter_split(self, int width, int split) except -1
    cdef int enter_rules(self, int first_group, int last_group, int width) except -1
    cdef void add_products(self, int role, float* to, float* first, float* second) noexcept
    cdef inline int* places_of(self, int role) noexcept
    cdef int apply_unary_rules(self, int width) except -1
    cdef int undo_unary_rules(self, int width) except -1
    cdef int enter_unary_rules(self, int width) except -1
    @cython.locals(row=Py_ssize_t, i=Py_ssize_t)
    cdef void copy_free_cells(self, int width, float* to, float* source) noexcept
    cdef void apply_allowed_chains(self, int i, int j, int role, float* to, float* source) noexcept
    @cython.locals(row=Py_ssize_t, i=Py_ssize_t, score=float)
    cdef void rescale(self, int width) noexcept
    @cython.locals(total=double)
    cdef bint enter_root(self) except -1
    cdef void drop_unlikely(self, int width) noexcept
