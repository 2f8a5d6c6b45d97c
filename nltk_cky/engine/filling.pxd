cimport cython

from nltk_cky.engine cimport beam, cky, guard, joins, native, row, runs

@cython.locals(task=cky.Fill, watch=guard.Guard, in_range=bint)
cpdef bint fill(runs.Runs chart, list corners, bint dense, budget, pruning) except -1
