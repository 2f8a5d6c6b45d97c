cimport cython
from nltk_cky.native cimport primitives
from nltk_cky.native.buffers cimport FloatList, IntList

@cython.final
cdef class TreeBuilder:
    cdef IntList parents, child_counts  # by rule
    cdef FloatList rule_probabilities  # by rule; empty for a plain grammar
    cdef list labels  # by state; empty if there is a labeller
    cdef object labeller  # gives the labels of a whole derivation, or is None
    cdef public object root_label  # of a helper on top, which is hidden anywhere else
    cdef tuple tokens  # as in `Sentence`
    cdef list seeds  # as in `Sentence`
    cdef dict leaf_tags  # as in `Sentence`
    cdef int end  # the fencepost at which each tree ends
    cdef object tree_class  # makes a node from a label and its children
    cdef bint probabilistic  # whether nodes get probabilities
    cdef bint direct  # whether nodes are filled in without their constructor
    cdef type list_class  # what holds a new node's children at first
    cdef list stack  # the finished subtrees, with the leftmost on top
    cdef list new_nodes  # of the tree at hand, if `direct`: children before their parents
    cdef int height  # how many of those there are
    cdef FloatList probabilities, logs  # of each of them
    cdef IntList child_starts  # by child that waits for a parent: its place in `stack`
    cdef double probability, log  # of the rules read since the last node was made
    cdef double least_probability, least_log  # of the trees from `build_ranked`
    cpdef build(self, IntList derivation)
    @cython.locals(probability=double, state=int, count=int, children=int, own=list)
    cdef int read(self, IntList derivation) except -1
    cdef int make_room(self, Py_ssize_t size) except -1
    cdef inline int add_word(self, int position, int state) except -1
    cdef inline int push(self, tree, double probability, double log) except -1
    @cython.locals(tree=object, child=int)
    cdef int add_node(self, label, int first) except -1
