/* The descent and the two perturbation operators of the paper. */
#ifndef KPLEX_BLS_MOVES_H
#define KPLEX_BLS_MOVES_H

#include "kplex/kernel/steps.h"

enum { PAPER_TENURE = 7, RANDOM_TRIES = 16 };

/* Adds random vertices of NS0, tabu or not, until there is none. */
static void descend(plex *p) {
    for (subset set; (set = all_adds(p)).summary;)
        step_add(p, pick(p, set, draw(p)));
}

/* The least degradation: an add, else a swap, else a push of a vertex with the fewest misses. */
NOINLINE void directed_moves(plex *p, uint32_t count) {
    while (count--) {
        uint64_t random = draw(p);
        subset set = allowed_adds(p);
        if (set.summary) {
            step_add(p, pick(p, set, random));
        } else if (report_peak(p) || out_of_time(p, count)) {
            return;
        } else if (p->open_movable) {
            uint32_t swaps = count_except(p->movable, p->adds, p->vecs);
            uint32_t spread = (uint32_t)((random >> 42) * swaps >> 22);
            step_swap(p, pick(p, open_swaps(p), random), PAPER_TENURE + 1 + spread, random >> 24);
        } else if ((set = nearest_pushes(p)).summary) {
            step_push(p, pick(p, set, random), PAPER_TENURE, random >> 24);
        } else {
            step_wait(p);
        }
    }
}

/* Whether forcing in v shrinks the k-plex by about `loss` or less. Its conflicts must leave, and
 * so must its misses beyond k - 1. */
INLINE bool affordable(const plex *p, int32_t v, int32_t loss) {
    return count_missed(p, p->members, v) - p->k <= loss &&
           count_missed(p, p->counted, v) - 1 <= loss;
}

/* A random vertex of NS0 or NS3 that costs `loss` or less. When the tries run out it is the last
 * one tried, or the search could never leave a dense cluster; -1 if none was in those sets. */
INLINE int32_t pick_affordable(plex *p, int32_t loss) {
    int32_t chosen = -1;
    for (int tries = 0; tries < RANDOM_TRIES; tries++) {
        int32_t v = random_vertex(p);
        if (set_has(p->members, v) || (set_has(p->movable, v) && !set_has(p->adds, v)))
            continue;
        chosen = v;
        if (affordable(p, v, loss))
            break;
    }
    return chosen;
}

/* Forces in random vertices, each of which may cost a share `strength` of the size. */
NOINLINE void random_moves(plex *p, uint32_t count, double strength) {
    while (count-- && !report_peak(p) && !out_of_time(p, count)) {
        int32_t v = pick_affordable(p, (int32_t)(strength * p->size + 1e-9));
        if (v < 0)
            continue;
        if (set_has(p->adds, v))
            step_add(p, v);
        else
            step_push(p, v, PAPER_TENURE, draw(p));
    }
}

#endif
