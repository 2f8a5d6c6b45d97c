from nltk_cky.native.tasks cimport Task

# Cython's own declarations of these would be read again for each module that it
# translates, which takes a quarter of its time.
cdef extern from "<math.h>" nogil:
    double exp2(double exponent)
    double frexp(double value, int* exponent)
    double log2(double value)
    long lrint(double value)

cdef extern from "<string.h>" nogil:
    void* memcpy(void* target, const void* source, size_t size)
    void* memmove(void* target, const void* source, size_t size)

cdef extern from "Python.h":
    ctypedef struct PyObject
    ctypedef struct PyTypeObject
    void PyObject_GC_Track(void* value)
    void PyObject_GC_UnTrack(void* value)
    char* PyByteArray_AS_STRING(store)
    int PyByteArray_Resize(store, Py_ssize_t size) except -1
    PyObject** PySequence_Fast_ITEMS(values)
    PyObject* PyList_GET_ITEM(PyObject* values, Py_ssize_t index) nogil
    char* PyBytes_AS_STRING(PyObject* value) nogil

cdef extern from * nogil:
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

    /* Made as an `object` is, an instance keeps its attributes without a dictionary. In
     * Python 3.11 and 3.12, a node of a tree then takes a third of the memory. */
    static inline PyObject *cky_new_empty(PyTypeObject *kind, PyObject *no_arguments) {
    #if CYTHON_COMPILING_IN_CPYTHON
        return PyBaseObject_Type.tp_new(kind, no_arguments, NULL);
    #else
        return PyType_GenericAlloc(kind, 0);
    #endif
    }

    /* Appending leaves spare room in each node, which slows the garbage collector by a
     * fifth over many trees. Other builds of Python lay a list out differently, so there
     * only the public API is used. */
    static inline int cky_fill_reversed(PyObject *empty, PyObject **items, Py_ssize_t size) {
    #if CYTHON_COMPILING_IN_CPYTHON && !defined(Py_GIL_DISABLED)
        PyListObject *list = (PyListObject *)empty;
        if (!(list->ob_item = PyMem_New(PyObject *, size))) return PyErr_NoMemory(), -1;
        for (Py_ssize_t n = 0; n < size; n++) list->ob_item[n] = Py_NewRef(items[size - 1 - n]);
        list->allocated = size;
        Py_SET_SIZE(list, size);
    #else
        while (size--) if (PyList_Append(empty, items[size])) return -1;
    #endif
        return 0;
    }
    """
    object cky_new_empty(PyTypeObject* kind, tuple no_arguments)
    int cky_fill_reversed(PyObject* empty, PyObject** items, Py_ssize_t size) except -1
    int lowest_bit "cky_lowest_bit" (unsigned long long word) noexcept

cdef inline object new_store(str typecode):
    return bytearray()

cdef inline int* grow_ints(store, Py_ssize_t length) except NULL:
    PyByteArray_Resize(store, length * sizeof(int))
    return <int*>PyByteArray_AS_STRING(store)

cdef inline unsigned long long* grow_words(store, Py_ssize_t length) except NULL:
    PyByteArray_Resize(store, length * sizeof(unsigned long long))
    return <unsigned long long*>PyByteArray_AS_STRING(store)

cdef inline double* no_floats(store) noexcept:
    return NULL

cdef inline double* grow_floats(store, double* first, Py_ssize_t size, Py_ssize_t length) except NULL:
    cdef Py_ssize_t shift = <char*>first - PyByteArray_AS_STRING(store) if size else 0
    PyByteArray_Resize(store, length * sizeof(double) + 64)
    cdef char* moved = PyByteArray_AS_STRING(store) + shift
    first = <double*>((<size_t>PyByteArray_AS_STRING(store) + 63) & ~(<size_t>63))
    if <char*>first != moved:
        memmove(first, moved, size * sizeof(double))
    return first

cdef inline float* singles(values) except? NULL:
    return NULL if values is None else <float*><size_t>values.ctypes.data

cdef inline int* ints(values) except? NULL:
    return <int*><size_t>values.ctypes.data

cdef inline float* singles_from(float* values, Py_ssize_t first) noexcept nogil:
    return values + first if values else NULL

cdef inline int* ints_from(int* values, Py_ssize_t first) noexcept nogil:
    return values + first

cdef inline unsigned short* as_shorts(double* values) noexcept nogil:
    return <unsigned short*>values

cdef inline void* borrowed(list values) noexcept:
    return <void*>values

cdef inline const unsigned char* flags_at(void* flags, Py_ssize_t index) noexcept nogil:
    return <const unsigned char*>PyBytes_AS_STRING(PyList_GET_ITEM(<PyObject*>flags, index))

cdef inline object list_from_stack(type list_class, list stack, Py_ssize_t first, Py_ssize_t end):
    made = cky_new_empty(<PyTypeObject*>list_class, ())
    cky_fill_reversed(<PyObject*>made, PySequence_Fast_ITEMS(stack) + first, end - first)
    return made

cdef inline void collect_last(container) noexcept:
    PyObject_GC_UnTrack(<void*>container)
    PyObject_GC_Track(<void*>container)

cdef inline bytes packed(int* values, Py_ssize_t size):
    return (<char*>values)[: size * sizeof(int)]

cdef inline void unpack(bytes record, int* values, Py_ssize_t first) noexcept:
    memcpy(values + first, PyBytes_AS_STRING(<PyObject*>record), len(record))

cdef inline unsigned long long bit(int position) noexcept nogil:
    return 1ULL << position

cdef inline unsigned long long bits_between(int first, int last) noexcept nogil:
    return ~0ULL << first & ~0ULL >> (63 - last)

cdef inline double power_of_two(double exponent) noexcept nogil:
    return exp2(exponent)

cdef inline double logarithm(double value) noexcept nogil:
    return log2(value)

cdef inline int exponent_of(double value) noexcept nogil:
    cdef int exponent
    frexp(value, &exponent)
    return exponent

cdef inline int rounded(double value) noexcept nogil:
    return lrint(value)

cdef inline bint without_gil(Task task) except -1:
    with nogil:
        return task.run()
