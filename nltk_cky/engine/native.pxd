from cpython cimport array
from cpython.list cimport PyList_Append
from cpython.object cimport PyTypeObject
from libc.math cimport exp2, log2

cdef extern from "Python.h":
    object PyType_GenericAlloc(PyTypeObject* cls, Py_ssize_t size)

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static __inline int cky_lowest_bit(unsigned long long word) {
        unsigned long position;
        _BitScanForward64(&position, word);
        return (int)position;
    }
    #else
    #define cky_lowest_bit __builtin_ctzll
    #endif
    """
    int lowest_bit "cky_lowest_bit" (unsigned long long word) noexcept

cdef inline int* ints(array.array values) noexcept:
    return values.data.as_ints

cdef inline double* floats(array.array values) noexcept:
    return values.data.as_doubles

cdef inline unsigned long long* bit_words(array.array values) noexcept:
    return values.data.as_ulonglongs

cdef inline int grow(array.array values, Py_ssize_t length) except -1:
    return array.resize(values, length)

cdef inline array.array empty_like(array.array values):
    return array.clone(values, 0, False)

cdef inline object empty_list(type list_class):
    return PyType_GenericAlloc(<PyTypeObject*>list_class, 0)

cdef inline unsigned long long bit(int position) noexcept:
    return 1ULL << position

cdef inline double power_of_two(double exponent) noexcept:
    return exp2(exponent)

cdef inline double logarithm(double value) noexcept:
    return log2(value)

cdef inline int append(object values, object value) except -1:
    return PyList_Append(values, value)
