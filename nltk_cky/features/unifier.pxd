from nltk_cky.native.buffers cimport IntList

cdef class Unifier:
    cdef readonly object left_out, decoder
    cdef object no_bindings
    cdef dict patterns
    cdef int clashes
    cdef long long work
    cdef pattern(self, rule, int dot)
    cdef encode(self, symbol)
    cdef match(self, rule, int dot, bindings, category, int tolerance)
    cdef finish(self, rule, bindings)
    cdef Py_ssize_t bytes_in(self, record) except -1
    cdef int sign_category(self, int kind, category, IntList signatures, Py_ssize_t first) except -1
    cdef int sign_state(self, rule, int dot, bindings, IntList signatures, Py_ssize_t first) except -1
