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
    cdef CKYChart chart
    cdef Tables tables
    cdef Py_ssize_t stride
    cdef const unsigned char* may_begin
    cdef int start
    cdef IntList slot, ends, widenings, agenda, width, source, source_end, certain
    @cython.locals(done=Py_ssize_t, scores=Py_ssize_t)
    cdef Py_ssize_t find_row(self, int i, const unsigned char* may_begin) except -1
    cdef inline int nearest(self, int state, int i) noexcept
    cdef inline int furthest(self, int state, int i) noexcept
    cdef int follow_links(self, int child) except -1
    cdef int follow_rules(self, int left, int k) except -1
    cdef void confirm(self, int state, int end) noexcept
    @cython.locals(at=Py_ssize_t, is_wider=bint)
    cdef inline int widen(self, int state, int first, int last) except -1
