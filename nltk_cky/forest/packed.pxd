cimport cython

from nltk_cky.engine.chart cimport FilledChart
from nltk_cky.engine.tables cimport Tables
from nltk_cky.native.buffers cimport IntList

@cython.final
cdef class PackedForest:
    cdef FilledChart chart
    cdef Tables tables
    cdef object limits, budget
    cdef bint cut_cycles
    cdef dict numbers, used_above, cycle_rules
    cdef IntList state, start, end, first_edge, end_edge, rule, split, children, found
    cdef Py_ssize_t work
    cpdef int root(self, int state, int i, int j) except -1
    @cython.locals(posts=cython.longlong, item=cython.longlong)
    cdef int node(self, int state, int i, int j, frozenset used) except -1
    cdef int expand(self, int node) except -1
    cdef int spend(self, Py_ssize_t work) except -1
    cdef renew_budget(self)
    cdef int add_edge(self, int rule, int split) except -1
    cpdef list items_under(self, int state, int i, int j)
    cdef void swap_edges(self, int edge, int other) noexcept
    cdef void forget(self, int node) noexcept
    cdef keep_only(self, int node, int rule)
    cdef int child_state(self, int rule, int side) noexcept
    cdef int child(self, int node, int edge, int side) except -2
    cdef double edge_score(self, int node, int edge) except? -1
    cdef double node_score(self, int node) except? -1
    cdef bint on_cycle(self, int node) noexcept
    cdef bint side_loops(self, int node, int rule, int split, int side) noexcept
    cdef bint loops(self, int node, int rule, int split) noexcept
    cdef frozenset used_after(self, int node, int rule)
    cdef bint leads_to_tree(self, int node, int edge) except -1
    cdef list looping_children(self, int node, int rule, int split)
    cdef set ways_on_cycle(self, int node)
