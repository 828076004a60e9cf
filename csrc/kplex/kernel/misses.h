/* The first pass of a move: counting the misses. */
#ifndef KPLEX_MISSES_H
#define KPLEX_MISSES_H

#include <string.h>

#include "kplex/kernel/counter.h"
#include "kplex/kernel/plex.h"

static void choose_count(plex *p);

/* Gives every counter another plane. A count that has just overflowed reads as 100...0, which no
 * true negative value does, and becomes 0100...0. Returns the result of a recount. */
NOINLINE uint64_t widen_misses(plex *p) {
    int planes = p->miss_planes;
    FOR_VECS (i, p->vecs) {
        vec *column = p->misses + i * (planes + 1);
        memmove(column, p->misses + i * planes, (size_t)planes * sizeof(vec));
        column[planes] = p->within[i];
        p->loose[i] &= p->within[i] &= column[planes - 1];
    }
    p->miss_planes++;
    choose_count(p);
    return p->count_misses(p, p->vertices, p->vertices);
}

/* Where one vector of vertices stands, by its misses. */
typedef struct standing {
    vec within, loose;
} standing;

/* Brings one column of the counter up to date, given its sign plane `within`. Negative counts
 * differ only in their `low` planes. Adds to `overflow` the vertices that need another plane. */
INLINE standing count_column(vec *column, int planes, int low, vec within, vec in, vec out,
                             vec *overflow) {
    vec counter[MAX_PLANES];
    vec sign = within ^ counter_step(counter, column, planes, in, out);
    FOR_PLANES (j, planes)
        column[j] = counter[j];
    vec at_limit = ~(vec){0};
    FOR_PLANES (j, low)
        at_limit &= counter[j];
    *overflow |= sign & ~counter[planes - 1];
    return (standing){sign, sign & ~at_limit};
}

/* Starts counting the member with row `in`, and stops counting the one with row `out`. Returns the
 * summary of the members whose critical status is not as counted. */
INLINE uint64_t count_misses(plex *p, const vec *in, const vec *out, int planes, int low) {
    vec *within = p->within, *loose = p->loose, *critical = p->critical, overflow = {0};
    const vec *members = p->members, *counted = p->counted;
    uint64_t changed = 0;
    vec *column = p->misses + p->vecs * planes;
    FOR_VECS (i, p->vecs) {
        column -= planes;
        standing now = count_column(column, planes, low, within[i], in[i], out[i], &overflow);
        vec tight = members[i] & ~now.loose;
        changed = summary_with(changed, tight ^ counted[i]);
        within[i] = now.within;
        loose[i] = now.loose;
        critical[i] = tight;
    }
    return UNLIKELY(vec_any(overflow)) ? widen_misses(p) : changed;
}

#endif
