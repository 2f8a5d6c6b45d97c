cimport cython
from nltk_cky.engine.chart cimport FilledChart
from nltk_cky.engine.cky.outside cimport Outside
from nltk_cky.forest cimport contexts
from nltk_cky.forest.contexts cimport Contexts
from nltk_cky.forest.sweep cimport Sweep
from nltk_cky.native.buffers cimport FloatList, IntList

cdef int _MANY_CONTEXTS, _NO_LOOP

cdef class Rescorer(Sweep):
    cdef object score  # the caller's function
    cdef list labels  # by state
    cdef double nothing  # the total of no derivation
    cdef double undecided  # not a number
    cdef FloatList total  # by number: the best total by a derivation that leaves its cycle
    cdef IntList choice  # by 4 * number: that derivation's rule and children, and the item's last loop
    cdef FloatList outermost  # by number: the best total with no label above it on its cycle
    cdef Contexts contexts  # of the grammar's cycles
    cdef IntList loop_rule  # by loop
    cdef IntList loop_before  # by loop: the one before it among its item's
    cdef IntList loop_child, loop_stays  # by 2 * loop: each child, and whether it is on the cycle
    cdef FloatList loop_own, loop_rest  # by loop: its item's own score, and a child's off the cycle
    cdef IntList decided_for  # by context: the item that the next two are about
    cdef FloatList best_total  # by context
    cdef IntList best_loop  # by context: the loop that gives that total, if one does
    cdef IntList pending  # number and context, for each that is still to be decided
    cdef int make_room(self, Py_ssize_t size) except -1
    cdef double score_of(self, int state, int i, int j) except? -1
    @cython.final
    cdef inline double own_score(self, int state, int i, int j) except? -1
    @cython.locals(at=Py_ssize_t, chosen=Py_ssize_t, total=double, has_cycle=bint, left_loops=bint, right_loops=bint, last_loop=int)
    cdef int finish(self, int number, int i, int j, int first) except -1
    @cython.final
    cdef inline bint shares_cycle(self, int state, int child) noexcept
    @cython.final
    cdef inline double value(self, int number) except? -1
    @cython.final
    @cython.locals(rest=double)
    cdef int add_loop(self, Py_ssize_t at, double own, int left_loops, int right_loops, int before) except -1
    @cython.final
    cdef inline bint is_decided(self, int number, int context) noexcept
    @cython.final
    @cython.locals(decided=Py_ssize_t)
    cdef int decide(self, int number, int context) except -1
    @cython.final
    @cython.locals(chosen=int)
    cdef bint try_to_decide(self, int number, int context) except -1
    @cython.final
    @cython.locals(side=int)
    cdef double loop_total(self, int loop, int context) except? -1
    cpdef IntList derivation(self)
    @cython.locals(loop=int, side=int, below=object)
    cpdef tuple best_step(self, int number, context)

cdef class ByMarginals(Rescorer):
    cdef Outside expected  # gives the marginals
    cdef double penalty  # for each constituent
    cdef double score_of(self, int state, int i, int j) except? -1
