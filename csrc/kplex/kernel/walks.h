/* Tabu walks: add if possible, else swap, and differ in what they do when neither is left. No one
 * rule suits all graphs, so the preset `adaptive` learns which to use. */
#ifndef KPLEX_WALKS_H
#define KPLEX_WALKS_H

#include "kplex/kernel/steps.h"

typedef enum escape {
    DROP_RANDOM,  /* a random member leaves, if possible a critical one */
    PUSH_NEAREST, /* a vertex with the fewest misses is forced in */
    PUSH_RANDOM   /* a random vertex is forced in */
} escape;

typedef struct walk_rules {
    escape when_stuck;
    uint32_t patience; /* this many moves without an add force in a random vertex */
    /* Prefer the vertices with few misses, and then those that have entered least often. That finds
     * cliques that are hidden among vertices of low degree. */
    bool rare;
} walk_rules;

/* What strength 1 adds to a tenure of one move, after a swap, a drop and a push. The tenure of a
 * swap is rounded at random and otherwise fixed, as the short ones of a wide range undo the
 * walk. */
enum { SWAP_TENURE = 10, DROP_TENURE = 8, PUSH_TENURE = 12, SAMPLE_SIZE = 16 };

/* Marks about the least-used quarter of the vertices, by a threshold from a sample. */
static void mark_rare(plex *p) {
    uint64_t sample[SAMPLE_SIZE];
    for (int i = 0; i < SAMPLE_SIZE; i++) {
        uint64_t uses = p->uses[random_vertex(p)];
        int at = i;
        for (; at && sample[at - 1] > uses; at--)
            sample[at] = sample[at - 1];
        sample[at] = uses;
    }
    for (int32_t first = 0; first < p->n; first += 64) {
        uint64_t word = 0;
        for (int bit = 0; bit < 64; bit++)
            word |= (uint64_t)(p->uses[first + bit] <= sample[SAMPLE_SIZE / 4]) << bit;
        ((uint64_t *)p->rare)[first / 64] = word;
    }
}

/* The part of `set` in `liked`, unless that is empty. */
INLINE subset prefer(plex *p, subset set, const vec *liked, vec *scratch) {
    uint64_t summary = 0;
    FOR_VECS (i, p->vecs)
        summary = summary_with(summary, scratch[i] = set.a[i] & set.b[i] & liked[i]);
    return summary ? (subset){scratch, scratch, 0, summary} : set;
}

INLINE int32_t pick_entering(plex *p, walk_rules rules, subset set, uint64_t random) {
    if (rules.rare)
        set = prefer(p, set, p->rare, p->preferred);
    int32_t v = pick(p, set, random);
    p->uses[v]++;
    return v;
}

INLINE subset leavers(const plex *p) {
    subset critical = set_except(p->counted, p->pinned, p->vecs);
    return UNLIKELY(!critical.summary) ? set_except(p->members, p->pinned, p->vecs) : critical;
}

INLINE subset escapes(plex *p, escape how) {
    if (how == DROP_RANDOM)
        return leavers(p);
    return how == PUSH_NEAREST ? nearest_pushes(p) : set_both(p->open, p->open, p->vecs);
}

INLINE void step_escape(plex *p, walk_rules rules, escape how, uint32_t tenure, uint64_t random) {
    subset set = escapes(p, how);
    if (!set.summary) {
        step_wait(p);
    } else if (how == DROP_RANDOM) {
        int32_t u = pick(p, set, random);
        begin_step(p);
        p->settle(p, plex_drop(p, u, tenure));
    } else {
        step_push(p, pick_entering(p, rules, set, random), tenure, random >> 24);
    }
}

/* The adds at the start are not counted, so that a walk after a restart is as long as any other. */
INLINE void walk(plex *p, walk_rules rules, uint32_t count, double strength) {
    uint64_t swap_tenure = (uint64_t)((1 + SWAP_TENURE * strength) * 0x1p16); /* in fixed point */
    uint32_t escape_tenure =
        1 + (uint32_t)((rules.when_stuck == DROP_RANDOM ? DROP_TENURE : PUSH_TENURE) * strength);
    uint32_t since_add = 0, counting = 0;
    bool by_misses = rules.rare && p->k > 1; /* In a clique, all adds miss alike, and all swaps. */
    if (rules.rare)
        mark_rare(p);
    for (; count; count -= counting) {
        uint64_t random = draw(p);
        subset set = allowed_adds(p);
        if (set.summary) {
            set = by_misses ? fewest_misses(p, set.a, set.b) : set;
            step_add(p, pick_entering(p, rules, set, random));
            since_add = 0;
            continue;
        }
        if (report_peak(p) || out_of_time(p, count))
            return;
        counting = 1;
        bool impatient = ++since_add > rules.patience;
        if (p->open_movable && !impatient) {
            set = open_swaps(p);
            set = by_misses ? prefer(p, set, p->loose, p->choice) : set;
            uint32_t tenure = (uint32_t)((swap_tenure + (random >> 48)) >> 16);
            step_swap(p, pick_entering(p, rules, set, random), tenure, random >> 24);
        } else {
            since_add = impatient ? 0 : since_add;
            step_escape(p, rules, impatient ? PUSH_RANDOM : rules.when_stuck, escape_tenure,
                        random);
        }
    }
}

/* A copy for each set of rules. */

NOINLINE void drop_walk(plex *p, uint32_t count, double strength) {
    walk(p, (walk_rules){DROP_RANDOM, .patience = 300}, count, strength);
}

NOINLINE void push_walk(plex *p, uint32_t count, double strength) {
    walk(p, (walk_rules){PUSH_NEAREST, .patience = 30}, count, strength);
}

NOINLINE void jump_walk(plex *p, uint32_t count, double strength) {
    walk(p, (walk_rules){PUSH_RANDOM, .patience = 30}, count, strength);
}

NOINLINE void rare_walk(plex *p, uint32_t count, double strength) {
    walk(p, (walk_rules){PUSH_NEAREST, .patience = 100, .rare = true}, count, strength);
}

/* The least used of so many random vertices. */
static int32_t seldom_used(plex *p, int sample_size) {
    int32_t v = random_vertex(p);
    while (--sample_size) {
        int32_t other = random_vertex(p);
        v = p->uses[other] < p->uses[v] ? other : v;
    }
    return v;
}

static void restart(plex *p) {
    int32_t v = seldom_used(p, SAMPLE_SIZE);
    plex_clear(p);
    if (p->pins)
        plex_become(p, p->pinned);
    p->uses[v]++;
    if (v >= p->pins)
        step_add(p, v);
}

#endif
