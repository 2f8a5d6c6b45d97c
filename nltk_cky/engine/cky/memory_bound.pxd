cimport cython
from nltk_cky.engine.cky.chart cimport CKYChart
from nltk_cky.engine.tables cimport Tables
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport IntList

cdef int _MOST_WIDENINGS, _MOST_ENDS

@cython.locals(ends=_Ends, scores=Py_ssize_t)
cpdef require_room(CKYChart chart, list may_begin, budget)

@cython.final
cdef class _Ends:
    cdef CKYChart chart  # whose memory is predicted
    cdef Tables tables  # of its grammar
    cdef int start  # the row at hand
    cdef const unsigned char* may_begin  # by state: whether it may begin there
    cdef IntList slot  # by state: where its rows begin in `ends`
    cdef Py_ssize_t stride  # the length of one slot
    cdef IntList ends  # by slot plus 2 * i: the nearest end and the furthest
    cdef IntList widenings  # by state: how often its ends have moved apart in this row
    cdef IntList agenda  # the states whose ends have moved
    cdef IntList width  # by prefix: the scores in the join that gave its nearest end
    cdef IntList source, source_end  # by prefix: the left child of that join, and its end
    cdef IntList certain  # by prefix: the scores that it must have in this row
    @cython.locals(done=Py_ssize_t, scores=Py_ssize_t)
    cdef Py_ssize_t find_row(self, int i, const unsigned char* may_begin) except -1
    cdef inline int nearest(self, int state, int i) noexcept
    cdef inline int furthest(self, int state, int i) noexcept
    cdef int follow_links(self, int child) except -1
    cdef int follow_rules(self, int left, int k) except -1
    cdef void confirm(self, int state, int end) noexcept
    @cython.locals(at=Py_ssize_t, is_wider=bint)
    cdef inline int widen(self, int state, int first, int last) except -1
