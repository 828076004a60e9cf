/* The vector layer: all that differs between instruction sets. The including file defines
 * KERNEL_AVX512 or KERNEL_AVX2, or neither for the 128-bit baseline (SSE2 or NEON). */
#ifndef KPLEX_VECTOR_H
#define KPLEX_VECTOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define INLINE static inline __attribute__((always_inline))
/* For rare paths, and for large ones: the time to compile a function grows faster than its size. */
#define NOINLINE static __attribute__((noinline))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

#if defined(KERNEL_AVX512)
#define VEC_WORDS 8
#elif defined(KERNEL_AVX2)
#define VEC_WORDS 4
#else
#define VEC_WORDS 2
#endif

typedef uint64_t vec __attribute__((vector_size(8 * VEC_WORDS)));

/* Bit i of the result says whether word i is non-zero. */
INLINE uint64_t vec_occupied(vec x) {
#if defined(KERNEL_AVX512)
    return _mm512_test_epi64_mask((__m512i)x, (__m512i)x);
#elif defined(KERNEL_AVX2)
    return 15 ^ (uint32_t)_mm256_movemask_pd((__m256d)(x == 0));
#else
    return (uint64_t)(x[0] != 0) | (uint64_t)(x[1] != 0) << 1;
#endif
}

INLINE bool vec_any(vec x) {
#if defined(KERNEL_AVX512)
    return vec_occupied(x) != 0;
#elif defined(KERNEL_AVX2)
    return !_mm256_testz_si256((__m256i)x, (__m256i)x);
#else
    return (x[0] | x[1]) != 0;
#endif
}

/* All ones if x is zero, and otherwise zero. */
INLINE vec vec_none(vec x) {
    return (vec){0} - (uint64_t)!vec_any(x);
}

/* The number of set bits in each word. */
INLINE vec vec_count(vec x) {
#if defined(KERNEL_AVX512)
    /* By a table, since Skylake and Cascade Lake lack the instruction for it. */
    const __m512i table = _mm512_set4_epi32(0x04030302, 0x03020201, 0x03020201, 0x02010100);
    __m512i low = _mm512_shuffle_epi8(table, (__m512i)(x & 0x0f0f0f0f0f0f0f0fu));
    __m512i high = _mm512_shuffle_epi8(table, (__m512i)(x >> 4 & 0x0f0f0f0f0f0f0f0fu));
    return (vec)_mm512_sad_epu8(_mm512_add_epi8(low, high), _mm512_setzero_si512());
#elif defined(KERNEL_AVX2)
    const __m256i table = _mm256_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4, 0, 1, 1,
                                           2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);
    __m256i low = _mm256_shuffle_epi8(table, (__m256i)(x & 0x0f0f0f0f0f0f0f0fu));
    __m256i high = _mm256_shuffle_epi8(table, (__m256i)(x >> 4 & 0x0f0f0f0f0f0f0f0fu));
    return (vec)_mm256_sad_epu8(_mm256_add_epi8(low, high), _mm256_setzero_si256());
#else
    x -= x >> 1 & 0x5555555555555555u;
    x = (x & 0x3333333333333333u) + (x >> 2 & 0x3333333333333333u);
    x = (x + (x >> 4)) & 0x0f0f0f0f0f0f0f0fu;
    x += x >> 8;
    x += x >> 16;
    return (x + (x >> 32)) & 127;
#endif
}

INLINE uint32_t word_count(uint64_t word) {
    return (uint32_t)__builtin_popcountll(word);
}

INLINE int32_t word_first(uint64_t word) {
    return __builtin_ctzll(word);
}

/* The first set bit at or after `start` (modulo 64), going round. */
INLINE int32_t word_next(uint64_t word, uint32_t start) {
    return (word_first(word >> (start & 63) | word << (-start & 63)) + (int32_t)(start & 63)) & 63;
}

/* The position of the set bit that has `rank` set bits below it. */
INLINE int32_t word_select(uint64_t word, uint32_t rank) {
#if defined(KERNEL_AVX512) || defined(KERNEL_AVX2)
    return word_first(_pdep_u64((uint64_t)1 << rank, word));
#else
    while (rank--)
        word &= word - 1;
    return word_first(word);
#endif
}

/* The bits of `word` that `mask` selects, closed up at the low end. */
INLINE uint64_t word_extract(uint64_t word, uint64_t mask) {
#if defined(KERNEL_AVX512) || defined(KERNEL_AVX2)
    return _pext_u64(word, mask);
#else
    uint64_t result = 0;
    for (uint64_t bit = 1; mask; mask &= mask - 1, bit <<= 1)
        result |= word & mask & -mask ? bit : 0;
    return result;
#endif
}

#endif
