cimport cython
from nltk_cky.features.network cimport Network
from nltk_cky.native cimport buffers
from nltk_cky.native.budget cimport Budget
from nltk_cky.native.buffers cimport IntList
from nltk_cky.native.linked_lists cimport LinkedLists

@cython.final
cdef class Search:
    cdef Network network  # whose nodes the items are
    cdef list words  # by position: the kinds that the word can be
    cdef Budget budget  # of the search
    cdef IntList node, end  # by item
    cdef IntList last_way  # by item: its newest way to be built
    cdef IntList older_way  # by way: the item's next, or -1
    cdef IntList before, child  # by way: the item that it extends, and the child; -1 for none
    cdef LinkedLists found  # by start and kind: the items of words and categories
    cdef LinkedLists waiting  # by start and kind: the items of states that cover no word
    cdef dict row  # by end and node: the items that start at i
    cdef int i  # the row being filled
    cdef long long size_before  # the network's, when the search began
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
    @cython.locals(item=int, root=int, own=dict, pending=IntList, is_seen=IntList, tops=object)
    cpdef tuple instances(self, bint whole)
    cdef int visit(self, int item, IntList pending, IntList is_seen) except -2
    @cython.locals(item=int)
    cpdef tuple busiest_rule(self)
