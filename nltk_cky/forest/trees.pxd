cimport cython

from nltk_cky.engine.tables cimport Tables
from nltk_cky.native cimport primitives
from nltk_cky.native.buffers cimport FloatList, IntList

@cython.final
cdef class TreeBuilder:
    cdef Tables tables
    cdef object tree_class, labeller
    cdef type list_class
    cdef tuple tokens
    cdef list seeds, stack, labels
    cdef dict leaf_tags
    cdef bint direct, probabilistic, splices, at_root
    cdef int end, height
    cdef FloatList probabilities, logs
    cdef double least_probability, least_log
    cpdef build(self, IntList derivation)
    @cython.locals(probability=double)
    cdef inline int add_word(self, int state, int position) except -1
    cdef inline int push(self, tree, double probability, double log) except -1
    @cython.locals(tree=object, below=int, is_hidden=bint)
    cdef int reduce(self, label, int width, double probability) except -1
