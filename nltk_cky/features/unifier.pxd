from nltk_cky.native.buffers cimport IntList

cdef class Unifier:
    cdef readonly object left_out  # the features that it does not see
    cdef readonly object decoder  # gives the bindings in a record
    cdef object no_bindings  # the record with which a rule begins
    cdef dict patterns  # by rule, and then by dot: its symbols as records
    cdef int clashes  # in the last match
    cdef long long work  # that the search has yet to spend from its budget
    cdef pattern(self, rule, int dot)
    cdef encode(self, symbol)
    cdef match(self, rule, int dot, bindings, category, int tolerance)
    cdef finish(self, rule, bindings)
    cdef Py_ssize_t bytes_in(self, record) except -1
    cdef bint load_symbol(self, rule, int dot, record) except -1
    cdef int sign(self, int kind, IntList signatures, Py_ssize_t first) except -1
