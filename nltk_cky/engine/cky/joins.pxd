cimport cython

from nltk_cky.engine.cky.chart cimport CKYChart
from nltk_cky.engine.cky.row cimport Row
from nltk_cky.engine.tables cimport Tables
from nltk_cky.native cimport primitives
from nltk_cky.native.buffers cimport BitWords, FloatList, IntList

cdef class Joins:
    cdef Row row
    cdef CKYChart chart
    cdef Tables tables
    cdef IntList joins, selected
    cdef FloatList weights
    cdef BitWords masks, fits
    cdef int* keys
    cdef Py_ssize_t count, lefts_seen, key_count, room
    cdef int make_room(self, Py_ssize_t candidates) except -1 with gil
    cdef choose_keys(self)
    @cython.locals(run=int)
    cdef void offer_right_children(self, int k) noexcept nogil
    @cython.locals(fitting=Py_ssize_t, kept=Py_ssize_t, join=Py_ssize_t)
    cdef int select(self, int k) except -1 nogil
    @cython.final
    @cython.locals(found=Py_ssize_t, position=Py_ssize_t, is_ahead=int)
    cdef inline int add_candidates(self, int left, int k) except -1 nogil
    cdef void combine(self, int k) noexcept nogil

cdef class Lookahead(Joins):
    cdef list flags
    cdef void* borrowed_flags
    cdef BitWords useful
    @cython.locals(everywhere=cython.ulonglong)
    cdef mark_always_useful(self)
    cdef choose_keys(self)
    @cython.locals(found=Py_ssize_t, position=Py_ssize_t, run=int)
    cdef void offer_right_children(self, int k) noexcept nogil
    @cython.final
    @cython.locals(ends=cython.ulonglong)
    cdef inline unsigned long long ends_of(self, int run) noexcept nogil
