cimport cython

cdef double _WORK_BETWEEN_CHECKS

@cython.final
cdef class Budget:
    cdef readonly object limits  # what each check enforces
    cdef object started  # by perf_counter; None until the next check
    cdef double work_left  # until the next check
    cdef long long checks  # how many there have been
    cpdef restart(self)
    cpdef int spend(self, double work, double memory) except -1 nogil
    cpdef int check(self, double memory) except -1 with gil
