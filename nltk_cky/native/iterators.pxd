cdef class KeepsRaising:
    cdef object items, interruption
