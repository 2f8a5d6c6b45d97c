cimport cython

from nltk_cky.engine.tables cimport Index
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport FloatList, IntList

cdef int WORD, NO_RULE

@cython.final
cdef class Backbone:
    cdef readonly int size
    cdef readonly IntList parent
    cdef IntList right
    cdef Index by_children

@cython.final
cdef class Hypergraph:
    cdef Backbone backbone
    cdef readonly IntList symbol, rule
    cdef IntList first_edge, left, right
    cdef FloatList chances, posterior, score
    cdef int rows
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
