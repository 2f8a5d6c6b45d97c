cimport cython
from nltk_cky.engine.chart cimport FilledChart
from nltk_cky.engine.cky.outside cimport Outside
from nltk_cky.forest.sweep cimport Sweep
from nltk_cky.native.buffers cimport FloatList, IntList

cdef class Rescorer(Sweep):
    cdef object score  # the caller's function
    cdef list labels  # by state
    cdef double nothing  # the total of no derivation
    cdef FloatList total  # by number: the best total by a derivation that leaves its cycle
    cdef IntList choice  # by 3 * number: that derivation's rule and children
    cdef FloatList outermost  # by number: the best total with no label above it on its cycle
    cdef IntList is_known  # by number: whether `outermost` has been found
    cdef dict looping  # by number: its derivations that stay on its cycle
    cdef dict on_cycle  # by goal: the best total, and its derivation if that one loops
    cdef int make_room(self, Py_ssize_t size) except -1
    cdef double score_of(self, int state, int i, int j) except? -1
    @cython.final
    cdef inline double own_score(self, int state, int i, int j) except? -1
    @cython.locals(at=Py_ssize_t, chosen=Py_ssize_t, total=double, has_cycle=bint, left_loops=bint, right_loops=bint, pair=tuple, loops=tuple, way=tuple)
    cdef int finish(self, int number, int i, int j, int first) except -1
    @cython.final
    cdef inline bint shares_cycle(self, int state, int child) noexcept
    @cython.final
    cdef inline double value(self, int number) except? -1
    @cython.final
    cdef frozenset labels_below(self, tuple goal)
    @cython.final
    @cython.locals(goal=tuple, way=tuple, total=double, best=double, child=int, side=int, chosen=object, own=double, number=int, children=tuple, loops=tuple)
    cdef double decide(self, tuple root) except? -1
    @cython.locals(way=object)
    cpdef IntList derivation(self)
    @cython.locals(children=tuple)
    cdef tuple way_off_the_cycle(self, int number)

cdef class ByMarginals(Rescorer):
    cdef Outside expected  # gives the marginals
    cdef double penalty  # for each constituent
    cdef double score_of(self, int state, int i, int j) except? -1
