cimport cython

from nltk_cky.engine.chart cimport FilledChart
from nltk_cky.engine.cky.outside cimport Outside
from nltk_cky.forest.sweep cimport Sweep
from nltk_cky.native.buffers cimport FloatList, IntList

cdef class Rescorer(Sweep):
    cdef object score
    cdef list labels
    cdef double nothing
    cdef FloatList total, outermost
    cdef IntList choice, is_known
    cdef dict looping, on_cycle
    cdef int make_room(self, Py_ssize_t size) except -1
    cdef double score_of(self, int state, int i, int j) except? -1
    @cython.final
    cdef inline double own_score(self, int state, int i, int j) except? -1
    @cython.locals(at=Py_ssize_t, chosen=Py_ssize_t, total=double, has_cycle=bint, loops=tuple, way=tuple)
    cdef int finish(self, int number, int i, int j, int first) except -1
    @cython.final
    cdef inline bint shares_cycle(self, int state, int child) noexcept
    @cython.final
    cdef inline double value(self, int number) except? -1
    @cython.final
    cdef frozenset labels_below(self, tuple goal)
    @cython.final
    @cython.locals(goal=tuple, way=tuple, total=double, best=double, child=int, side=int, chosen=object)
    cdef double decide(self, tuple root) except? -1
    @cython.locals(number=int, way=object, children=tuple)
    cpdef IntList derivation(self, int state, int i, int j)

cdef class ByMarginals(Rescorer):
    cdef Outside expected
    cdef double penalty
    cdef double score_of(self, int state, int i, int j) except? -1
