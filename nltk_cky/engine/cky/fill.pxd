cimport cython

from nltk_cky.engine.cky.beam cimport Beam
from nltk_cky.engine.cky.chart cimport CKYChart
from nltk_cky.engine.cky.guard cimport Guard
from nltk_cky.engine.cky.joins cimport Joins, Lookahead
from nltk_cky.engine.cky.recurrence cimport Fill
from nltk_cky.engine.cky.row cimport Row
from nltk_cky.native cimport primitives
from nltk_cky.native.buffers cimport FloatList

@cython.locals(task=Fill, watch=Guard, in_range=bint)
cpdef bint fill(CKYChart chart, list corners, bint dense, budget, pruning) except -1
