/* The two passes over the counters that make up a move. */
#ifndef KPLEX_PASSES_H
#define KPLEX_PASSES_H

#include "kplex/kernel/counter.h"
#include "kplex/kernel/plex.h"

#define FOR_UNROLLED(i, count) _Pragma("GCC unroll 8") for (int i = 0; i < (count); i++)

/* Starts counting the member with row `in`, and stops counting the one with row `out`. Returns the
 * summary of p->changed. */
INLINE uint64_t count_misses(plex *p, const vec *in, const vec *out, int planes) {
    vec *column = p->misses, *within = p->within, *full = p->full, *changed = p->changed;
    const vec *members = p->members, *critical = p->critical;
    uint64_t summary = 0;
    int vecs = p->vecs;
    FOR_VECS (i, vecs) {
        vec at_limit = counter_step(column, planes, in[i] ^ out[i], ~out[i]);
        vec sign = column[planes - 1], change = (at_limit & members[i]) ^ critical[i];
        summary |= summary_of(change, i);
        changed[i] = change;
        full[i] = at_limit;
        within[i] = sign;
        column += planes;
    }
    return summary;
}

/* As many vectors as the registers hold with three conflict planes each. */
#define CHUNK (VEC_WORDS == 8 ? 8 : 4)

/* Brings conflicts, adds and swaps up to date for `count` vectors from `first`. */
INLINE void settle_chunk(plex *p, uint64_t changed, int first, int count, int planes, vec *counts) {
    vec *stored = p->conflicts + first * planes;
    FOR_UNROLLED (i, count)
        FOR_UNROLLED (j, planes)
            counts[i * planes + j] = stored[i * planes + j];
    int32_t words = p->vecs * VEC_WORDS;
    for (; planes && changed; changed &= changed - 1) {
        int32_t at = word_first(changed);
        do {
            uint64_t was_critical = words_of(p->critical)[at];
            for (uint64_t word = words_of(p->changed)[at]; word; word &= word - 1) {
                int32_t bit = word_first(word);
                const vec *row = row_of(p, 64 * at + bit) + first;
                vec down = (vec){0} + -(was_critical >> bit & 1);
                FOR_UNROLLED (i, count)
                    counter_step(counts + i * planes, planes, ~row[i], down);
            }
        } while (UNLIKELY((at += 64) < words));
    }
    const vec *within = p->within + first, *full = p->full + first, *open = p->open + first;
    const vec *vertices = p->vertices + first, *members = p->members + first;
    vec *adds = p->adds + first, *swaps = p->swaps + first;
    uint64_t all_adds = 0, open_swaps = 0;
    vec any_add = {0};
    FOR_UNROLLED (i, count) {
        vec near = within[i] & vertices[i] & ~members[i], tight = full[i];
        FOR_UNROLLED (j, planes) {
            vec plane = counts[i * planes + j];
            stored[i * planes + j] = plane;
            if (j)
                near &= ~plane;
            else
                tight |= plane;
        }
        open_swaps |= summary_of(near & tight & open[i], i);
        swaps[i] = near & tight;
        any_add |= adds[i] = near & ~tight;
    }
    if (UNLIKELY(vec_any(any_add)))
        FOR_UNROLLED (i, count)
            all_adds |= summary_of(adds[i], i);
    int shift = first * VEC_WORDS & 63;
    p->open_swaps = (first ? p->open_swaps : 0) | open_swaps << shift;
    p->all_adds = (first ? p->all_adds : 0) | all_adds << shift;
}

/* Follows count_misses, once the members form a k-plex again. The row is `whole` vectors of full
 * chunks, then a last chunk of `tail`. */
INLINE void settle(plex *p, uint64_t changed, int tail, int planes) {
    vec counts[CHUNK * 3];
    int whole = p->vecs - tail;
    if (!whole)
        settle_chunk(p, changed, 0, tail, planes, counts);
    else {
        for (int first = 0; first < whole; first += CHUNK)
            settle_chunk(p, changed, first, CHUNK, planes, counts);
        settle_chunk(p, changed, whole, tail, planes, counts);
    }
    vec *critical = p->critical;
    const vec *members = p->members, *full = p->full;
    for (int i = 0; i < whole; i++)
        critical[i] = members[i] & full[i];
    FOR_UNROLLED (i, tail)
        critical[whole + i] = members[whole + i] & full[whole + i];
}

/* For k >= 8, whose conflict planes stay in memory. */
static void settle_any(plex *p, uint64_t changed) {
    vec counts[32];
    FOR_VECS (i, p->vecs)
        settle_chunk(p, changed, i, 1, p->conflict_planes, counts);
    FOR_VECS (i, p->vecs)
        p->critical[i] = p->members[i] & p->full[i];
}

static uint64_t count_misses_any(plex *p, const vec *in, const vec *out) {
    return count_misses(p, in, out, p->miss_planes);
}

/* Copies of the passes with constant trip counts, which the compiler keeps in registers. */

#define EACH_MISS_PLANES(X) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10)
#define DEFINE_COUNT(planes)                                                                       \
    static uint64_t count_misses_##planes(plex *p, const vec *in, const vec *out) {                \
        return count_misses(p, in, out, planes);                                                   \
    }
#define USE_COUNT(planes)                                                                          \
    if (p->miss_planes == planes)                                                                  \
        p->count_misses = count_misses_##planes;

/* Rows are whole blocks of 512 bits, so narrower vectors leave fewer possible tails. */
#if VEC_WORDS == 8
#define EACH_TAIL(X, c) X(1, c) X(2, c) X(3, c) X(4, c) X(5, c) X(6, c) X(7, c) X(8, c)
#elif VEC_WORDS == 4
#define EACH_TAIL(X, c) X(2, c) X(4, c)
#else
#define EACH_TAIL(X, c) X(4, c)
#endif
#define EACH_SHAPE(X) EACH_TAIL(X, 0) EACH_TAIL(X, 2) EACH_TAIL(X, 3)
#define DEFINE_SETTLE(tail, planes)                                                                \
    static void settle_##tail##_##planes(plex *p, uint64_t changed) {                              \
        settle(p, changed, tail, planes);                                                          \
    }
#define USE_SETTLE(tail, planes)                                                                   \
    if ((p->vecs - 1) % CHUNK + 1 == tail && p->conflict_planes == planes)                         \
        p->settle = settle_##tail##_##planes;

EACH_MISS_PLANES(DEFINE_COUNT)
EACH_SHAPE(DEFINE_SETTLE)

static void choose_passes(plex *p) {
    p->count_misses = count_misses_any;
    p->settle = settle_any;
    EACH_MISS_PLANES(USE_COUNT)
    EACH_SHAPE(USE_SETTLE)
}

#endif
