cimport cython
from nltk_cky.engine cimport corners
from nltk_cky.engine.chart cimport FilledChart
from nltk_cky.engine.tables cimport Index
from nltk_cky.native.budget cimport Budget
from nltk_cky.native.buffers cimport IntList
from nltk_cky.native.linked_lists cimport LinkedLists

cdef class EarleyChart(FilledChart):
    cdef bytes usable  # by state: whether it may take part
    cdef Index left_corners  # by state: the usable states with which it can begin
    cdef readonly list predicted  # by fencepost: flags for the states that may begin there
    cdef dict predictions  # the same flags, by the set of states that are waited for
    cdef dict numbers  # by `item_key`: a number for each item of the chart
    cdef LinkedLists starts  # by state and end: the starts of its items
    cdef LinkedLists ends  # by state and start: the ends of its items that wait for more
    cdef LinkedLists waiting  # by state and start: each (parent, start) that waits for it
    cdef LinkedLists skipped  # by end: the lowest (state, start) of each chain not entered
    cdef dict tops  # by state and start: the top of its chain of successors
    cdef IntList agenda  # state and start, for each new item of the column being filled
    @cython.final
    cdef inline long long key(self, int state, long long post) noexcept
    @cython.final
    cdef inline long long item_key(self, int state, long long i, long long j) noexcept
    cdef bytes predict(self, frozenset expected)
    cpdef feed(self, dict seeds, Budget budget)
    @cython.locals(state=int)
    cdef int scan(self, seeds, int i) except -1
    @cython.locals(state=int, i=int, j=int, stored=Py_ssize_t, memory=Py_ssize_t)
    cdef frozenset finish_column(self, Budget budget)
    @cython.locals(key=object)
    cdef bint enter(self, int state, int i, int j) except -1
    cdef int add(self, int state, int i, int j) except -1
    @cython.locals(predicted=bytes)
    cdef int complete(self, int state, int i, int j) except -1
    @cython.locals(predicted=bytes, waits=bint)
    cdef int start_waiting(self, int left, int i, int j, set expected) except -1
    @cython.locals(predicted=bytes, count=int, i=int, state=int)
    cdef long long successor(self, long long key) except -2
    cdef long long top_of(self, long long key) except -1
    cdef bint skip_chain(self, long long key, int j) except -1
    cdef int enter_skipped(self, int i, int j) except -1
    cpdef dict column(self, int j)
    cdef double stored_score(self, int state, int i, int j) except? -1
    cdef int number_of(self, int state, int i, int j) except -1
    @cython.locals(k=int, side=LinkedLists)
    cdef int add_splits(self, int rule, int i, int j, IntList found) except -1
