cdef class Task:
    cdef bint run(self) except -1 nogil
