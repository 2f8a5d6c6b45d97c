cdef class KeepsRaising:
    cdef object items  # the iterator inside
    cdef object interruption  # what it raised, or None
