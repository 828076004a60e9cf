#include <string.h>

#include "graphs/api.h"

/* The matrix sorts and merges the edges by itself. */
static void build_dense(int32_t n, const int32_t *pairs, int64_t count, uint64_t *matrix,
                        int64_t *offsets, int32_t *neighbours) {
    size_t words = ((size_t)n + 511) / 512 * 8;
    for (int64_t i = 0; i < 2 * count; i++) {
        size_t u = (size_t)pairs[i], v = (size_t)pairs[i ^ 1];
        matrix[u * words + v / 64] |= (uint64_t)(u != v) << v % 64;
    }
    int64_t at = 0;
    for (int32_t u = 0; u < n; u++) {
        for (size_t w = 0; w < words; w++)
            for (uint64_t word = matrix[(size_t)u * words + w]; word; word &= word - 1)
                neighbours[at++] = (int32_t)(64 * w) + __builtin_ctzll(word);
        offsets[u + 1] = at;
    }
}

/* Groups the edges by one end, then transposes, which leaves every list sorted. */
static bool build_sparse(int32_t n, const int32_t *pairs, int64_t count, int64_t *offsets,
                         int32_t *neighbours) {
    int32_t *unsorted = malloc(((size_t)count * 2 + 1) * sizeof *unsorted);
    int64_t *next = malloc(((size_t)n + 1) * sizeof *next);
    bool ok = unsorted && next;
    if (ok) {
        for (int64_t i = 0; i < 2 * count; i++)
            offsets[pairs[i] + 1]++;
        for (int32_t v = 0; v < n; v++)
            offsets[v + 1] += offsets[v];
        memcpy(next, offsets, (size_t)n * sizeof *next);
        for (int64_t i = 0; i < 2 * count; i++)
            unsorted[next[pairs[i]]++] = pairs[i ^ 1];
        memcpy(next, offsets, (size_t)n * sizeof *next);
        for (int32_t v = 0; v < n; v++)
            for (int64_t i = offsets[v]; i < offsets[v + 1]; i++)
                neighbours[next[unsorted[i]]++] = v;
        int64_t kept = 0, i = 0;
        for (int32_t v = 0; v < n; v++) {
            for (int32_t last = -1; i < next[v]; last = neighbours[i++])
                if (neighbours[i] != last && neighbours[i] != v)
                    neighbours[kept++] = neighbours[i];
            offsets[v + 1] = kept;
        }
    }
    free(unsorted);
    free(next);
    return ok;
}

bool graph_build(int32_t n, const int32_t *pairs, int64_t count, uint64_t *matrix, int64_t *offsets,
                 int32_t *neighbours) {
    if (!matrix)
        return build_sparse(n, pairs, count, offsets, neighbours);
    build_dense(n, pairs, count, matrix, offsets, neighbours);
    return true;
}
