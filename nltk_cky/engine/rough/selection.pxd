cimport cython
from nltk_cky.engine.rough.grammar cimport RoughGrammar
from nltk_cky.engine.tables cimport Index
from nltk_cky.native cimport buffers, primitives
from nltk_cky.native.buffers cimport BitWords, IntList

@cython.final
cdef class Selection:
    cdef RoughGrammar grammar  # from which it selects
    cdef BitWords starts, ends  # by state: bit i is set if it might start, or end, at i
    cdef BitWords waiting  # a bit for each state whose parents have yet to hear of a change
    cdef IntList meeting  # the joins of the state at hand whose children might meet
    cdef IntList states  # those that are selected, without the empty one
    cdef IntList is_selected  # by state
    cdef BitWords joins  # a bit for each join that is selected
    cdef void add_seed(self, int state, int i) noexcept nogil
    @cython.locals(news=cython.ulonglong)
    cdef inline void extend(self, int state, unsigned long long starts, unsigned long long ends) noexcept nogil
    @cython.locals(is_settled=bint)
    cdef void go_up(self) noexcept nogil
    cdef inline void extend_parents_of(self, int child) noexcept nogil
    @cython.locals(count=Py_ssize_t)
    cdef inline void add_meeting(self, Index joins, int state) noexcept nogil
    cdef inline void extend_parent(self, int join) noexcept nogil
    @cython.locals(done=int)
    cdef void go_down(self) noexcept nogil
    cdef inline void select(self, int state) noexcept nogil
