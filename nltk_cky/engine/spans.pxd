cimport cython

from nltk_cky.engine cimport buffers
from nltk_cky.engine.buffers cimport FloatList, IntList

@cython.locals(
    by_start=FloatList, by_end=FloatList, splits=IntList, found=IntList, pending=IntList,
    posts=Py_ssize_t, i=Py_ssize_t, j=Py_ssize_t, k=Py_ssize_t, split=Py_ssize_t,
)
cpdef object best_bracketing(const double[:, :] scores)
