cimport cython
from nltk_cky.features cimport flat
from nltk_cky.features.unifier cimport Unifier
from nltk_cky.native.buffers cimport IntList

cdef int _BYTES_A_NODE, _BYTES_A_STEP

@cython.final
cdef class Network:
    cdef readonly object rules  # of the grammar
    cdef readonly Unifier unifier  # makes and reads the records
    cdef int tolerance  # the greatest cost of a node
    cdef int root  # the state that waits for the start symbol
    cdef dict numbers  # by record number, cost and place: the node
    cdef dict record_numbers  # by record
    cdef public dict remembered  # for later sentences: labels, and which states are twins
    cdef dict steps  # by state and child: the next state, or -1
    cdef dict by_first  # by kind: the first states of the rules that begin with it
    cdef readonly list rule  # by node; None unless it is a state
    cdef readonly list record  # by node: its category or bindings; None for a word
    cdef IntList dot, cost  # by node; the dot is -1 unless it is a state
    cdef IntList kind  # by node: its own, or that which a state waits for; -1 for none
    cdef IntList place  # by state: the place of its dot in `symbols`
    cdef IntList symbols  # the kinds on the right side of each rule in use, and then -1
    cdef IntList result  # by node: a finished state's category, or else a place in `begun`
    cdef IntList begun  # for each word or category: the states that it begins, and then -1
    cdef IntList signature  # by node: its place in `signatures`; -1 until it is needed
    cdef IntList signatures  # for each, a code for the atomic value in every slot, or 0
    cdef readonly long long size  # in bytes, roughly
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
