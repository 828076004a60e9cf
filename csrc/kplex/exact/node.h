/* A node of the exact search: members that are in, and the candidates that may still join them.
 *
 * Every function takes the number of words in a set, so that small constants can be inlined. */
#ifndef KPLEX_NODE_H
#define KPLEX_NODE_H

#include "kplex/kernel/vector.h"

#define FOR_WORDS(i, words) for (int32_t i = 0; i < (words); i++)
/* Over the bits of an expression in `at`, the word's index. Each word is read as it is reached. */
#define FOR_BITS(v, word, words)                                                                   \
    for (int32_t at = 0, v; at < (words); at++)                                                    \
        for (uint64_t bits = (word); bits && (v = 64 * at + word_first(bits), 1); bits &= bits - 1)

typedef struct node {
    const uint64_t *rows;
    uint64_t *in, *candidates;
    int32_t k, size, members;
    int32_t *slack;   /* how many other candidates each vertex may still miss */
    int32_t *degrees; /* among the candidates */
    uint64_t work;

    /* The partition of bounds.h. */
    uint64_t *charged, *uncharged, *payers;
    int32_t capacity;

    uint64_t *scratch, *spare_scratch;
    int32_t *list, *costs; /* scratch */
} node;

INLINE const uint64_t *node_row(const node *x, int32_t v, int32_t words) {
    return x->rows + (size_t)v * (size_t)words;
}

INLINE bool has_bit(const uint64_t *set, int32_t v) {
    return set[v >> 6] >> (v & 63) & 1;
}

INLINE void add_bit(uint64_t *set, int32_t v) {
    set[v >> 6] |= (uint64_t)1 << (v & 63);
}

INLINE void clear_bit(uint64_t *set, int32_t v) {
    set[v >> 6] &= ~((uint64_t)1 << (v & 63));
}

INLINE int32_t count_common(const uint64_t *a, const uint64_t *b, int32_t words) {
    uint32_t count = 0;
    FOR_WORDS (i, words)
        count += word_count(a[i] & b[i]);
    return (int32_t)count;
}

INLINE int32_t count_bits(const uint64_t *set, int32_t words) {
    return count_common(set, set, words);
}

INLINE void keep_neighbours(const node *x, uint64_t *set, int32_t v, int32_t words) {
    FOR_WORDS (i, words)
        set[i] &= node_row(x, v, words)[i];
}

/* Works out the slacks from the two sets. The members are a k-plex with any one candidate. */
INLINE void node_enter(node *x, int32_t words) {
    x->members = count_bits(x->in, words);
    int32_t base = x->k - x->members;
    FOR_BITS (u, x->in[at], words)
        x->slack[u] = base + count_common(node_row(x, u, words), x->in, words);
    FOR_BITS (v, x->candidates[at], words)
        x->slack[v] = base - 1 + count_common(node_row(x, v, words), x->in, words);
    x->work += (uint64_t)(x->members + count_bits(x->candidates, words)) * (uint64_t)(words + 8);
}

/* Makes a candidate a member, and removes the candidates that this rules out. */
INLINE void node_take(node *x, int32_t v, int32_t words) {
    const uint64_t *row = node_row(x, v, words);
    clear_bit(x->candidates, v);
    FOR_BITS (u, x->in[at] & ~row[at], words)
        if (!--x->slack[u])
            keep_neighbours(x, x->candidates, u, words);
    if (!x->slack[v])
        keep_neighbours(x, x->candidates, v, words);
    FOR_BITS (w, x->candidates[at] & ~row[at], words)
        x->candidates[at] ^= (uint64_t)(--x->slack[w] < 0) << (w & 63);
    add_bit(x->in, v);
    x->members++;
    x->work += 32 * (uint64_t)words;
}

#endif
