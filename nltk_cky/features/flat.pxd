cimport cython
from nltk_cky.features.records cimport Encoder
from nltk_cky.features.unifier cimport Unifier
from nltk_cky.native cimport primitives
from nltk_cky.native.buffers cimport IntList

cdef int SLOTS

cdef class FlatUnifier(Unifier):
    cdef Encoder encoder  # of the rules' symbols
    cdef IntList heap  # the records being unified, and the nodes that merging makes
    cdef IntList copy  # the record that `export` is writing
    cdef IntList pending  # pairs: a cell of the heap, and the value that it must take
    cdef dict slots  # by kind, and then by feature: its slot in a signature
    cdef int tolerance  # the clashes that this match may have
    cdef encode(self, symbol)
    cdef match(self, rule, int dot, bindings, category, int tolerance)
    cdef finish(self, rule, bindings)
    cdef Py_ssize_t bytes_in(self, record) except -1
    @cython.final
    cdef int start(self, bytes pattern, bytes bindings) except -1
    @cython.final
    @cython.locals(first=int, end=int, at=int)
    cdef int load(self, bytes record) except -1
    @cython.final
    cdef inline int resolve(self, int value) noexcept
    @cython.final
    cdef inline bint is_variable(self, int value) noexcept
    @cython.final
    cdef bint unify(self, int first, int second) except -1
    @cython.final
    cdef inline bint are_alike(self, int first, int second) noexcept
    @cython.final
    @cython.locals(node=int, left=int, right=int, left_end=int, right_end=int, at=int, other=int, on_left=bint, on_right=bint)
    cdef int merge(self, int first, int second) except -1
    @cython.final
    cdef int forgive(self, int cell) except -1
    @cython.final
    @cython.locals(node=int, end=int, at=int)
    cdef bytes export(self, int root)
    @cython.final
    @cython.locals(at=int, place=int)
    cdef inline int copy_node(self, int node) noexcept
    cdef bint load_symbol(self, rule, int dot, record) except -1
    @cython.locals(slots=IntList, at=int, feature=int, value=int)
    cdef int sign(self, int kind, IntList signatures, Py_ssize_t first) except -1
