/* The innermost loop of the fill, once for each set of vector instructions.
 * native.py gives its meaning in plain Python. */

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

#define CKY_PARAMETERS                                                                 \
    double *row, Py_ssize_t k, int blocks, const int *selected, int count,             \
    const int *joins, const double *weights, const int *runs,                          \
    const int *extents, const double *scores

#define CKY_JOINS(FOUR, PLUS, TIMES, BEGIN, BLOCKS, ALSO)                              \
    for (int n = 0; n < count; n++) {                                                  \
        const int *join = joins + 3 * (Py_ssize_t)selected[n];                         \
        const int *run = extents + 4 * (Py_ssize_t)(runs + k)[join[2]];                \
        double factor = weights[selected[n]] TIMES (row + k)[join[1]];                 \
        double *to = row + BEGIN + join[0];                                            \
        const double *from = scores + BEGIN + run[0];                                  \
        for (int left = BLOCKS; left > 0; left--, to += 4, from += 4) FOUR(PLUS, TIMES); \
        ALSO;                                                                          \
    }                                                                                  \
    return reach;

/* A constant number of blocks lets the compiler unroll them. */
#define CKY_CASE(F, P, T, blocks) case blocks: CKY_JOINS(F, P, T, begin, blocks, )

#define CKY_COMBINE(name, target, F, P, T)                                             \
    target static inline int name(CKY_PARAMETERS) {                                    \
        Py_ssize_t begin = (k + 1) & ~3;                                               \
        int reach = 0;                                                                 \
        switch (blocks) {                                                              \
            CKY_CASE(F, P, T, 1) CKY_CASE(F, P, T, 2) CKY_CASE(F, P, T, 3)             \
            CKY_CASE(F, P, T, 4) CKY_CASE(F, P, T, 5) CKY_CASE(F, P, T, 6)             \
            CKY_CASE(F, P, T, 7) CKY_CASE(F, P, T, 8) CKY_CASE(F, P, T, 9)             \
        }                                                                              \
        CKY_JOINS(F, P, T, run[1], (run[2] - run[1]) >> 2,                             \
                  reach = run[3] > reach ? run[3] : reach)                             \
    }

/* Variant 0, for any processor. All four are read before any is written, so that the
 * compiler may make vectors of them. */
#define CKY_MAX(a, b) ((a) > (b) ? (a) : (b))
#define CKY_ADD(a, b) ((a) + (b))
#define CKY_PLAIN(PLUS, TIMES)                                                         \
    {                                                                                  \
        double a = factor TIMES from[0], b = factor TIMES from[1];                     \
        double c = factor TIMES from[2], d = factor TIMES from[3];                     \
        a = PLUS(a, to[0]), b = PLUS(b, to[1]);                                        \
        c = PLUS(c, to[2]), d = PLUS(d, to[3]);                                        \
        to[0] = a, to[1] = b, to[2] = c, to[3] = d;                                    \
    }
CKY_COMBINE(cky_max_plus_0, , CKY_PLAIN, CKY_MAX, +)
CKY_COMBINE(cky_sum_product_0, , CKY_PLAIN, CKY_ADD, *)

static inline int cky_having_bit_0(const unsigned long long *masks, int count, int bit, int *found) {
    int size = 0;
    for (int n = 0; n < count; n++) {
        found[size] = n;
        size += masks[n] >> bit & 1;
    }
    return size;
}

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#include <immintrin.h>

/* Variant 1, AVX2. */
#define CKY_AVX2 __attribute__((target("avx2")))
#define CKY_WIDE(PLUS, TIMES)                                                          \
    _mm256_storeu_pd(to, PLUS(_mm256_set1_pd(factor) TIMES _mm256_loadu_pd(from),      \
                              _mm256_loadu_pd(to)))
CKY_COMBINE(cky_max_plus_1, CKY_AVX2, CKY_WIDE, _mm256_max_pd, +)
CKY_COMBINE(cky_sum_product_1, CKY_AVX2, CKY_WIDE, _mm256_add_pd, *)

/* Variant 2, AVX-512, speeds up the selection; wider scores gain nothing. It reads
 * and writes up to 16 elements past the ends. */
__attribute__((target("avx512f"))) static inline int
cky_having_bit_2(const unsigned long long *masks, int count, int bit, int *found) {
    __m512i wanted = _mm512_set1_epi64(1ULL << bit);
    __m512i numbers = _mm512_set_epi32(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
    int size = 0;
    for (int n = 0; n < count; n += 16) {
        unsigned has = _mm512_test_epi64_mask(_mm512_loadu_si512(masks + n), wanted) |
                       _mm512_test_epi64_mask(_mm512_loadu_si512(masks + n + 8), wanted) << 8;
        has &= count - n < 16 ? (1u << (count - n)) - 1 : 0xffff;
        _mm512_storeu_si512(found + size, _mm512_maskz_compress_epi32(has, numbers));
        numbers = _mm512_add_epi32(numbers, _mm512_set1_epi32(16));
        size += __builtin_popcount(has);
    }
    return size;
}

#define cky_widest_variant()                                                           \
    (__builtin_cpu_supports("avx512f") ? 2 : __builtin_cpu_supports("avx2") ? 1 : 0)
#else
#define cky_max_plus_1 cky_max_plus_0
#define cky_sum_product_1 cky_sum_product_0
#define cky_having_bit_2 cky_having_bit_0
#define cky_widest_variant() 0
#endif

#define cky_max_plus(variant, ...) (variant ? cky_max_plus_1 : cky_max_plus_0)(__VA_ARGS__)
#define cky_sum_product(variant, ...)                                                  \
    (variant ? cky_sum_product_1 : cky_sum_product_0)(__VA_ARGS__)
#define cky_having_bit(variant, ...)                                                   \
    (variant == 2 ? cky_having_bit_2 : cky_having_bit_0)(__VA_ARGS__)
