cimport cython

from nltk_cky.features.network cimport Network
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport IntList
from nltk_cky.native.lists cimport LinkedLists

@cython.final
cdef class Search:
    cdef Network network
    cdef list words
    cdef object budget
    cdef IntList node, end, last_way, older_way, before, child
    cdef LinkedLists found, waiting
    cdef dict row
    cdef int i
    cdef long long size_before
    @cython.locals(i=int, item=int)
    cpdef fill(self)
    cdef int use_as_child(self, int item) except -1
    cdef int extend(self, int item) except -1
    cdef inline int combine(self, int item, int child) except -1
    cdef inline int add_state(self, int state, int j, int before, int child) except -1
    @cython.locals(key=object, item=int)
    cdef int add(self, int node, int j, int before, int child) except -1
    cdef inline long long key(self, int post, long long number) noexcept
    cdef inline int spend(self) except -1
    cpdef list roots(self, bint of_any_length)
    @cython.locals(item=int, root=int, own=dict, pending=IntList, is_seen=IntList)
    cpdef tuple instances(self, bint whole)
    cdef int visit(self, int item, IntList pending, IntList is_seen) except -2
    @cython.locals(item=int)
    cpdef tuple busiest_rule(self)
