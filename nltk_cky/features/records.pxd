cimport cython
from nltk_cky.native cimport buffers, primitives
from nltk_cky.native.buffers cimport IntList

cpdef bint is_atom(value) except -1
cpdef bint is_plain(name, value, set seen) except -1
cdef _arcs(structure)

@cython.final
cdef class Encoder:
    cdef readonly object decoder  # what each number stands for
    cdef IntList cells  # the record being written
    cdef dict features, atoms, shapes  # the number of each
    cdef IntList defaults  # by feature: the value that it has where it is absent, or 0
    cdef IntList equal_to  # by atom: the first that equals it, so that `+F` and `F=1` unify
    cdef dict first_equal  # the same, by the atom's value
    cdef IntList is_list  # by shape
    @cython.locals(index=int)
    cdef bytes pattern(self, symbol)
    @cython.locals(index=int, encoded=int, node=int)
    cdef int structure(self, value, dict variables, dict places) except -1
    cdef int node(self, shape, int size) except -1
    cdef void insert_arc(self, int node, int count, int feature, int value) noexcept
    @cython.locals(number=object)
    cdef int feature(self, name) except -1
    cdef int atom(self, value) except -1
    cdef int new_atom(self, key, value) except -1
