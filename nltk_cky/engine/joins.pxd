cimport cython
from cpython.array cimport array as c_array

from nltk_cky.engine cimport buffers, native, runs, tables
from nltk_cky.engine.buffers cimport FloatList, IntList

cdef class Joins:
    cdef runs.Runs chart
    cdef tables.Tables tables
    cdef IntList left, parent, run
    cdef FloatList weight
    @cython.locals(position=Py_ssize_t, count=Py_ssize_t)
    cdef Py_ssize_t add_for_left(self, int left, Py_ssize_t k, Py_ssize_t first) except -1
    cdef inline int reserve(self, Py_ssize_t count) except -1

@cython.final
cdef class ListedJoins(Joins):
    cdef IntList end
    cdef c_array bit_store
    cdef unsigned long long* useful_at
    @cython.locals(count=Py_ssize_t)
    cdef int add_row(self, int k, const unsigned char* may_end) except -1
    @cython.locals(position=Py_ssize_t, count=Py_ssize_t, useful=int)
    cdef inline Py_ssize_t add_for_right(self, int run, Py_ssize_t first, const unsigned char* may_end) noexcept
    @cython.locals(ends=cython.ulonglong)
    cdef inline unsigned long long ends_of(self, int run) noexcept
