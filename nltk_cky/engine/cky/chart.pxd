cimport cython
from nltk_cky.engine.chart cimport FilledChart
from nltk_cky.engine.weights cimport SeedWeights
from nltk_cky.native cimport buffers, primitives
from nltk_cky.native.buffers cimport BitWords, FloatList, IntList

cdef class CKYChart(FilledChart):
    cdef IntList slot  # by state: where its rows begin in `runs`
    cdef IntList runs  # by slot plus i: the state's run in row i
    cdef IntList state  # by run
    cdef IntList first_end, last_end  # by run: the least and greatest j with a score
    cdef IntList offset  # by run: where its score for j = 0 would stand
    cdef IntList extents  # by 4 * run: its offset, the ends of its stored blocks, its last j
    cdef Py_ssize_t run_count, room  # the runs that there are, and that there is room for
    cdef FloatList scores  # of all runs
    cdef IntList row_end  # row i has the runs from row_end[i + 1] up to row_end[i]
    cdef IntList scale  # by word: where the semiring needs it, its scores are times 2 ** this
    cdef readonly SeedWeights seed_weights  # of the sentence
    cdef public bint is_whole  # it has best scores, and no filter left anything out
    cdef readonly bint met_the_floor  # a `Floor` has replaced some score
    cdef BitWords posts  # by state plus one, modulo 32: a bit for each start, then for each end
    cdef IntList selected  # by `select_rules`: positions in `tables.by_parent`
    cdef dict empty_numbers  # by state and fencepost: a number for each empty item
    cdef rescale_seeds(self, int i)
    cdef expect(self, Py_ssize_t runs, Py_ssize_t scores)
    cdef int reserve(self, Py_ssize_t runs) except -1 nogil
    cdef Py_ssize_t add_run(self, int state, int i, int first, int last, int begin, int end) except? -1 nogil
    @cython.locals(outlier=double, is_in_range=int, exponent=int)
    cdef bint rescale_row(self, int i, int reach, Py_ssize_t first_score) except -1 nogil
    cdef int exponent_for(self, int i, int reach) noexcept nogil
    @cython.final
    cdef inline int run_of(self, int state, int i) noexcept
    cdef int number_of(self, int state, int i, int j) except -1
    cdef double stored_score(self, int state, int i, int j) except? -1
    @cython.final
    cdef inline double score_in_run(self, int run, int j) noexcept
    @cython.final
    @cython.locals(ends=cython.ulonglong, last=int, j=int)
    cdef unsigned long long ends_in_window(self, int run, int first) noexcept
    cdef double seed_score(self, int state, int i) except? -1
    cdef int add_by_rules(self, int state, int i, int j, IntList found) except -1
    @cython.final
    @cython.locals(count=int, position=int)
    cdef inline int select_rules(self, int state, int i, int j) except -1
    @cython.locals(state=int)
    cdef int mark_posts(self) except -1
    cdef int add_splits(self, int rule, int i, int j, IntList found) except -1
    @cython.final
    @cython.locals(size=Py_ssize_t, first=int, end=int, run=int, is_stored=int, k=int)
    cdef inline int add_meetings(self, int rule, int left, int right_slot, int j, IntList found) except -1
    cpdef list cell(self, int i, int j)
    @cython.locals(entry=tuple)
    cpdef dict best_nonterminals(self, int i)
    cdef Py_ssize_t memory(self) noexcept nogil
