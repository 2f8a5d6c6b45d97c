cimport cython
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport FloatList, IntList

cdef int WORD, NO_RULE

@cython.final
cdef class Backbone:
    cdef readonly int size  # the number of symbols
    cdef readonly IntList parent  # by rule
    cdef readonly IntList left, right  # by rule: its children; -1 for no second

@cython.final
cdef class Hypergraph:
    cdef Backbone backbone  # whose rules the edges have
    cdef int rows  # how many a lexicon needs for these words
    cdef readonly IntList symbol  # by node
    cdef IntList first_edge  # by node; its edges end where those of the next begin
    cdef readonly IntList rule  # by edge: a rule, WORD or NO_RULE
    cdef IntList left, right  # by edge: its children
    cdef FloatList chances  # of the words, by the `right` of their edges
    cdef FloatList posterior  # by edge: under the last grammar that was run
    cdef FloatList score  # by edge: the sum of the logs of the posteriors that count
    cdef inline int add_edge(self, int rule, int left, int right) except -1
    cdef inline int end_node(self, int symbol) except -1
    cdef int add_word(self, int symbol, int row, double chance) except -1
    @cython.locals(step=int, right=int)
    cpdef add_tree(self, list steps)
    @cython.locals(least=FloatList, best=double)
    cpdef Hypergraph pruned(self, double threshold)
    @cython.locals(copy=Hypergraph, numbers=IntList, left=int, right=int)
    cdef Hypergraph copy_above(self, FloatList least)
    @cython.locals(totals=FloatList, choices=IntList, total=double, node=int, edge=int)
    cpdef list best_tree(self)
