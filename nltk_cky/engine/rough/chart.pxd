cimport cython
from nltk_cky.engine.rough cimport grammar as rough_grammar
from nltk_cky.engine.rough.grammar cimport RoughGrammar
from nltk_cky.engine.rough.selection cimport Selection
from nltk_cky.engine.weights cimport SeedWeights
from nltk_cky.native cimport buffers, primitives, vectors
from nltk_cky.native.budget cimport Budget
from nltk_cky.native.buffers cimport FloatList, IntList

cdef int LONGEST, TOO_HIGH, _FREE

@cython.final
cdef class RoughChart:
    cdef RoughGrammar grammar  # that is parsed with
    cdef SeedWeights seeds  # of the sentence
    cdef Budget budget  # of the fill
    cdef int length  # in words
    cdef int variant  # of the vector instructions
    cdef double units_a_bit  # of cost
    cdef FloatList best_before  # by fencepost: the total of the best seeds before it
    cdef Selection selection  # of the states that get a table
    cdef int stride  # the length of a row
    cdef IntList place  # by selected state: where its row for width 0 would begin
    cdef FloatList store  # owns the memory of `costs`
    cdef unsigned short* costs  # of all tables
    cdef IntList joins  # by 4 * selected join: the places of its three states, and its cost
    cdef IntList group_end  # by group: where it ends in `joins`
    cdef IntList group_shape  # by group: that of its joins
    cdef Py_ssize_t bytes_for(self, Py_ssize_t states) noexcept nogil
    cdef add_up_best_seeds(self)
    cdef inline int rounded(self, double bits) noexcept nogil
    cdef int cost_of(self, double score, int i, int j) noexcept nogil
    cdef int cost(self, int state, int i, int j) noexcept nogil
    cdef bint may_cover(self, int state, int i, int j) noexcept nogil
    @cython.locals(first=int, last=int, untried=cython.ulonglong, splits=cython.ulonglong)
    cdef unsigned long long splits_within(self, int limit, int left, int right, int i, int j) noexcept nogil
    cdef inline int widest(self, int state) noexcept nogil
    cdef inline int in_words(self, int widest) noexcept nogil
    cdef bint select(self) except -1 nogil
    @cython.locals(width=int, group=int)
    cdef int fill(self) except -1 nogil
    @cython.locals(end=Py_ssize_t, index=Py_ssize_t)
    cdef int lay_out_tables(self) except -1 nogil
    cdef void enter_words(self) noexcept nogil
    @cython.locals(shape=int, join=int, waiting=cython.ulonglong)
    cdef int list_joins(self) except -1 nogil
    cdef inline void add_join(self, int join) noexcept nogil
    @cython.locals(begin=int, first=int, last=int, count=int, spans=int)
    cdef inline int apply(self, int group, int width) except -1 nogil
