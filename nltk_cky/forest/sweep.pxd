cimport cython
from nltk_cky.engine.chart cimport FilledChart
from nltk_cky.engine.cky.span_masks cimport SpanMasks
from nltk_cky.engine.tables cimport Tables
from nltk_cky.native.budget cimport Budget
from nltk_cky.native.buffers cimport IntList

cdef class Sweep:
    cdef FilledChart chart  # which numbers the items
    cdef Tables tables  # the chart's
    cdef SpanMasks masks  # a quicker way to the chart's derivations, or None
    cdef Budget budget  # of the sweep
    cdef IntList state_of  # by number; -1 until the item is seen
    cdef IntList found  # rule and split, for each derivation of the items on the path
    cdef IntList children  # beside `found`: the numbers of its two children, or -1
    cdef IntList path  # for each open item: number, i, j, its first and next place in `found`
    cdef int finish(self, int number, int i, int j, int first) except -1
    cdef int run(self) except -1
    @cython.final
    @cython.locals(at=Py_ssize_t)
    cdef bint descend(self, Py_ssize_t top) except -1
    @cython.final
    cdef int open(self, int number, int state, int i, int j) except -1
    @cython.final
    cdef inline int state_at(self, Py_ssize_t at) noexcept
    @cython.final
    @cython.locals(at=Py_ssize_t)
    cdef int number_children(self, Py_ssize_t first, int i, int j) except -1
    cdef int make_room(self, Py_ssize_t size) except -1
