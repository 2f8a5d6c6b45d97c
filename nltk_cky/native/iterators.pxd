cdef class Steady:
    cdef object items, interruption
