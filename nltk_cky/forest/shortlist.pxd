cimport cython
from nltk_cky.engine cimport semirings
from nltk_cky.engine.rough cimport chart as rough
from nltk_cky.engine.rough.chart cimport RoughChart
from nltk_cky.engine.rough.grammar cimport RoughGrammar
from nltk_cky.engine.tables cimport Tables
from nltk_cky.engine.weights cimport SeedWeights, Weights
from nltk_cky.native cimport buffers, primitives
from nltk_cky.native.budget cimport Budget
from nltk_cky.native.buffers cimport FloatList, IntList
from nltk_cky.native.tasks cimport Task

cdef int _DEEPEST, _UNDECIDED

cdef class ShortlistSearch(Task):
    cdef RoughChart chart  # that it fills, and then searches
    cdef double most_bytes  # that the chart may take
    cdef Tables tables  # of the grammar
    cdef Weights weights  # of the grammar
    cdef int length  # of the sentence
    cdef int item_count, most_items  # items are numbered from 1
    cdef int depth  # how many items wait for the score of the one at hand
    cdef IntList newest  # by i * length + j: the last item over that span, or 0
    cdef IntList older  # by item: the one before it over its span, or 0
    cdef IntList state  # by item
    cdef IntList rule, split  # by item: its best way
    cdef FloatList score  # by item: that of its best way
    cdef IntList fitting  # the rules of the item at hand that might fit its span
    cdef IntList ways  # rule, split and rough cost: the shortlists of the undecided items
    cdef IntList derivation  # the result
    cdef bint has_given_up  # once it has, no score means anything
    cdef bint run(self) except -1 nogil
    @cython.final
    cdef inline int find(self, int state, int i, int j) noexcept nogil
    @cython.final
    @cython.locals(item=int)
    cdef inline int add_item(self, int state, int i, int j) noexcept nogil
    @cython.final
    @cython.locals(item=int)
    cdef double best_score(self, int state, int i, int j) except? 1 nogil
    @cython.final
    @cython.locals(limit=int, first_way=int)
    cdef int decide(self, int item, int i, int j) except -1 nogil
    @cython.final
    @cython.locals(way=int, end=int, cheapest=int)
    cdef double best_of_ways(self, int first_way, int i, int j) except? 1 nogil
    @cython.final
    @cython.locals(way=int, on_cycle=int, is_rival=bint)
    cdef int first_of_the_best(self, int item, int first_way, int i, int j) except -2 nogil
    @cython.final
    cdef int highest_rival(self, double best, int i, int j) noexcept nogil
    @cython.final
    @cython.locals(score=double)
    cdef double score_of(self, int way, int i, int j) except? 1 nogil
    @cython.final
    cdef int add_shortlist(self, int state, int i, int j, int limit) except -1 nogil
    @cython.final
    @cython.locals(count=Py_ssize_t)
    cdef Py_ssize_t find_fitting_rules(self, int state, int i, int j) noexcept nogil
    @cython.final
    @cython.locals(children=int, splits=cython.ulonglong)
    cdef inline int add_splits(self, int rule, int own, int i, int j, int limit) except -1 nogil
    @cython.final
    cdef inline int add_way(self, int rule, int k, int cost, int limit) except -1 nogil
    @cython.final
    cdef int write_derivation(self, int state, int i, int j) except -1 nogil

@cython.locals(grammar=RoughGrammar, length=Py_ssize_t)
cpdef IntList search_best(prepared, sentence, limits)
