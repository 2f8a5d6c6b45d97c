cimport cython
from nltk_cky.forest.packed cimport PackedForest
from nltk_cky.forest.walk cimport Walker
from nltk_cky.native.buffers cimport IntList

cdef class TreeCounter(Walker):
    cdef list counts  # by node: its number of trees; None until it is known
    cdef list indexes  # for each node that `numbered` has yet to visit: which tree is wanted
    cdef inline object known(self, int node)
    @cython.locals(total=object, unknown=int, path=IntList, next_edges=IntList)
    cdef object count(self, int root)
    cdef int choose(self, int node) except -2
