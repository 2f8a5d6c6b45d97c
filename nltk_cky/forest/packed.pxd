cimport cython
from nltk_cky.engine.chart cimport FilledChart
from nltk_cky.engine.tables cimport Tables
from nltk_cky.native.budget cimport Budget
from nltk_cky.native.buffers cimport IntList
from nltk_cky.native.int_map cimport IntMap

cdef Py_ssize_t _BYTES_A_NODE, _BYTES_AN_EDGE, _BYTES_A_COPY

cdef class PackedForest:
    cdef FilledChart chart  # in which edges are found
    cdef Tables tables  # the chart's
    cdef Budget budget  # for the answer at hand
    cdef bint cut_cycles  # whether a node on a cycle remembers the productions above it
    cdef IntMap numbers  # by item: its node
    cdef dict copies  # by item and those productions, if there are any: the node
    cdef dict used_above  # by node on a cycle: those productions
    cdef Py_ssize_t bytes_on_cycles  # that remembering them takes
    cdef dict cycle_rules  # by cycle and span: what `ways_on_cycle` found
    cdef IntList state, start, end  # by node: its item
    cdef IntList first_edge, end_edge  # by node: the range of its edges; -1 until expanded
    cdef IntList rule, split  # by edge: its rule, and where its first child ends
    cdef IntList children  # by 2 * edge: its two nodes; -1 until asked for
    cdef IntList found  # rule and split, for each derivation of the node being expanded
    cpdef int root(self, int state, int i, int j) except -1
    @cython.locals(posts=cython.longlong, item=cython.longlong, number=int)
    @cython.final
    cdef inline int node(self, int state, int i, int j, frozenset used) except -1
    @cython.final
    cdef inline int expand(self, int node) except -1
    @cython.final
    cdef inline int spend(self, Py_ssize_t steps) except -1
    @cython.final
    @cython.locals(column=IntList)
    cdef inline int make_room(self, Py_ssize_t nodes) except -1
    cdef int find_edges(self, int node) except -1
    cdef int remember(self, int state, frozenset used) except -1
    @cython.final
    cdef inline int add_found_edges(self, int node, frozenset used, bint looping) except -1
    @cython.final
    cdef inline int add_edge(self, int rule, int split) except -1
    cdef void swap_edges(self, int edge, int other) noexcept
    cdef void forget(self, int node) noexcept
    cdef keep_only(self, int node, int rule)
    @cython.final
    cdef inline int child_state(self, int rule, int side) noexcept
    @cython.final
    cdef inline int child(self, int node, int edge, int side) except -2
    cpdef tuple item(self, int node)
    @cython.locals(loss=double)
    cpdef list ways_within(self, int node, double slack)
    cdef double edge_score(self, int node, int edge) except? -1
    cdef double node_score(self, int node) except? -1
    @cython.final
    cdef inline bint on_cycle(self, int node) noexcept
    @cython.final
    cdef inline bint side_loops(self, int node, int rule, int split, int side) noexcept
    @cython.final
    cdef inline bint loops(self, int node, int rule, int split) noexcept
    cdef frozenset used_after(self, int node, int rule)
    cdef bint leads_to_tree(self, int node, int edge) except -1
    cdef list looping_children(self, int node, int rule, int split)
    cdef set ways_on_cycle(self, int node)

@cython.locals(forest=PackedForest, node=int)
cpdef list items_in_parses(FilledChart chart)
