cimport cython

from nltk_cky.engine.cky cimport beam, recurrence as cky, guard, joins, row, chart as runs
from nltk_cky.native cimport primitives as native

@cython.locals(task=cky.Fill, watch=guard.Guard, in_range=bint)
cpdef bint fill(runs.Runs chart, list corners, bint dense, budget, pruning) except -1
