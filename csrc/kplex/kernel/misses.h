/* The first pass of a move: counting the misses. */
#ifndef KPLEX_MISSES_H
#define KPLEX_MISSES_H

#include <string.h>

#include "kplex/kernel/counter.h"
#include "kplex/kernel/plex.h"

static void choose_count(plex *p);

/* Gives every counter another plane. A count that has just overflowed reads as 100...0, which no
 * true negative value does, and becomes 0100...0. */
NOINLINE void widen_misses(plex *p) {
    int planes = p->miss_planes;
    FOR_VECS (i, p->vecs) {
        vec *column = p->misses + i * (planes + 1);
        memmove(column, p->misses + i * planes, (size_t)planes * sizeof(vec));
        column[planes] = p->within[i];
        p->loose[i] &= p->within[i] &= column[planes - 1];
    }
    p->miss_planes++;
    choose_count(p);
}

/* Starts counting the member with row `in`, and stops counting the one with row `out`. Returns the
 * summary of the members whose critical status is not as counted. Negative counts differ only in
 * their `low` planes. */
INLINE uint64_t count_misses(plex *p, const vec *in, const vec *out, int planes, int low) {
    vec *within = p->within, *loose = p->loose, *critical = p->critical, overflow = {0};
    const vec *members = p->members, *counted = p->counted;
    uint64_t changed = 0;
    vec *column = p->misses + p->vecs * planes;
    FOR_VECS (i, p->vecs) {
        column -= planes;
        vec counter[MAX_PLANES];
        vec sign = within[i] ^ counter_step(counter, column, planes, in[i], out[i]);
        FOR_PLANES (j, planes)
            column[j] = counter[j];
        vec at_limit = ~(vec){0};
        FOR_PLANES (j, low)
            at_limit &= counter[j];
        overflow |= sign & ~counter[planes - 1];
        vec below_limit = sign & ~at_limit, tight = members[i] & ~below_limit;
        changed = summary_with(changed, tight ^ counted[i]);
        within[i] = sign;
        loose[i] = below_limit;
        critical[i] = tight;
    }
    if (UNLIKELY(vec_any(overflow))) {
        widen_misses(p);
        return p->count_misses(p, p->vertices, p->vertices);
    }
    return changed;
}

static uint64_t count_misses_any(plex *p, const vec *in, const vec *out) {
    return count_misses(p, in, out, p->miss_planes, p->miss_planes);
}

/* Copies for k < 8 with constant trip counts, which the compiler keeps in registers. */

#define EACH_MISS_PLANES(X) X(3) X(4) X(5) X(6) X(7) X(8)
#define DEFINE_COUNT(planes)                                                                       \
    static uint64_t count_misses_##planes(plex *p, const vec *in, const vec *out) {                \
        return count_misses(p, in, out, planes, 3);                                                \
    }
#define USE_COUNT(planes)                                                                          \
    if (p->miss_planes == planes && p->k < 8)                                                      \
        p->count_misses = count_misses_##planes;

EACH_MISS_PLANES(DEFINE_COUNT)

static void choose_count(plex *p) {
    p->count_misses = count_misses_any;
    EACH_MISS_PLANES(USE_COUNT)
}

#endif
