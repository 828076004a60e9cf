#include <math.h>
#include <string.h>

#include "common/matrix.h"
#include "graphs/api.h"

/* The matrix sorts and merges the edges by itself. */
static void build_dense(int32_t n, const int32_t *pairs, int64_t count, uint64_t *matrix,
                        int64_t *offsets, int32_t *neighbours) {
    size_t words = matrix_row_words((size_t)n);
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

/* Writing each entry straight to its list would miss the cache and the address translation every
 * time. So entries wait in buckets of consecutive vertices, whose lists then fill one at a time. */
enum { BUCKET_BITS = 14, BUCKET = 1 << BUCKET_BITS };

typedef struct buckets {
    int64_t *starts, *ends;
    uint16_t *owners; /* within the bucket */
    int32_t *values;
    int64_t next[BUCKET];
} buckets;

static inline void put(buckets *b, int32_t owner, int32_t value) {
    int64_t at = b->ends[owner >> BUCKET_BITS]++;
    b->owners[at] = (uint16_t)(owner % BUCKET);
    b->values[at] = value;
}

/* Moves the entries to their lists, in the order in which they were put. */
static void empty_buckets(buckets *b, int32_t n, int64_t *offsets, int32_t *lists) {
    for (int32_t first = 0, i = 0; first < n; first += BUCKET, i++) {
        memset(b->next, 0, (size_t)(n - first < BUCKET ? n - first : BUCKET) * sizeof *b->next);
        for (int64_t at = b->starts[i]; at < b->ends[i]; at++)
            b->next[b->owners[at]]++;
        for (int32_t v = first; v < n && v < first + BUCKET; v++) {
            offsets[v + 1] = offsets[v] + b->next[v - first];
            b->next[v - first] = offsets[v];
        }
        for (int64_t at = b->starts[i]; at < b->ends[i]; at++)
            lists[b->next[b->owners[at]]++] = b->values[at];
        b->ends[i] = b->starts[i];
    }
}

static void drop_loops_and_repeats(int32_t n, int64_t *offsets, int32_t *neighbours) {
    int64_t kept = 0, i = 0;
    for (int32_t v = 0; v < n; v++) {
        for (int32_t last = -1; i < offsets[v + 1]; last = neighbours[i++])
            if (neighbours[i] != last && neighbours[i] != v)
                neighbours[kept++] = neighbours[i];
        offsets[v + 1] = kept;
    }
}

/* Groups the edges by one end, then transposes, which leaves every list sorted. */
static bool build_sparse(int32_t n, const int32_t *pairs, int64_t count, int64_t *offsets,
                         int32_t *neighbours) {
    size_t total = (size_t)n / BUCKET + 2, entries = 2 * (size_t)count + 1;
    buckets *b = malloc(sizeof *b);
    int64_t *starts = calloc(2 * total, sizeof *starts);
    uint16_t *owners = malloc(entries * sizeof *owners);
    int32_t *values = malloc(entries * sizeof *values);
    bool ok = b && starts && owners && values;
    if (ok) {
        b->starts = starts;
        b->ends = starts + total;
        b->owners = owners;
        b->values = values;
        for (int64_t i = 0; i < 2 * count; i++)
            starts[(pairs[i] >> BUCKET_BITS) + 1]++;
        for (size_t i = 1; i < total; i++)
            b->ends[i] = starts[i] += starts[i - 1];
        for (int64_t i = 0; i < 2 * count; i++)
            put(b, pairs[i], pairs[i ^ 1]);
        empty_buckets(b, n, offsets, neighbours);
        for (int32_t v = 0; v < n; v++)
            for (int64_t i = offsets[v]; i < offsets[v + 1]; i++)
                put(b, neighbours[i], v);
        empty_buckets(b, n, offsets, neighbours);
        drop_loops_and_repeats(n, offsets, neighbours);
    }
    free(b);
    free(starts);
    free(owners);
    free(values);
    return ok;
}

bool graph_build(int32_t n, const int32_t *pairs, int64_t count, uint64_t *matrix, int64_t *offsets,
                 int32_t *neighbours) {
    if (!matrix)
        return build_sparse(n, pairs, count, offsets, neighbours);
    build_dense(n, pairs, count, matrix, offsets, neighbours);
    return true;
}

/* Where v is in the list of u, which has it. */
static int64_t place(const int64_t *offsets, const int32_t *neighbours, int32_t u, int32_t v) {
    int64_t at = offsets[u];
    for (int64_t size = offsets[u + 1] - at; size > 1; size -= size / 2)
        at += neighbours[at + size / 2] <= v ? size / 2 : 0;
    return at;
}

int64_t graph_weigh(const int32_t *pairs, const double *given, int64_t count,
                    const int64_t *offsets, const int32_t *neighbours, double *weights) {
    const double rounding = 1e-9;
    for (int64_t i = 0; i < count; i++) {
        int32_t u = pairs[2 * i], v = pairs[2 * i + 1];
        if (u == v)
            continue;
        int64_t at = place(offsets, neighbours, u, v);
        if (fabs(weights[at] - given[i]) > rounding * fabs(given[i]))
            return i;
        weights[at] = weights[place(offsets, neighbours, v, u)] = given[i];
    }
    return -1;
}
