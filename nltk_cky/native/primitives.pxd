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
    void* PyMem_RawRealloc(void* block, size_t size) nogil
    void free "PyMem_RawFree" (void* block) nogil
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

cdef inline int* no_ints() noexcept:
    return NULL

cdef inline unsigned long long* no_words() noexcept:
    return NULL

cdef inline double* no_floats() noexcept:
    return NULL

cdef inline void* resized(void* block, size_t size) except NULL nogil:
    block = PyMem_RawRealloc(block, size)
    if not block:
        with gil:
            raise MemoryError()
    return block

cdef inline int* grow_ints(int* values, Py_ssize_t length) except NULL nogil:
    return <int*>resized(values, length * sizeof(int))

cdef inline unsigned long long* grow_words(unsigned long long* values, Py_ssize_t length) except NULL nogil:
    return <unsigned long long*>resized(values, length * sizeof(unsigned long long))

# The byte before the first float says how far into its block that float lies.
cdef inline int shift_of(double* values) noexcept nogil:
    return (<char*>values)[-1] if values else 0

cdef inline double* grow_floats(double* values, Py_ssize_t size, Py_ssize_t length) except NULL nogil:
    cdef int old_shift = shift_of(values)
    cdef char* block = <char*>resized(<char*>values - old_shift, length * sizeof(double) + 64)
    cdef int shift = 64 - <size_t>block % 64
    if shift != old_shift:
        memmove(block + shift, block + old_shift, size * sizeof(double))
        block[shift - 1] = shift
    return <double*>(block + shift)

cdef inline void free_floats(double* values) noexcept:
    free(<char*>values - shift_of(values))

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

cdef inline double doubled(int times) noexcept nogil:
    cdef unsigned long long bits = <unsigned long long>(1023 + times) << 52
    cdef double value
    memcpy(&value, &bits, sizeof(value))
    return value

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
