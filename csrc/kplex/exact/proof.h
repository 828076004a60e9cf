/* Branch and bound for one question: does this graph have a k-plex of `size` vertices that includes
 * vertex 0? The stack is explicit, so that the search can pause whenever its allowance is used. */
#ifndef KPLEX_PROOF_H
#define KPLEX_PROOF_H

#include <string.h>

#include "kplex/kernel/bitset.h"
#include "kplex/kernel/kernel.h"

#define FOR_BITS(v, set, words)                                                                    \
    for (int32_t at_ = 0, v; at_ < (words); at_++)                                                 \
        for (uint64_t bits_ = (set)[at_]; bits_ && (v = 64 * at_ + word_first(bits_), 1);          \
             bits_ &= bits_ - 1)

/* A node is two sets: the vertices that are in, then those that are in or still possible. */
struct proof {
    bit_matrix graph;
    int32_t k, size, words, depth;
    uint64_t work;
    int32_t *degrees; /* among the possible vertices */
    int32_t *slack;   /* how many more vertices a member may miss */
    int32_t *newest;  /* for each level of the stack, the last vertex to go in */
    uint64_t nodes[];
};

INLINE const uint64_t *proof_row(const proof *t, int32_t v) {
    return t->graph.rows + (size_t)v * (((size_t)t->graph.n + 511) / 512 * 8);
}

INLINE bool has_bit(const uint64_t *set, int32_t v) {
    return set[v >> 6] >> (v & 63) & 1;
}

INLINE void flip_bit(uint64_t *set, int32_t v) {
    set[v >> 6] ^= (uint64_t)1 << (v & 63);
}

INLINE int32_t count_common(const uint64_t *a, const uint64_t *b, int32_t words) {
    uint32_t count = 0;
    for (int32_t i = 0; i < words; i++)
        count += word_count(a[i] & b[i]);
    return (int32_t)count;
}

static proof *proof_create(bit_matrix graph, int32_t k, int32_t size) {
    size_t words = ((size_t)graph.n + 63) / 64, levels = (size_t)size + 2;
    size_t numbers = 2 * (size_t)graph.n + levels;
    proof *t = calloc(1, sizeof *t + 2 * words * levels * 8 + numbers * sizeof(int32_t));
    if (!t)
        return NULL;
    *t = (proof){.graph = graph, .k = k, .size = size, .words = (int32_t)words, .depth = 1};
    t->degrees = (int32_t *)(t->nodes + 2 * words * levels);
    t->slack = t->degrees + graph.n;
    t->newest = t->slack + graph.n;
    flip_bit(t->nodes, 0);
    for (int32_t v = 0; v < graph.n; v++)
        flip_bit(t->nodes + words, v);
    return t;
}

/* Removes the candidates that the members rule out, then those with too few neighbours, or too few
 * in common with the newest member. Returns how many vertices remain, or 0 for a dead end. */
static int32_t proof_prune(proof *t, const uint64_t *in, uint64_t *possible, uint64_t *scratch) {
    int32_t words = t->words, members = t->depth, k = t->k;
    FOR_BITS (u, in, words) {
        const uint64_t *row = proof_row(t, u);
        t->slack[u] = k - members + count_common(row, in, words);
        for (int32_t i = 0; !t->slack[u] && i < words; i++)
            possible[i] &= row[i] | in[i];
    }
    const uint64_t *newest = proof_row(t, t->newest[members - 1]);
    int32_t left = count_common(possible, possible, words);
    for (int32_t before = -1; before != left;) {
        before = left;
        t->work += (uint64_t)left * (uint64_t)(3 * words + 8);
        for (int32_t i = 0; i < words; i++)
            scratch[i] = possible[i] & newest[i];
        FOR_BITS (v, possible, words) {
            const uint64_t *row = proof_row(t, v);
            bool weak = (t->degrees[v] = count_common(row, possible, words)) < t->size - k;
            if (has_bit(in, v)) {
                if (weak)
                    return 0;
            } else if (weak || members - count_common(row, in, words) >= k ||
                       count_common(row, scratch, words) + k + k <
                           t->size + (has_bit(newest, v) ? 0 : 2)) {
                flip_bit(possible, v);
                if (--left < t->size)
                    return 0;
            }
        }
    }
    return left >= t->size ? left : 0;
}

/* A member can take only `slack` of the candidates that it misses. Charges the candidates to the
 * members, the most telling first, and says whether `size` is still within reach. */
static bool proof_within_reach(proof *t, const uint64_t *in, const uint64_t *possible, int32_t left,
                               uint64_t *uncharged) {
    int32_t words = t->words;
    for (int32_t i = 0; i < words; i++)
        uncharged[i] = possible[i] & ~in[i];
    while (left >= t->size) {
        int32_t total = count_common(uncharged, uncharged, words), best = -1, best_missed = 0;
        FOR_BITS (u, in, words) {
            int32_t missed = total - count_common(proof_row(t, u), uncharged, words);
            if (missed > t->slack[u] &&
                (best < 0 || missed * t->slack[best] > best_missed * t->slack[u])) {
                best = u;
                best_missed = missed;
            }
        }
        t->work += (uint64_t)t->depth * (uint64_t)(words + 4);
        if (best < 0)
            return true;
        left -= best_missed - t->slack[best];
        for (int32_t i = 0; i < words; i++)
            uncharged[i] &= proof_row(t, best)[i];
    }
    return false;
}

/* The candidate of least degree, among those missed by the weakest member if that one is over its
 * limit. -1 if all that is possible forms a k-plex. */
static int32_t proof_branch(const proof *t, const uint64_t *in, const uint64_t *possible,
                            int32_t left) {
    int32_t weakest = 0, chosen = -1;
    FOR_BITS (u, in, t->words)
        weakest = t->degrees[u] < t->degrees[weakest] ? u : weakest;
    bool over = t->degrees[weakest] < left - t->k;
    FOR_BITS (v, possible, t->words)
        if (!has_bit(in, v) && !(over && has_bit(proof_row(t, weakest), v)) &&
            (chosen < 0 || t->degrees[v] < t->degrees[chosen]))
            chosen = v;
    return over || (chosen >= 0 && t->degrees[chosen] < left - t->k) ? chosen : -1;
}

static int32_t proof_advance(proof *t, uint64_t *work, uint64_t limit, int32_t *found) {
    int32_t words = t->words, count = 0;
    for (t->work = *work; t->depth && t->work < limit && !count;) {
        uint64_t *in = t->nodes + (size_t)(t->depth - 1) * 2 * (size_t)words;
        uint64_t *possible = in + words, *child = possible + words;
        int32_t left = proof_prune(t, in, possible, child), v;
        if (!left || !proof_within_reach(t, in, possible, left, child)) {
            t->depth--;
        } else if ((v = proof_branch(t, in, possible, left)) < 0 || t->depth == t->size) {
            FOR_BITS (u, v < 0 ? possible : in, words)
                found[count++] = u;
        } else {
            /* The child takes v, and this node goes on without it. */
            memcpy(child, in, 2 * (size_t)words * sizeof *in);
            flip_bit(child, v);
            flip_bit(possible, v);
            t->newest[t->depth++] = v;
        }
    }
    *work = t->work;
    return count ? count : t->depth ? PROOF_PAUSED : 0;
}

#endif
