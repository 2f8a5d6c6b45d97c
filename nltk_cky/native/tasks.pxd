cdef class Task:
    cdef bint run(self) except -1 nogil
    cpdef bint perform(self, bint release_gil) except -1

# Last, since that module needs the class above.
from nltk_cky.native cimport primitives
