cimport cython
from nltk_cky.engine.cky.chart cimport CKYChart
from nltk_cky.engine.tables cimport Tables
from nltk_cky.native cimport buffers, primitives, vectors
from nltk_cky.native.buffers cimport BitWords, FloatList, IntList

@cython.final
cdef class BackwardJoins:
    cdef CKYChart chart  # of inside scores
    cdef Tables tables  # the chart's
    cdef FloatList outside  # the outside scores, laid out like the chart's
    cdef FloatList counts  # by rule: its expected count; or empty
    cdef int variant  # of the vector instructions
    cdef BitWords starts  # by window and state: bit k % 64 is set if it starts at k
    cdef Py_ssize_t count  # of the candidates
    cdef IntList joins  # by 4 * candidate: its parent's run, left child's offset, right child's slot, and rule
    cdef BitWords masks  # by candidate: bit k % 64 is set if its children meet at k
    cdef IntList selected  # the candidates that apply in this cell
    @cython.locals(k=int)
    cdef void mark_starts(self) noexcept
    cdef void enter_window(self, int i, int k) noexcept
    @cython.locals(room=int)
    cdef inline void add_candidates(self, int left, unsigned long long ends, int i, int k) noexcept
    cdef int undo(self, int k) noexcept
    @cython.locals(first=int, last=int, j=int)
    cdef void undo_one(self, int join, int k) noexcept
    cdef inline void undo_as_vectors(self, int count, int k) noexcept
