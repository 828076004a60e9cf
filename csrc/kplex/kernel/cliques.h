/* The whole of a move at k = 1, in one pass.
 *
 * Every member of a clique is critical, so there are no conflicts to count: a vertex that misses no
 * member can be added, and one that misses one can be swapped. The sets `critical` and `counted`
 * are the members themselves, and `adds` is `loose`. */
#ifndef KPLEX_CLIQUES_H
#define KPLEX_CLIQUES_H

#include "kplex/kernel/misses.h"

/* Stands in for count_misses, and leaves nothing to settle. */
INLINE uint64_t count_clique(plex *p, const vec *in, const vec *out, int planes) {
    vec *within = p->within, *loose = p->loose, *movable = p->movable;
    const vec *members = p->members, *open = p->open;
    vec overflow = {0}, open_adds = {0}, *column = p->misses + p->vecs * planes;
    uint64_t open_movable = 0;
    FOR_VECS (i, p->vecs) {
        column -= planes;
        standing now = count_column(column, planes, 1, within[i], in[i], out[i], &overflow);
        open_movable = summary_with(open_movable, now.within & open[i]);
        open_adds |= now.loose & open[i];
        movable[i] = now.within & ~members[i];
        within[i] = now.within;
        loose[i] = now.loose;
    }
    p->open_movable = open_movable;
    p->can_add = vec_any(open_adds);
    return UNLIKELY(vec_any(overflow)) ? widen_misses(p) : 0;
}

/* The open vertices that miss two members, whose counters are 0. */
INLINE subset clique_pushes(plex *p) {
    int planes = p->miss_planes;
    const vec *column = p->misses + p->vecs * planes, *open = p->open;
    vec *choice = p->choice;
    uint64_t summary = 0;
    FOR_VECS (i, p->vecs) {
        column -= planes;
        vec nonzero = column[0] | column[1] | column[2];
        for (int j = 3; j < planes; j++)
            nonzero |= column[j];
        summary = summary_with(summary, choice[i] = open[i] & ~nonzero);
    }
    return (subset){choice, choice, 0, summary};
}

#endif
