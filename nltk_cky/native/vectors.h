/* The innermost loops, once for each set of vector instructions.
 * vectors.py gives their meaning in plain Python. */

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
#define CKY_MIN(a, b) ((a) < (b) ? (a) : (b))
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

/* The outside pass. Runs begin and end with whole blocks of four. */
#ifdef __GNUC__
typedef double cky_four __attribute__((vector_size(32), aligned(8), may_alias));
#define CKY_SUM_OF_FOUR(v) ((v[0] + v[2]) + (v[1] + v[3]))
#else
typedef double cky_four;
#define CKY_SUM_OF_FOUR(v) v
#endif
#define CKY_FOUR(values, run) (*(cky_four *)(values + run[0] + j))

#define CKY_BACKWARDS(variant, target)                                                 \
    target static inline int cky_combine_backwards_##variant(                          \
        Py_ssize_t k, const int *selected, int count, const int *joins,                \
        const double *weights, const int *runs, const int *extents,                    \
        const double *inside, double *outside, int with_counts, double *counts) {      \
        for (int n = 0; n < count; n++) {                                              \
            const int *join = joins + 4 * (Py_ssize_t)selected[n];                     \
            const int *parent = extents + 4 * (Py_ssize_t)join[0];                     \
            const int *right = extents + 4 * (Py_ssize_t)runs[join[2] + k];            \
            double weight = weights[join[3]], factor = weight * inside[join[1] + k];   \
            Py_ssize_t j = CKY_MAX(parent[1], right[1]);                               \
            Py_ssize_t end = CKY_MIN(parent[2], right[2]);                             \
            cky_four sum = {0};                                                        \
            for (; j < end; j += sizeof(cky_four) / sizeof(double)) {                  \
                cky_four above = CKY_FOUR(outside, parent);                            \
                sum += above * CKY_FOUR(inside, right);                                \
                CKY_FOUR(outside, right) += above * factor;                            \
            }                                                                          \
            double share = CKY_SUM_OF_FOUR(sum);                                       \
            outside[join[1] + k] += weight * share;                                    \
            if (with_counts) counts[join[3]] += factor * share;                        \
        }                                                                              \
        return 0;                                                                      \
    }
CKY_BACKWARDS(0, )

/* One rule with latent substates. A row of weights is `stride` long, of which `blocks`
 * of eight are in use. */
#define CKY_RULE                                                                       \
    const float *weights, const int *pairs, int count, int stride, int blocks,         \
    const float *left, const float *right
#define CKY_SUM_OF_EIGHT(v) (((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7])))
#ifdef __GNUC__
typedef float cky_eight __attribute__((vector_size(32), aligned(4), may_alias));
#define CKY_LANES 8
#define CKY_SUM CKY_SUM_OF_EIGHT
#else
typedef float cky_eight;
#define CKY_LANES 1
#define CKY_SUM(v) v
#endif
#define CKY_BLOCK(values) ((cky_eight *)(values))[b]
#define CKY_EACH_BLOCK(BLOCKS) for (int b = 0; b < BLOCKS * (8 / CKY_LANES); b++)

/* A compiler may not reorder a sum of floats, so the eight lanes are spelt out. */
static inline float cky_dot(const float *first, const float *second, int blocks) {
    float sums[8] = {0};
    for (; blocks > 0; blocks--, first += 8, second += 8)
        for (int n = 0; n < 8; n++) sums[n] += first[n] * second[n];
    return CKY_SUM_OF_EIGHT(sums);
}

/* With a constant number of blocks, a row of sums stays in registers. */
#define CKY_MOST_BLOCKS 16
#define CKY_FOR_BLOCKS(BODY)                                                           \
    switch (blocks) {                                                                  \
        case 1: BODY(1) case 2: BODY(2) case 3: BODY(3) case 4: BODY(4)                \
        case 5: BODY(5) case 6: BODY(6) case 7: BODY(7) case 8: BODY(8)                \
        default: BODY(blocks)                                                          \
    }

#define CKY_INSIDE(BLOCKS)                                                             \
    {                                                                                  \
        cky_eight sums[CKY_MOST_BLOCKS * (8 / CKY_LANES)], zero = {0};                 \
        CKY_EACH_BLOCK(BLOCKS) sums[b] = zero;                                         \
        for (int n = 0; n < count; n++, weights += stride) {                           \
            float both = left[pairs[2 * n]] * right[pairs[2 * n + 1]];                 \
            CKY_EACH_BLOCK(BLOCKS) sums[b] += both * CKY_BLOCK(weights);               \
        }                                                                              \
        CKY_EACH_BLOCK(BLOCKS) CKY_BLOCK(to) = sums[b];                                \
        return 0;                                                                      \
    }

#define CKY_OUTSIDE(BLOCKS)                                                            \
    {                                                                                  \
        cky_eight scaled[CKY_MOST_BLOCKS * (8 / CKY_LANES)];                           \
        CKY_EACH_BLOCK(BLOCKS) scaled[b] = factor * CKY_BLOCK(above);                  \
        for (int n = 0; n < count; n++, weights += stride) {                           \
            float on_left = left[pairs[2 * n]], on_right = right[pairs[2 * n + 1]];    \
            cky_eight sum = {0};                                                       \
            CKY_EACH_BLOCK(BLOCKS) sum += scaled[b] * CKY_BLOCK(weights);              \
            float share = CKY_SUM(sum);                                                \
            to_left[pairs[2 * n]] += share * on_right;                                 \
            to_right[pairs[2 * n + 1]] += share * on_left;                             \
            if (counts)                                                                \
                CKY_EACH_BLOCK(BLOCKS)                                                 \
                    CKY_BLOCK(counts + n * stride) += on_left * on_right * scaled[b];  \
        }                                                                              \
        return 0;                                                                      \
    }

#define CKY_LATENT(variant, target)                                                    \
    target static inline int cky_latent_inside_##variant(CKY_RULE, float *to) {        \
        CKY_FOR_BLOCKS(CKY_INSIDE)                                                     \
    }                                                                                  \
    target static inline int cky_latent_outside_##variant(                             \
        CKY_RULE, float factor, const float *above, float *to_left, float *to_right,   \
        float *counts) {                                                               \
        CKY_FOR_BLOCKS(CKY_OUTSIDE)                                                    \
    }
CKY_LATENT(0, )

/* Many rules over the spans of one width. A parent's sums for a few blocks of spans stay
 * in registers. */
#define CKY_BLOCKS_AT_ONCE 8
#define CKY_EACH_PARENT(BLOCKS)                                                        \
    for (int parent = 0; parent < parents; parent++) {                                 \
        int first = firsts[parent * groups], end = ends[parent * groups];              \
        if (first == end) continue;                                                    \
        cky_eight sums[CKY_BLOCKS_AT_ONCE * (8 / CKY_LANES)], zero = {0};              \
        CKY_EACH_BLOCK(BLOCKS) sums[b] = zero;                                         \
        for (int n = first; n < end; n++) {                                            \
            const float *left = left_table + lefts[n] * left_stride + i;               \
            const float *right = right_table + rights[n] * right_stride + i;           \
            CKY_EACH_BLOCK(BLOCKS)                                                     \
                sums[b] += weights[n] * CKY_BLOCK(left) * CKY_BLOCK(right);            \
        }                                                                              \
        CKY_EACH_BLOCK(BLOCKS)                                                         \
            CKY_BLOCK(to + parent * stride + i) += CKY_BLOCK(factors + i) * sums[b];   \
    }                                                                                  \
    continue;

#define CKY_ADD_PRODUCTS(variant, target)                                              \
    target static inline int cky_add_products_##variant(                               \
        const int *firsts, const int *ends, int groups, int parents,                   \
        const int *lefts, const int *rights, const float *weights,                     \
        const float *left_table, Py_ssize_t left_stride,                               \
        const float *right_table, Py_ssize_t right_stride,                             \
        const float *factors, float *to, Py_ssize_t stride) {                          \
        for (int i = 0; i < stride; i += 8 * CKY_BLOCKS_AT_ONCE) {                     \
            int blocks = CKY_MIN((stride - i) / 8, CKY_BLOCKS_AT_ONCE);                \
            CKY_FOR_BLOCKS(CKY_EACH_PARENT)                                            \
        }                                                                              \
        return 0;                                                                      \
    }
CKY_ADD_PRODUCTS(0, )

/* Rough costs, for sixteen spans at once. Most groups have a single split, and gain
 * from a copy of the loop in which that is a constant. */
#define CKY_EACH_JOIN(V, SPLITS)                                                       \
    for (const int *join = joins; join < joins + 4 * (Py_ssize_t)count; join += 4) {   \
        const unsigned short *left = lefts + join[1], *right = rights + join[2];       \
        CKY_COSTS_##V least = CKY_PLUS_##V(CKY_LOAD_##V(left), CKY_LOAD_##V(right));   \
        for (int more = SPLITS - 1; more > 0; more--) {                                \
            left += stride, right -= stride - 1;                                       \
            CKY_COSTS_##V sum = CKY_PLUS_##V(CKY_LOAD_##V(left), CKY_LOAD_##V(right)); \
            least = CKY_LESSER_##V(least, sum);                                        \
        }                                                                              \
        least = CKY_PLUS_##V(least, CKY_SAME_##V(join[3]));                            \
        CKY_STORE_##V(to + join[0], CKY_LESSER_##V(least, CKY_LOAD_##V(to + join[0]))); \
    }

#define CKY_JOIN_COSTS(V, target)                                                      \
    target static inline int cky_join_costs_##V(                                       \
        unsigned short *costs, Py_ssize_t stride, const int *joins, int count,         \
        int width, int first, int last, int spans) {                                   \
        for (int i = 0; i < spans; i += 16) {                                          \
            unsigned short *to = costs + width * stride + i;                           \
            const unsigned short *lefts = costs + first * stride + i;                  \
            const unsigned short *rights = costs + (width - first) * stride + i + first; \
            if (first == last) CKY_EACH_JOIN(V, 1)                                     \
            else CKY_EACH_JOIN(V, last - first + 1)                                    \
        }                                                                              \
        return 0;                                                                      \
    }

typedef struct { unsigned short at[16]; } CKY_COSTS_0;
#define CKY_LANEWISE(name, parameters, lane)                                           \
    static inline CKY_COSTS_0 name parameters {                                        \
        CKY_COSTS_0 result;                                                            \
        for (int n = 0; n < 16; n++) result.at[n] = lane;                              \
        return result;                                                                 \
    }
CKY_LANEWISE(CKY_SAME_0, (int cost), cost)
CKY_LANEWISE(CKY_LOAD_0, (const unsigned short *place), place[n])
CKY_LANEWISE(CKY_LESSER_0, (CKY_COSTS_0 a, CKY_COSTS_0 b), CKY_MIN(a.at[n], b.at[n]))
CKY_LANEWISE(CKY_PLUS_0, (CKY_COSTS_0 a, CKY_COSTS_0 b),
             a.at[n] + CKY_MIN(b.at[n], (unsigned short)~a.at[n]))
#define CKY_STORE_0(place, costs) (*(CKY_COSTS_0 *)(place) = costs)
CKY_JOIN_COSTS(0, )

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#include <immintrin.h>

/* Variant 1, AVX2. */
#define CKY_AVX2 __attribute__((target("avx2")))
#define CKY_WIDE(PLUS, TIMES)                                                          \
    _mm256_storeu_pd(to, PLUS(_mm256_set1_pd(factor) TIMES _mm256_loadu_pd(from),      \
                              _mm256_loadu_pd(to)))
CKY_COMBINE(cky_max_plus_1, CKY_AVX2, CKY_WIDE, _mm256_max_pd, +)
CKY_COMBINE(cky_sum_product_1, CKY_AVX2, CKY_WIDE, _mm256_add_pd, *)
CKY_BACKWARDS(1, CKY_AVX2)
CKY_LATENT(1, CKY_AVX2)
CKY_ADD_PRODUCTS(1, CKY_AVX2)

#define CKY_COSTS_1 __m256i
#define CKY_SAME_1 _mm256_set1_epi16
#define CKY_LESSER_1 _mm256_min_epu16
#define CKY_PLUS_1 _mm256_adds_epu16
#define CKY_LOAD_1(place) _mm256_loadu_si256((const __m256i *)(place))
#define CKY_STORE_1(place, costs) _mm256_storeu_si256((__m256i *)(place), costs)
CKY_JOIN_COSTS(1, CKY_AVX2)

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
#define cky_combine_backwards_1 cky_combine_backwards_0
#define cky_latent_inside_1 cky_latent_inside_0
#define cky_latent_outside_1 cky_latent_outside_0
#define cky_add_products_1 cky_add_products_0
#define cky_join_costs_1 cky_join_costs_0
#define cky_having_bit_2 cky_having_bit_0
#define cky_widest_variant() 0
#endif

#define cky_combine(variant, is_max, ...)                                              \
    (is_max ? (variant ? cky_max_plus_1 : cky_max_plus_0)                              \
            : (variant ? cky_sum_product_1 : cky_sum_product_0))(__VA_ARGS__)
#define cky_combine_backwards(variant, ...)                                            \
    (variant ? cky_combine_backwards_1 : cky_combine_backwards_0)(__VA_ARGS__)
#define cky_latent_inside(variant, ...)                                                \
    (variant ? cky_latent_inside_1 : cky_latent_inside_0)(__VA_ARGS__)
#define cky_latent_outside(variant, ...)                                               \
    (variant ? cky_latent_outside_1 : cky_latent_outside_0)(__VA_ARGS__)
#define cky_add_products(variant, ...)                                                 \
    (variant ? cky_add_products_1 : cky_add_products_0)(__VA_ARGS__)
#define cky_join_costs(variant, ...)                                                   \
    (variant ? cky_join_costs_1 : cky_join_costs_0)(__VA_ARGS__)
#define cky_having_bit(variant, ...)                                                   \
    (variant == 2 ? cky_having_bit_2 : cky_having_bit_0)(__VA_ARGS__)
