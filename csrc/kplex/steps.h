/* The paper's (q,1)-swap for q = 0, q = 1 and q >= 2, and the ways to choose its vertex. */
#ifndef KPLEX_STEPS_H
#define KPLEX_STEPS_H

#include "kplex/members.h"

INLINE uint64_t draw(plex *p) {
    return ils_random_bits(&p->context->rng);
}

INLINE int32_t pick(const plex *p, subset set, uint64_t random) {
    return subset_pick(set, p->vecs, (uint32_t)random);
}

INLINE subset all_adds(const plex *p) {
    return (subset){p->adds, p->adds, 0, p->all_adds};
}

INLINE subset open_swaps(const plex *p) {
    return (subset){p->swaps, p->open, 0, p->open_swaps};
}

/* The adds that are not tabu, or all of them if one would beat the best. */
INLINE subset allowed_adds(const plex *p) {
    if (!p->all_adds || p->size >= p->context->best)
        return all_adds(p);
    return set_both(p->adds, p->open, p->vecs);
}

/* The vertices of `from` with the fewest misses, found by a walk down the planes. */
INLINE subset fewest_misses(plex *p, const vec *from) {
    int planes = p->miss_planes, vecs = p->vecs;
    /* Among counters from -k - 1 to -1 only the low planes differ. */
    int plane = planes_for(p->k);
    subset set = set_both(from, p->within, vecs);
    if (!set.summary) {
        set = set_both(from, from, vecs);
        plane = planes - 1;
    }
    while (plane--) {
        const vec *bits = p->misses + plane;
        uint64_t lower = 0;
        FOR_VECS (i, vecs)
            lower |= summary_of(set.a[i] & set.b[i] & ~bits[i * planes], i);
        if (lower) {
            FOR_VECS (i, vecs)
                p->choice[i] = set.a[i] & set.b[i] & ~bits[i * planes];
            set = (subset){p->choice, p->choice, 0, lower};
        }
    }
    return set;
}

/* A member that must leave for v to enter: a critical one that v misses, or else any it misses. */
INLINE int32_t pick_obstacle(plex *p, int32_t v, uint64_t random) {
    const vec *row = row_of(p, v), *critical = p->critical, *members = p->members;
    uint64_t conflicts = 0, missed = 0;
    FOR_VECS (i, p->vecs) {
        conflicts |= summary_of(critical[i] & ~row[i], i);
        missed |= summary_of(members[i] & ~row[i], i);
    }
    /* Arithmetic, because a branch here would often be mispredicted. */
    uint64_t none = -(uint64_t)(conflicts == 0);
    const vec *from = critical + ((members - critical) & (ptrdiff_t)none);
    subset obstacles = {from, row, UINT64_MAX, conflicts | (missed & none)};
    return subset_pick_any(obstacles, p->vecs, (uint32_t)random);
}

INLINE void begin_step(plex *p) {
    tabu_advance(&p->tabu, p->open);
    p->context->moves++;
}

INLINE void step_add(plex *p, int32_t v) {
    begin_step(p);
    p->settle(p, plex_add(p, v));
}

INLINE void step_swap(plex *p, int32_t v, uint32_t tenure, uint64_t random) {
    begin_step(p);
    p->settle(p, plex_exchange(p, v, pick_obstacle(p, v, random), tenure));
}

/* Forces in v, which is not in NS0, and drops members until it fits. */
INLINE void step_push(plex *p, int32_t v, uint32_t tenure, uint64_t random) {
    begin_step(p);
    uint64_t changed = plex_exchange(p, v, pick_obstacle(p, v, random), tenure);
    while (set_except(p->members, p->within, p->vecs).summary) {
        /* Only critical members that v misses can be over their limit, besides v itself. */
        const vec *row = row_of(p, v);
        uint64_t over = 0;
        set_erase(p->members, v);
        FOR_VECS (i, p->vecs)
            over |= summary_of(p->members[i] & ~p->within[i], i);
        subset obstacles = over ? (subset){p->members, p->within, UINT64_MAX, over}
                                : set_except(p->members, row, p->vecs);
        int32_t u = pick(p, obstacles, draw(p));
        set_insert(p->members, v);
        changed = plex_drop(p, u, tenure);
    }
    p->settle(p, changed);
}

/* Lets a move pass when every outsider is tabu, as happens on tiny graphs. */
static void step_wait(plex *p) {
    tabu_advance(&p->tabu, p->open);
    p->settle(p, 0);
}

/* Tells the engine when the k-plex is larger than before in this call. Adds come in runs, so this
 * is called when one ends. Returns true if the run is over. */
INLINE bool report_peak(plex *p) {
    if (!UNLIKELY(p->size > p->peak))
        return false;
    p->peak = p->size;
    return p->context->report(p->context, p->size);
}

/* Looks at the time limit now and then. */
INLINE bool out_of_time(plex *p, uint32_t moves_left) {
    return UNLIKELY(moves_left % 8192 == 8191) && p->context->stopped(p->context);
}

#endif
