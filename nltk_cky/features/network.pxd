cimport cython

from nltk_cky.features cimport flat
from nltk_cky.features.unifier cimport Unifier
from nltk_cky.native.buffers cimport IntList

cdef int _BYTES_A_NODE, _BYTES_A_STEP

@cython.final
cdef class Network:
    cdef readonly object rules
    cdef readonly Unifier unifier
    cdef int tolerance, root
    cdef dict numbers, record_numbers, steps, by_first
    cdef readonly list rule, record
    cdef IntList dot, cost, kind, place, symbols, result, begun, signature, signatures
    cdef readonly long long size
    @cython.locals(number=object, key=cython.longlong, new=cython.longlong)
    cdef int node(self, rule, int dot, long long place, int cost, record) except -1
    cpdef int kind_of(self, int node) except -2
    cdef int word(self, int kind) except -1
    cdef int first_state(self, rule) except -1
    @cython.locals(states=IntList)
    cdef IntList waiting_for(self, int kind)
    cdef int begun_by(self, int node) except -1
    @cython.locals(key=cython.longlong, known=object)
    cdef int step(self, int state, int node) except -2
    cdef int advance(self, int state, int node) except -2
    @cython.locals(slot=int, clashes=int, first=int, second=int)
    cdef inline bint may_fit(self, int state, int node) except -1
    cdef inline int signed(self, int node) except -1
    cdef int category_of(self, int state) except -1
    cdef int bound_kind(self, rule, bindings) except -1
