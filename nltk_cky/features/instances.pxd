cimport cython
from nltk_cky.native.budget cimport Budget

@cython.final
cdef class _Draft:
    cdef list rule_of, record_of  # by node of the network
    cdef object kind_of, bound  # give a node's kind, and an instance's bound rule
    cdef dict ways  # by node: the pairs of nodes from which it was built
    cdef dict remembered  # the network's
    cdef Budget budget  # of the sentence
    cdef readonly list rules, instances  # by rule
    cdef dict states  # by node, or by the two states of a prefix
    cdef readonly dict words  # by kind: its state
    cdef readonly list categories  # their states
    cdef readonly int size  # the number of states
    cdef object new_state(self, key)
    cdef tuple children(self, tuple way)
    cdef add(self, parent, tuple children, instance=*)
    cdef instance(self, state)
    cdef add_category(self, node)
