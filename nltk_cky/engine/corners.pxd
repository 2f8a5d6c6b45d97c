cimport cython

from nltk_cky.engine.tables cimport Index, Tables
from nltk_cky.native.buffers cimport IntList

@cython.final
cdef class StateSet:
    cdef Tables tables
    cdef bytearray flag_store
    cdef unsigned char* flags
    cdef IntList members
    @cython.locals(position=Py_ssize_t, state=Py_ssize_t, done=Py_ssize_t)
    cdef void add_neighbours(self, StateSet source, Index neighbours) noexcept

@cython.locals(expected=StateSet, ended=StateSet)
cpdef tuple around(Tables tables, previous_word)

@cython.locals(reached=StateSet)
cpdef bytes closure(Tables tables, states, Index neighbours)
