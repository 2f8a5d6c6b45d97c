cimport cython
from nltk_cky.engine.tables cimport Index
from nltk_cky.forest cimport edges
from nltk_cky.forest.edges cimport EdgeGraph
from nltk_cky.forest.packed cimport PackedForest
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport IntList

@cython.final
cdef class Agenda:
    cdef EdgeGraph graph  # over which it runs
    cdef Index uses  # by edge: its places in `graph.parts`
    cdef IntList ready, ready_count  # laid out as `uses`: the joins whose other part has entered
    cdef IntList done  # by join: the last batch of its waiting edge that it has taken
    cdef IntList entered, stack  # the edges in the chart, oldest first; and those to be taken
    cdef IntList join, next  # by batch: what made it, and its edge's next batch
    cdef IntList after, last  # by batch: it extends the waiting edge's batches in (after, last]
    cdef IntList newest  # by edge: its last batch
    @cython.locals(word=int)
    cdef int run(self) except -1
    cdef inline int enter(self, int edge) except -1
    @cython.locals(ranked=list)
    cdef int sort_predictions(self, int edge) except -1
    @cython.locals(index=int)
    cdef inline int take(self, int edge) except -1
    @cython.locals(column=IntList)
    cdef inline int add_batch(self, int edge, int join, int last) except -1

cdef class OrderedForest(PackedForest):
    cdef Agenda agenda  # None where the chart's own order stands
    cdef int item_node  # the root in the chart's own order
    cdef int top  # the root: that node, or the first that the agenda adds
    cdef int reorder(self) except -1
    cpdef int root(self, int state, int i, int j) except -1
    cdef int find_edges(self, int node) except -1
    @cython.locals(categories=dict)
    cdef int add_tops(self) except -1
    cdef int add_complete(self, int edge) except -1
    cdef int add_batches(self, int batch, int last) except -1
    @cython.final
    cdef inline int child_in(self, int batch) noexcept
    @cython.final
    cdef inline int add_way(self, int rule, int left, int right) except -1
