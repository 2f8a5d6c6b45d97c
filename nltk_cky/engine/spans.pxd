cimport cython
from nltk_cky.native cimport buffers
from nltk_cky.native.buffers cimport FloatList, IntList

@cython.locals(
    by_start=FloatList, by_end=FloatList, splits=IntList, found=IntList, pending=IntList,
    posts=Py_ssize_t, i=Py_ssize_t, j=Py_ssize_t, k=Py_ssize_t, split=Py_ssize_t,
)
cpdef list best_bracketing(object[double, ndim=2] scores)

@cython.locals(
    i=Py_ssize_t, j=Py_ssize_t, label=Py_ssize_t, posts=Py_ssize_t, labels=Py_ssize_t, no_nan=bint,
    top0=float, top1=float, top2=float, top3=float, sum0=float, sum1=float,
)
cpdef bint label_maxima(object[float, ndim=3, mode="c"] scores, object[double, ndim=2] maxima, Py_ssize_t length) except -1
