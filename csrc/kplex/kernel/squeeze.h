/* A tabu walk among sets that are one larger than the best k-plex, and so have overfull members.
 * It lowers their total excess, the sum of miss - k: the vertex that adds least to it enters, and
 * the member that takes most from it leaves. Among k-plexes with a large k nearly every swap is
 * blocked by some critical member, and this walk passes through those walls. */
#ifndef KPLEX_SQUEEZE_H
#define KPLEX_SQUEEZE_H

#include "kplex/kernel/bls_moves.h"

/* The latest to enter cannot leave: one member in NEWCOMER_SHARE, up to MAX_NEWCOMERS. One that
 * leaves stays out for two moves, and at strength 1 up to one more per TENURE_SHARE members. */
enum { NEWCOMER_SHARE = 8, MAX_NEWCOMERS = 16, TENURE_SHARE = 20 };

/* Marks the vertices with miss <= k + 1, whose counters are negative or zero. */
INLINE void mark_reach(plex *p, int planes) {
    const vec *column = p->misses + p->vecs * planes, *within = p->within;
    vec *reach = p->reach;
    FOR_VECS (i, p->vecs) {
        column -= planes;
        vec nonzero = column[0];
        FOR_PLANES (j, planes)
            nonzero |= column[j];
        reach[i] = within[i] | ~nonzero;
    }
}

/* Brings the conflicts up to date, and returns the summary of the overfull members.
 * Leaves in p->choice the open vertices that would add at most 3 to the excess, and that cost in
 * p->scores. A vertex costs its conflicts, and 1 more for each miss beyond k - 1. */
INLINE uint64_t price(plex *p, uint64_t changed, int planes, bool any_planes) {
    if (planes)
        settle(p, changed, planes, any_planes, false);
    const vec *within = p->within, *loose = p->loose, *reach = p->reach, *open = p->open;
    const vec *members = p->members;
    vec *choice = p->choice, *cost = p->scores;
    uint64_t overfull = 0;
    /* At k = 3 and 7, k + 1 conflicts wrap to none, which is by far the less likely of the two. */
    vec wraps = (vec){0} - (planes && p->k + 1 == 1 << planes);
    FOR_VECS (i, p->vecs) {
        const vec *conflicts = p->conflicts + i * planes;
        vec one = planes ? conflicts[0] : (vec){0}, two = planes ? conflicts[1] : (vec){0};
        vec full = within[i] & ~loose[i], carry = ~within[i] | (one & full);
        vec dear = (two & carry) | (wraps & ~within[i] & ~one);
        FOR_PLANES (j, planes - 2)
            dear |= conflicts[j + 2];
        choice[i] = open[i] & reach[i] & ~dear;
        cost[2 * i] = one ^ full;
        cost[2 * i + 1] = two | carry;
        overfull = summary_with(overfull, members[i] & ~within[i]);
    }
    return overfull;
}

static uint64_t price_entries(plex *p, uint64_t changed) {
    if (p->miss_planes == 5)
        mark_reach(p, 5);
    else if (p->miss_planes == 6)
        mark_reach(p, 6);
    else
        mark_reach(p, p->miss_planes);
    int planes = p->conflict_planes;
    return planes == 2   ? price(p, changed, 2, false)
           : planes == 3 ? price(p, changed, 3, false)
                         : price(p, changed, planes, true);
}

/* The members outside `newcomers` and the pins whose leaving would help most, once the vertex with
 * this row has entered. A member scores 1 for each overfull member that it misses, itself included,
 * and its own excess up to 2. The planes of the scores are inverted, which lets the rows be added
 * as they are. */
static subset worst_members(plex *p, const vec *row, const vec *newcomers) {
    const vec *within = p->within, *loose = p->loose, *reach = p->reach, *members = p->members;
    vec *choice = p->choice, *score = p->scores;
    ptrdiff_t vecs = p->vecs;
    uint64_t summary = 0;
    FOR_VECS (i, vecs) {
        vec over = members[i] & ~(loose[i] | (within[i] & row[i]));
        vec far_over = members[i] & ~(within[i] | (reach[i] & row[i]));
        summary = summary_with(summary, choice[i] = over);
        score[3 * i] = ~over | far_over;
        score[3 * i + 1] = ~far_over;
        score[3 * i + 2] = ~(vec){0};
    }
    size_t overfull = list_changes(p, choice, p->empty, summary);
    for (const vec **rows = p->ins, **end = rows + overfull; rows < end; rows += PAIRS) {
        const vec *a = rows[0], *b = rows[1], *c = rows[2], *d = rows[3];
        FOR_VECS (i, vecs) {
            vec ones = score[3 * i], twos = score[3 * i + 1];
            vec first = counter_add_two(&ones, a[i], b[i]);
            vec second = counter_add_two(&ones, c[i], d[i]);
            score[3 * i + 2] &= counter_add_two(&twos, first, second);
            score[3 * i + 1] = twos;
            score[3 * i] = ones;
        }
    }
    FOR_VECS (i, vecs)
        choice[i] = members[i] & ~newcomers[i] & ~p->pinned[i];
    return counter_narrow(choice, vecs, score, 3, 3, UINT64_MAX);
}

/* Drops the worst members until a k-plex is left. */
static void repair(plex *p) {
    for (uint64_t broken = price_entries(p, plex_recount(p)); broken;) {
        int32_t u = pick(p, worst_members(p, p->vertices, p->empty), draw(p));
        broken = price_entries(p, plex_drop(p, u, 0));
    }
    plex_refresh(p);
}

/* Takes `count` steps, and leaves in p->saved the set that had the fewest overfull members. */
INLINE void squeeze_steps(plex *p, uint32_t count, double strength) {
    int32_t latest[MAX_NEWCOMERS] = {0};
    uint32_t kept = 1 + (uint32_t)(p->record - p->pins) / NEWCOMER_SHARE, turn = 0;
    kept = kept < MAX_NEWCOMERS ? kept : MAX_NEWCOMERS;
    uint32_t tenures = 1 + (uint32_t)(strength * p->record / TENURE_SHARE);
    vec *newcomers = p->preferred;
    set_copy(newcomers, p->empty, p->vecs);
    uint32_t fewest = UINT32_MAX;
    set_copy(p->saved, p->members, p->vecs);
    for (uint64_t changed = plex_recount(p); count && !out_of_time(p, count); count--) {
        /* Counting the words that hold one is near enough. */
        uint32_t overfull = word_count(price_entries(p, changed));
        if (UNLIKELY(overfull <= fewest && p->size > p->record)) {
            set_copy(p->saved, p->members, p->vecs);
            fewest = overfull ? overfull : UINT32_MAX;
            if (!overfull && report_peak(p))
                break;
        }
        uint64_t random = draw(p);
        subset set = counter_narrow(p->choice, p->vecs, p->scores, 2, 2, UINT64_MAX);
        if (UNLIKELY(!set.summary) && !(set = fewest_misses(p, p->open, p->open)).summary)
            break;
        int32_t v = pick(p, set, random);
        begin_step(p);
        p->uses[v]++;
        if (UNLIKELY(p->size <= p->record)) {
            changed = plex_add(p, v);
            continue;
        }
        mark_member(p, v);
        turn = (turn ? turn : kept) - 1;
        set_erase(newcomers, latest[turn]);
        set_insert(newcomers, latest[turn] = v);
        int32_t u = pick(p, worst_members(p, row_of(p, v), newcomers), random >> 24);
        mark_outsider(p, u, 2 + (uint32_t)((random >> 48) * tenures >> 16));
        changed = p->count_misses(p, row_of(p, v), row_of(p, u));
    }
}

/* Leaves the walk's best set, mended. The walk takes thousands of steps to settle, so if the
 * solution is still that one at the next call, it goes on from where it stopped. */
NOINLINE void squeeze(plex *p, uint32_t count, double strength) {
    p->record = p->size > p->record ? p->size : p->record;
    if (!memcmp(p->members, p->mended, (size_t)p->vecs * sizeof(vec)))
        plex_become(p, p->paused);
    squeeze_steps(p, count, strength);
    set_copy(p->paused, p->members, p->vecs);
    plex_become(p, p->saved);
    repair(p);
    descend(p);
    set_copy(p->mended, p->members, p->vecs);
}

#endif
