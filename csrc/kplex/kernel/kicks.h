/* An iterated local search inside one move, for graphs on which a walk loses ground faster than it
 * gains any: force in a seldom-used vertex, mend the damage, and go back if the k-plex has shrunk.
 * The scheme is that of Andrade, Resende and Werneck (2012) for independent sets. */
#ifndef KPLEX_KICKS_H
#define KPLEX_KICKS_H

#include <math.h>

#include "kplex/kernel/walks.h"

/* A kick of strength 0 is mended with up to this many swaps, and one of strength 1 with one. */
enum { MENDING_SWAPS = 50, KICK_TENURE = 1 };

/* Makes the adds, and up to so many swaps. Returns true if the run is over. */
static bool mend(plex *p, int swaps, uint64_t end) {
    for (;;) {
        uint64_t random = draw(p);
        subset set = allowed_adds(p);
        if (set.summary) {
            step_add(p, pick_entering(p, (walk_rules){0}, set, random));
            continue;
        }
        if (report_peak(p))
            return true;
        if (!p->open_movable || !swaps-- || p->context->moves >= end)
            return false;
        set = open_swaps(p);
        step_swap(p, pick_entering(p, (walk_rules){0}, set, random), KICK_TENURE, random >> 24);
    }
}

/* At strength 1, one kick in LOSS_ODDS that costs one member is kept. */
NOINLINE void kicks(plex *p, uint32_t count, double strength) {
    enum { LOSS_ODDS = 50, KICKS_BETWEEN_POLLS = 512 };
    int swaps = (int)pow(MENDING_SWAPS, 1 - strength);
    int32_t kept = 0;
    uint64_t end = p->context->moves + count;
    for (uint32_t kick = 1;; kick++) {
        double luck = ils_random_unit(&p->context->rng) * LOSS_ODDS;
        if (p->size >= kept - (luck < strength)) {
            kept = p->size;
            set_copy(p->saved, p->members, p->vecs);
        } else {
            plex_become(p, p->saved);
        }
        if (kick > count || p->context->moves >= end ||
            (kick % KICKS_BETWEEN_POLLS == 0 && p->context->stopped(p->context)))
            return;
        /* Some graphs need the rarest vertices and others any, so the sample is of 1, 4 or 16. */
        int32_t v = seldom_used(p, 1 << 2 * (kick % 3));
        p->uses[v]++;
        if (set_has(p->members, v))
            continue;
        step_push(p, v, KICK_TENURE, draw(p));
        if (mend(p, swaps, end))
            return;
    }
}

#endif
