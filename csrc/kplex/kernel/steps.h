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
    return set_both(p->adds, p->adds, p->vecs);
}

/* The swaps that are not tabu, once no add is allowed. */
INLINE subset open_swaps(const plex *p) {
    return (subset){p->movable, p->open, 0, p->open_movable};
}

/* The adds that are not tabu, or all of them if one would beat the best. */
INLINE subset allowed_adds(const plex *p) {
    if (p->can_add)
        return set_both(p->adds, p->size >= p->context->best ? p->adds : p->open, p->vecs);
    return UNLIKELY(p->size >= p->context->best) ? all_adds(p) : (subset){p->adds, p->adds, 0, 0};
}

/* The vertices of a & b with the fewest misses. */
static subset fewest_misses(plex *p, const vec *a, const vec *b) {
    vec *choice = p->choice, any = {0};
    const vec *within = p->within;
    FOR_VECS (i, p->vecs)
        any |= choice[i] = a[i] & b[i] & within[i];
    /* Among counters from -k - 1 to -1 only the low planes differ. */
    int planes = planes_for(p->k);
    if (UNLIKELY(!vec_any(any))) {
        FOR_VECS (i, p->vecs)
            choice[i] = a[i] & b[i];
        planes = p->miss_planes;
    }
    return counter_narrow(choice, p->vecs, p->misses, p->miss_planes, planes, UINT64_MAX);
}

/* The open vertices with the fewest misses, when none can be added or swapped. They all miss two
 * members or more, so up to k = 3 the sets `loose` and `within` tell them apart. */
INLINE subset nearest_pushes(plex *p) {
    const vec *open = p->open, *within = p->within, *loose = p->loose;
    uint64_t near = 0, nearer = 0;
    if (p->k == 1) {
        subset pushes = clique_pushes(p);
        if (pushes.summary)
            return pushes;
    } else if (p->k <= 3) {
        FOR_VECS (i, p->vecs) {
            near = summary_with(near, open[i] & within[i]);
            nearer = summary_with(nearer, open[i] & loose[i]);
        }
    }
    if (!near)
        return fewest_misses(p, open, open);
    /* This is `loose` if any is nearer and otherwise `within`, without a branch. */
    return (subset){within + (loose - within) * !!nearer, open, 0, nearer | near * !nearer};
}

INLINE int32_t count_missed(const plex *p, const vec *set, int32_t v) {
    return (int32_t)count_except(set, row_of(p, v), p->vecs);
}

/* The member that a swap of v replaces: its one conflict, or else any member that it misses. */
INLINE int32_t pick_partner(plex *p, int32_t v, uint64_t random) {
    if (p->k == 1)
        return subset_only(set_except(p->members, row_of(p, v), p->vecs), p->vecs);
    /* Arithmetic, because a branch here would often be mispredicted. */
    const vec *lowest = p->conflicts + (v / (64 * VEC_WORDS)) * p->conflict_planes;
    bool conflict = set_has(lowest, v & (64 * VEC_WORDS - 1));
    const vec *from = p->members + (p->counted - p->members) * conflict;
    return subset_pick_any(set_except(from, row_of(p, v), p->vecs), p->vecs, (uint32_t)random);
}

/* Adds v, and drops members other than v and the pins until a k-plex is left. An overfull member
 * that must stay loses one that it misses. */
NOINLINE void force_past_pins(plex *p, int32_t v, uint32_t tenure) {
    uint64_t changed = plex_add(p, v);
    for (subset over; (over = set_except(p->members, p->within, p->vecs)).summary;) {
        int32_t u = pick(p, over, draw(p));
        if (u == v || u < p->pins) {
            FOR_VECS (i, p->vecs)
                p->choice[i] = p->members[i] & ~p->pinned[i];
            set_erase(p->choice, v);
            u = pick(p, set_except(p->choice, row_of(p, u), p->vecs), draw(p));
        }
        changed = plex_drop(p, u, tenure);
    }
    p->settle(p, changed);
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
    int32_t u = pick_partner(p, v, random);
    if (UNLIKELY(u < p->pins))
        force_past_pins(p, v, tenure);
    else
        p->settle(p, plex_exchange(p, v, u, tenure));
}

/* Forces in v, and drops members until it fits. First go the obstacles, which are the critical
 * members that v misses. One that misses a dropped member may stay after all. */
NOINLINE void step_push(plex *p, int32_t v, uint32_t tenure, uint64_t random) {
    begin_step(p);
    if (UNLIKELY(p->pins)) {
        force_past_pins(p, v, tenure);
        return;
    }
    ptrdiff_t vecs = p->vecs;
    const vec *row = row_of(p, v), *in = row, *critical = p->counted;
    vec *obstacles = p->choice;
    subset set = {obstacles, obstacles, 0, 0};
    FOR_VECS (i, vecs)
        set.summary = summary_with(set.summary, obstacles[i] = critical[i] & ~row[i]);
    mark_member(p, v);
    p->size++;
    uint64_t changed = 0;
    for (; set.summary; in = p->vertices, random = draw(p)) {
        int32_t u = subset_pick_any(set, vecs, (uint32_t)random);
        const vec *out = row_of(p, u);
        set.summary = 0;
        FOR_VECS (i, vecs)
            set.summary = summary_with(set.summary, obstacles[i] &= out[i]);
        mark_outsider(p, u, tenure);
        p->size--;
        changed = p->count_misses(p, in, out);
    }
    if (UNLIKELY(in == row))
        changed = p->count_misses(p, row, p->vertices);
    while (UNLIKELY(!set_has(p->within, v))) {
        set_erase(p->members, v);
        int32_t u = subset_pick_any(set_except(p->members, row, vecs), vecs, (uint32_t)draw(p));
        set_insert(p->members, v);
        changed = plex_drop(p, u, tenure);
    }
    p->settle(p, changed);
}

/* Lets a move pass when every outsider is tabu, as happens on tiny graphs. */
static void step_wait(plex *p) {
    tabu_advance(&p->tabu, p->open);
    plex_refresh(p);
}

/* Tells the engine when the k-plex is larger than before in this call. Adds come in runs, so this
 * is called when one ends. Returns true if the run is over. */
INLINE bool report_peak(plex *p) {
    if (!UNLIKELY(p->size > p->peak))
        return false;
    p->peak = p->size;
    p->record = p->size > p->record ? p->size : p->record;
    return p->context->report(p->context, p->size);
}

/* Looks at the time limit now and then. */
INLINE bool out_of_time(plex *p, uint32_t moves_left) {
    enum { POLL = 8192 };
    return UNLIKELY(moves_left % POLL == POLL - 1) && p->context->stopped(p->context);
}

#endif
