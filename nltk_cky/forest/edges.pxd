cimport cython
from nltk_cky.engine.tables cimport Tables
from nltk_cky.forest.packed cimport PackedForest
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport FloatList, IntList
from nltk_cky.native.int_map cimport IntMap

cdef int UNSTARTED, EMPTY, FIRST_WORD

@cython.locals(nodes=IntList, path=IntList, counts=FloatList, node=int, way=int, trees=double)
cdef IntList nodes_bottom_up(PackedForest forest, int root, int most)
cdef bint begins_rule(PackedForest forest, int node, int way) noexcept

@cython.final
cdef class EdgeGraph:
    cdef PackedForest forest  # in which they are found
    cdef Tables tables  # the forest's
    cdef IntList nodes  # the forest's, bottom up
    cdef int first_production, first_unfinished  # after the words, complete edges come first
    cdef IntList node, rule  # by edge: what it covers, and a rule that ends its production
    cdef IntList first_way, end_way  # by edge: its ways; none if it has just begun with its node
    cdef IntList first_of, end_of  # by node: the range of its complete edges
    cdef IntMap unfinished  # by production and node: the edge
    cdef IntList result  # by join: the edge that it makes
    cdef IntList parts  # by 2 * join: the edge that waits, and the complete one
    cdef IntList join_rule, child  # by join: the rule of its way, and the complete edge's node
    @cython.locals(edge=int, way=int)
    cdef int add_all(self) except -1
    @cython.locals(column=IntList)
    cdef inline int add_edge(self, int node, int rule, int first_way, int end_way) except -1
    @cython.locals(first=int, last=int, way=int)
    cdef int add_complete_edges(self, int node) except -1
    @cython.locals(key=cython.ulonglong)
    cdef inline int unfinished_edge(self, int rule, int node) except -1
    cdef inline bint is_prefix(self, int node) noexcept
    cdef int add_joins(self, int edge, int node, int way) except -1
    cdef inline int join_each(self, int result, int waiting, int child, int rule) except -1
    @cython.locals(column=IntList)
    cdef inline int join(self, int result, int waiting, int found, int rule, int child) except -1
    @cython.locals(number=cython.longlong, state=int)
    cdef long long rank(self, int edge, int first_child) except *
    cdef inline int spend(self, int steps) except -1
    cdef split_by_bindings(self, binder)
