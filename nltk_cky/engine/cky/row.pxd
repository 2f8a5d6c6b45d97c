cimport cython

from nltk_cky.engine.cky.chart cimport CKYChart
from nltk_cky.engine.semirings cimport Semiring
from nltk_cky.engine.tables cimport Tables
from nltk_cky.engine.weights cimport Weights
from nltk_cky.native cimport buffers, primitives
from nltk_cky.native.buffers cimport BitWords, FloatList, IntList

cdef int _WIDEST_PADDED

@cython.final
cdef class Row:
    cdef CKYChart chart
    cdef Tables tables
    cdef Weights weights
    cdef Semiring semiring
    cdef object budget
    cdef list flags
    cdef void* borrowed_flags
    cdef const unsigned char* may_begin
    cdef bint dense
    cdef double zero
    cdef int length, start, reach
    cdef Py_ssize_t stride, work
    cdef FloatList scores
    cdef IntList place, placed, idle, active, active_since, blocks, reaches
    cdef BitWords linked
    @cython.locals(room=IntList)
    cdef IntList for_each_state(self)
    @cython.locals(seed=int)
    cdef int enter_word(self, int i) except -1 nogil
    cdef inline int add(self, int state, int k, double score) except -1 nogil
    @cython.locals(first=int, end=int, member=int)
    cdef int make_place(self, int state) except -1 nogil
    cdef int require_room(self, Py_ssize_t scores) except -1 with gil
    cdef int apply_unit_rules(self, int k) except -1 nogil
    cdef inline int follow_links(self, int child, int k) except -1 nogil
    cdef void close_cycle(self, int first_state, int k) noexcept nogil
    @cython.locals(idle_count=Py_ssize_t, has_score=int)
    cdef inline void activate(self, int k) noexcept nogil
    @cython.locals(padded=bint, first=int, last=int, begin=int, end=int)
    cdef bint store(self) except -1 nogil
    @cython.locals(is_empty=bint)
    cdef void shorten(self, int i) noexcept nogil
    cdef inline void move(self, Py_ssize_t place, Py_ssize_t offset, Py_ssize_t begin, Py_ssize_t end) noexcept nogil
