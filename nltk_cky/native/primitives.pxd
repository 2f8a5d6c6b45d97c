from cpython cimport array
from cpython.mem cimport PyMem_Malloc
from cpython.object cimport PyObject, PyTypeObject
from cpython.ref cimport Py_XINCREF
from libc.math cimport exp2, frexp, log2, lrint
from libc.string cimport memcpy, memmove

from nltk_cky.native.tasks cimport Task

cdef extern from "Python.h":
    ctypedef struct PyVarObject
    ctypedef struct PyListObject:
        PyObject** ob_item
        Py_ssize_t allocated
    void Py_SET_SIZE(PyVarObject* values, Py_ssize_t size)
    object PyType_GenericAlloc(PyTypeObject* cls, Py_ssize_t size)
    PyObject* PyList_GET_ITEM(PyObject* values, Py_ssize_t index) nogil
    char* PyBytes_AS_STRING(PyObject* value) nogil

cdef extern from "nltk_cky/native/vectors.h" nogil:
    int lowest_bit "cky_lowest_bit" (unsigned long long word) noexcept
    int widest_variant "cky_widest_variant" () noexcept
    int having_bit "cky_having_bit" (int variant, unsigned long long* masks, int count, int bit, int* found) noexcept
    int max_plus "cky_max_plus" (int variant, double* row, int k, int blocks, int* selected, int count, int* joins, double* weights, int* runs, int* extents, double* scores) noexcept
    int sum_product "cky_sum_product" (int variant, double* row, int k, int blocks, int* selected, int count, int* joins, double* weights, int* runs, int* extents, double* scores) noexcept
    int mix "cky_mix" (int variant, float* weights, int* pairs, int count, int stride, int blocks, float* left, float* right, float factor, float* to) noexcept
    float unmix "cky_unmix" (int variant, float* weights, int* pairs, int count, int stride, int blocks, float* left, float* right, float factor, float* above, float* to_left, float* to_right, float* counts) noexcept

cdef inline float* singles(object values) except? NULL:
    if values is None:
        return NULL
    return <float*><size_t>values.ctypes.data

cdef inline float* singles_from(float* values, Py_ssize_t first) noexcept nogil:
    return values + first if values else NULL

cdef inline int* ints_from(int* values, Py_ssize_t first) noexcept nogil:
    return values + first

cdef inline int exponent_of(double value) noexcept nogil:
    cdef int exponent
    frexp(value, &exponent)
    return exponent

cdef inline int* ints(array.array values) noexcept:
    return values.data.as_ints

cdef inline unsigned long long* bit_words(array.array values) noexcept:
    return values.data.as_ulonglongs

cdef inline double* floats(array.array values) noexcept:
    return values.data.as_doubles

cdef inline void grow(array.array values, Py_ssize_t length) except *:
    array.resize(values, length)

cdef inline double* grow_aligned(array.array values, double* first, Py_ssize_t size, Py_ssize_t length) except NULL:
    cdef Py_ssize_t shift = first - values.data.as_doubles
    array.resize(values, length + 8)
    first = <double*>((<size_t>values.data.as_doubles + 63) & ~(<size_t>63))
    if first != values.data.as_doubles + shift:
        memmove(first, values.data.as_doubles + shift, size * sizeof(double))
    return first

cdef inline array.array empty_like(array.array values):
    return array.clone(values, 0, False)

cdef inline const unsigned char* flags_at(void* flags, Py_ssize_t index) noexcept nogil:
    return <const unsigned char*>PyBytes_AS_STRING(PyList_GET_ITEM(<PyObject*>flags, index))

cdef inline void* borrowed(list values) noexcept:
    return <void*>values

cdef inline object list_from_stack(type list_class, list stack, Py_ssize_t top, Py_ssize_t count):
    cdef Py_ssize_t index
    cdef PyObject* item
    made = PyType_GenericAlloc(<PyTypeObject*>list_class, 0)
    cdef PyListObject* inside = <PyListObject*>made
    inside.ob_item = <PyObject**>PyMem_Malloc(count * sizeof(PyObject*))
    if inside.ob_item == NULL:
        raise MemoryError()
    for index in range(count):
        item = inside.ob_item[index] = PyList_GET_ITEM(<PyObject*>stack, top - 1 - index)
        Py_XINCREF(item)
    inside.allocated = count
    Py_SET_SIZE(<PyVarObject*>made, count)
    return made

cdef inline bytes packed(int* values, Py_ssize_t size):
    return (<char*>values)[: size * sizeof(int)]

cdef inline void unpack(bytes record, int* values, Py_ssize_t first) noexcept:
    memcpy(values + first, PyBytes_AS_STRING(<PyObject*>record), len(record))

cdef inline unsigned long long bit(int position) noexcept nogil:
    return 1ULL << position

cdef inline double power_of_two(double exponent) noexcept nogil:
    return exp2(exponent)

cdef inline double logarithm(double value) noexcept nogil:
    return log2(value)

cdef inline int rounded(double value) noexcept nogil:
    return lrint(value)

cdef inline bint without_gil(Task task) except -1:
    with nogil:
        return task.run()
