/* The paper's (q,1)-swap for q = 0, q = 1 and q >= 2, and the ways to choose its vertex. */
#ifndef KPLEX_STEPS_H
#define KPLEX_STEPS_H

#include "kplex/kernel/members.h"

INLINE uint64_t draw(plex *p) {
    return ils_random_bits(&p->context->rng);
}

INLINE int32_t random_vertex(plex *p) {
    return (int32_t)ils_random_below(&p->context->rng, (uint32_t)p->n);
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

/* Narrows a set to its vertices with the most misses or, if `flip` is all ones, the fewest, by a
 * walk down the lowest `planes` planes. */
INLINE subset narrow_by_misses(plex *p, subset set, int planes, uint64_t flip) {
    int stride = p->miss_planes, vecs = p->vecs;
    while (planes--) {
        const vec *bits = p->misses + planes;
        uint64_t summary = 0;
        FOR_VECS (i, vecs)
            summary |= summary_of(set.a[i] & set.b[i] & (bits[i * stride] ^ flip), i);
        if (summary) {
            FOR_VECS (i, vecs)
                p->choice[i] = set.a[i] & set.b[i] & (bits[i * stride] ^ flip);
            set = (subset){p->choice, p->choice, 0, summary};
        }
    }
    return set;
}

/* The vertices of a & b with the fewest misses. */
INLINE subset fewest_misses(plex *p, const vec *a, const vec *b) {
    uint64_t near = 0;
    FOR_VECS (i, p->vecs)
        near |= summary_of(p->choice[i] = a[i] & b[i] & p->within[i], i);
    if (!near)
        return narrow_by_misses(p, set_both(a, b, p->vecs), p->miss_planes - 1, UINT64_MAX);
    /* Among counters from -k - 1 to -1 only the low planes differ. */
    subset set = {p->choice, p->choice, 0, near};
    return narrow_by_misses(p, set, planes_for(p->k), UINT64_MAX);
}

INLINE int32_t count_missed(const plex *p, const vec *set, int32_t v) {
    const vec *row = row_of(p, v);
    vec counts = {0};
    FOR_VECS (i, p->vecs)
        counts += vec_count(set[i] & ~row[i]);
    return (int32_t)vec_sum(counts);
}

/* The member that a swap of v replaces: its one conflict, or else any member that it misses. */
INLINE int32_t pick_partner(plex *p, int32_t v, uint64_t random) {
    /* Arithmetic, because a branch here would often be mispredicted. */
    const vec *lowest = p->conflicts + (v / (64 * VEC_WORDS)) * p->conflict_planes;
    bool conflict = p->conflict_planes && set_has(lowest, v & (64 * VEC_WORDS - 1));
    const vec *from = p->members + (p->critical - p->members) * conflict;
    return subset_pick_any(set_except(from, row_of(p, v), p->vecs), p->vecs, (uint32_t)random);
}

/* A member that must leave for v to enter: a critical one that v misses, or else any it misses. */
INLINE int32_t pick_obstacle(plex *p, int32_t v, uint64_t random) {
    subset obstacles = set_except(p->critical, row_of(p, v), p->vecs);
    if (UNLIKELY(!obstacles.summary))
        obstacles = set_except(p->members, row_of(p, v), p->vecs);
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
    p->settle(p, plex_exchange(p, v, pick_partner(p, v, random), tenure));
}

/* Forces in v, which is not in NS0, and drops members until it fits. */
INLINE void step_push(plex *p, int32_t v, uint32_t tenure, uint64_t random) {
    begin_step(p);
    uint64_t changed = plex_exchange(p, v, pick_obstacle(p, v, random), tenure);
    for (;;) {
        /* Critical members that v misses may be over their limit now, and so may v itself. */
        subset over = set_except(p->members, p->within, p->vecs);
        if (!over.summary)
            break;
        set_erase(p->members, v);
        over.summary = resummarise(over, p->vecs, v);
        if (!over.summary)
            over = set_except(p->members, row_of(p, v), p->vecs);
        int32_t u = subset_pick_any(over, p->vecs, (uint32_t)draw(p));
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
