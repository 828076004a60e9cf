/* The life of a plex: creating it, and letting members come and go. */
#ifndef KPLEX_MEMBERS_H
#define KPLEX_MEMBERS_H

#include <string.h>

#include "kplex/kernel/passes.h"

static void set_miss_planes(plex *p, int planes) {
    int64_t capacity = ((int64_t)1 << (planes - 1)) + p->k;
    p->capacity = capacity >= p->largest_miss ? INT32_MAX : (int32_t)capacity;
    p->miss_planes = planes;
    choose_passes(p);
}

/* Extends every counter by a copy of its sign. */
static void widen_misses(plex *p) {
    int planes = p->miss_planes;
    for (int i = p->vecs; i--;) {
        vec *column = p->misses + i * (planes + 1);
        memmove(column, p->misses + i * planes, (size_t)planes * sizeof(vec));
        column[planes] = column[planes - 1];
    }
    set_miss_planes(p, planes + 1);
}

INLINE void mark_member(plex *p, int32_t v) {
    if (UNLIKELY(!set_has(p->open, v)))
        tabu_cancel(&p->tabu, v);
    set_erase(p->open, v);
    set_insert(p->members, v);
    p->fingerprint ^= ils_hash((uint64_t)v);
}

INLINE void mark_outsider(plex *p, int32_t u, uint32_t tenure) {
    set_erase(p->members, u);
    p->fingerprint ^= ils_hash((uint64_t)u);
    if (tenure)
        tabu_forbid(&p->tabu, u, tenure);
    else
        set_insert(p->open, u);
}

/* These three count the misses. The last one's result goes to p->settle. */

INLINE uint64_t plex_add(plex *p, int32_t v) {
    if (UNLIKELY(++p->size > p->capacity))
        widen_misses(p);
    mark_member(p, v);
    return p->count_misses(p, row_of(p, v), p->nobody);
}

INLINE uint64_t plex_drop(plex *p, int32_t u, uint32_t tenure) {
    p->size--;
    mark_outsider(p, u, tenure);
    return p->count_misses(p, p->nobody, row_of(p, u));
}

INLINE uint64_t plex_exchange(plex *p, int32_t v, int32_t u, uint32_t tenure) {
    mark_member(p, v);
    mark_outsider(p, u, tenure);
    return p->count_misses(p, row_of(p, v), row_of(p, u));
}

/* Empties the k-plex and the tabu list. */
static void plex_clear(plex *p) {
    p->size = 0;
    p->fingerprint = 0;
    set_miss_planes(p, planes_for(p->k) + 1);
    FOR_VECS (i, p->vecs)
        p->choice[i] = p->vertices[i] & ~p->open[i] & ~p->members[i];
    for (int32_t i = set_list(p->choice, p->vecs, p->list); i--;)
        p->tabu.head[p->tabu.slot_of[p->list[i]]] = p->tabu.none;
    FOR_VECS (i, p->vecs) {
        p->members[i] = p->full[i] = p->critical[i] = (vec){0};
        p->open[i] = p->within[i] = p->vertices[i];
        counter_fill(p->conflicts + i * p->conflict_planes, p->conflict_planes, 0);
        counter_fill(p->misses + i * p->miss_planes, p->miss_planes, -p->k - 1);
    }
    p->settle(p, 0);
}

static void plex_assign(plex *p, const int32_t *list, int32_t size) {
    uint64_t changed = 0;
    FOR_VECS (i, p->vecs)
        p->choice[i] = p->members[i];
    for (int32_t i = 0; i < size; i++)
        set_erase(p->choice, list[i]);
    for (int32_t i = set_list(p->choice, p->vecs, p->list); i--;)
        changed = plex_drop(p, p->list[i], 0);
    for (int32_t i = 0; i < size; i++)
        if (!set_has(p->members, list[i]))
            changed = plex_add(p, list[i]);
    p->settle(p, changed);
}

static void plex_destroy(plex *p) {
    free(p->misses);
    free(p->uses);
    free(p->list);
    free(p->tabu.head);
    free(p->tabu.next);
    free(p->tabu.slot_of);
    free(p);
}

/* No tenure is longer than this plus the number of vertices. */
enum { MAX_BASE_TENURE = 64 };

static plex *plex_create(bit_matrix graph, int32_t k, ils_context *context) {
    plex *p = calloc(1, sizeof *p);
    if (!p)
        return NULL;
    p->context = context;
    p->rows = (const vec *)graph.rows;
    p->n = graph.n;
    p->k = k;
    p->largest_miss = graph.n - graph.min_degree;
    p->vecs = (graph.n + 511) / 512 * (8 / VEC_WORDS);
    p->conflict_planes = k > 1 ? planes_for(k) : 0;
    p->tabu.none = p->vecs * VEC_WORDS * 64;
    p->tabu.mask = (1u << planes_for(graph.n + MAX_BASE_TENURE + 1)) - 1;

    /* One allocation holds the planes and then the sets. `open` is last, with room after it for
     * the end mark of the tabu lists. */
    vec **sets[] = {&p->vertices, &p->members,   &p->within, &p->full,   &p->critical,
                    &p->changed,  &p->adds,      &p->swaps,  &p->nobody, &p->choice,
                    &p->rare,     &p->preferred, &p->open};
    size_t set_total = sizeof sets / sizeof *sets, vecs = (size_t)p->vecs;
    size_t miss_planes = (size_t)planes_for(graph.n) + 1;
    size_t planes = miss_planes + (size_t)p->conflict_planes;
    size_t bytes = vecs * (planes + set_total) * sizeof(vec) + 64, slots = (size_t)p->tabu.none + 1;
    p->misses = aligned_alloc(64, bytes);
    p->uses = calloc(slots, sizeof *p->uses);
    p->list = calloc(2 * slots, sizeof *p->list);
    p->tabu.head = calloc((size_t)p->tabu.mask + 1, sizeof *p->tabu.head);
    p->tabu.next = calloc(slots, sizeof *p->tabu.next);
    p->tabu.slot_of = calloc(slots, sizeof *p->tabu.slot_of);
    if (!p->misses || !p->uses || !p->list || !p->tabu.head || !p->tabu.next || !p->tabu.slot_of) {
        plex_destroy(p);
        return NULL;
    }
    memset(p->misses, 0, bytes);
    p->spare_list = p->list + slots;
    p->conflicts = p->misses + vecs * miss_planes;
    for (size_t i = 0; i < set_total; i++)
        *sets[i] = p->misses + vecs * (planes + i);
    memset(p->nobody, 255, vecs * sizeof(vec));
    memset(p->vertices, 255, (size_t)graph.n / 64 * 8);
    for (int32_t v = graph.n / 64 * 64; v < graph.n; v++)
        set_insert(p->vertices, v);
    memcpy(p->open, p->vertices, vecs * sizeof(vec));
    for (uint32_t slot = 0; slot <= p->tabu.mask; slot++)
        p->tabu.head[slot] = p->tabu.none;
    p->tabu.next[p->tabu.none] = p->tabu.none;
    plex_clear(p);
    return p;
}

#endif
