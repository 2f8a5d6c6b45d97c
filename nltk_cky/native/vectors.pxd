cdef extern from "nltk_cky/native/vectors.h" nogil:
    int widest_variant "cky_widest_variant" () noexcept
    int having_bit "cky_having_bit" (int variant, unsigned long long* masks, int count, int bit, int* found) noexcept
    int combine "cky_combine" (int variant, bint is_max, double* row, int k, int blocks, int* selected, int count, int* joins, double* weights, int* runs, int* extents, double* scores) noexcept
    float dot "cky_dot" (float* first, float* second, int blocks) noexcept
    int latent_inside "cky_latent_inside" (int variant, float* weights, int* pairs, int count, int stride, int blocks, float* left, float* right, float* to) noexcept
    int latent_outside "cky_latent_outside" (int variant, float* weights, int* pairs, int count, int stride, int blocks, float* left, float* right, float factor, float* above, float* to_left, float* to_right, float* counts) noexcept
    int join_costs "cky_join_costs" (int variant, unsigned short* costs, int stride, int* joins, int count, int width, int first, int last, int spans) noexcept
    int combine_backwards "cky_combine_backwards" (int variant, int k, int* selected, int count, int* joins, double* weights, int* runs, int* extents, double* inside, double* outside, bint with_counts, double* counts) noexcept
    int add_products "cky_add_products" (int variant, int* firsts, int* ends, int groups, int parents, int* lefts, int* rights, float* weights, float* left_table, int left_stride, float* right_table, int right_stride, float* factors, float* to, int stride) noexcept
