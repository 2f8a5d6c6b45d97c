cimport cython

cdef object _make

@cython.locals(children=tuple)
cdef list _links(list rules, set nullable)

@cython.final
cdef class _Numbering:
    cdef list symbols  # by number
    cdef dict by_name, others  # the numbers of plain nonterminals, and of all other symbols
    cdef object number(self, symbol)
