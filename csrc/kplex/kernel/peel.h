/* A first solution and an upper bound, from the degeneracy order. */
#ifndef KPLEX_PEEL_H
#define KPLEX_PEEL_H

#include "kplex/kernel/steps.h"

/* Takes every vertex, then drops one with the most misses until a k-plex is left. The first vertex
 * of any k-plex to be dropped still has all of that k-plex around it, which gives the bound. With
 * pins, only the bound is kept, and the k-plex is the pins. */
static int32_t peel(plex *p) {
    int32_t bound = 0;
    plex_clear(p);
    for (int32_t v = 0; v < p->n; v++)
        plex_add(p, v);
    while (set_except(p->members, p->within, p->vecs).summary) {
        FOR_VECS (i, p->vecs)
            p->choice[i] = p->members[i] & ~p->within[i];
        int32_t u = pick(
            p, counter_narrow(p->choice, p->vecs, p->misses, p->miss_planes, p->miss_planes, 0),
            draw(p));
        int32_t reach = p->size - count_missed(p, p->members, u) + p->k;
        bound = reach > bound ? reach : bound;
        plex_drop(p, u, 0);
    }
    /* Starting afresh sheds the planes that only the whole graph needed. */
    int32_t size = set_list(p->members, p->vecs, p->spare_list);
    plex_clear(p);
    if (p->pins)
        plex_become(p, p->pinned);
    else
        plex_assign(p, p->spare_list, size);
    return size > bound ? size : bound;
}

#endif
