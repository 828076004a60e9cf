#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/run.h"

#define CHECK(condition)                                                                           \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition);                \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

#define DESTROY(table) (table)->component.destroy(table)

static inline size_t row_words(int32_t n) {
    return ((size_t)n + 511) / 512 * 8;
}

static inline bool adjacent(const uint64_t *rows, int32_t n, int32_t u, int32_t v) {
    return rows[(size_t)u * row_words(n) + (size_t)v / 64] >> v % 64 & 1;
}

/* A random graph whose vertex 0 is isolated, so that one counter is always at its limit. */
static inline uint64_t *random_rows(int32_t n, double density, ils_rng *rng) {
    size_t words = row_words(n);
    uint64_t *rows = aligned_alloc(64, (size_t)n * words * 8);
    memset(rows, 0, (size_t)n * words * 8);
    for (size_t u = 1; u < (size_t)n; u++)
        for (size_t v = 1; v < u; v++)
            if (ils_random_unit(rng) < density) {
                rows[u * words + v / 64] |= (uint64_t)1 << v % 64;
                rows[v * words + u / 64] |= (uint64_t)1 << u % 64;
            }
    return rows;
}

#endif
