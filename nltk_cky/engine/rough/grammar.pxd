cimport cython
from nltk_cky.engine.tables cimport Index, Tables
from nltk_cky.engine.weights cimport Weights
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport FloatList, IntList

cdef int WIDE

@cython.final
cdef class RoughGrammar:
    cdef Weights weights  # of the grammar
    cdef Tables tables  # of the grammar
    cdef int empty  # the state after the grammar's own: it covers no word, at no cost
    cdef int size  # the number of states, with that one and the pools after it
    cdef IntList narrowest, widest  # by state: bounds on its width, up to WIDE
    cdef list unit_joins, binary_joins  # as they are collected
    cdef IntList parent, left, right  # by join
    cdef FloatList bits  # by join: minus the log of its probability
    cdef IntList shape  # by join; neighbours of one shape have the same splits
    cdef IntList bounds  # by 4 * shape: what `shape_of` gives
    cdef Index by_parent, by_left, by_right  # all joins
    @cython.locals(state=int)
    cdef bound_widths(self)
    @cython.locals(narrowest=int, widest=int, least=int, most=int)
    cdef void tighten(self, int state, bint is_lexical) noexcept
    cdef add_unit_rules(self)
    @cython.locals(rule=int)
    cdef add_binary_rules(self)
    cdef list patterns_of(self, int rule)
    cdef add_to_pool(self, int pool, int member, weight)
    @cython.locals(left=int, right=int)
    cpdef tuple shape_of(self, tuple join)

cpdef RoughGrammar rough_grammar_of(Weights weights)
