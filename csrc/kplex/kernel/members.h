/* The life of a plex: creating it, and letting members come and go. */
#ifndef KPLEX_MEMBERS_H
#define KPLEX_MEMBERS_H

#include "common/matrix.h"
#include "kplex/kernel/conflicts.h"
#include "kplex/kernel/passes.h"

INLINE void mark_member(plex *p, int32_t v) {
    if (UNLIKELY(!set_has(p->open, v)))
        tabu_cancel(&p->tabu, v);
    set_erase(p->open, v);
    set_insert(p->members, v);
}

INLINE void mark_outsider(plex *p, int32_t u, uint32_t tenure) {
    set_erase(p->members, u);
    if (tenure)
        tabu_forbid(&p->tabu, u, tenure);
    else
        set_insert(p->open, u);
}

/* These four count the misses. The last one's result goes to p->settle. */

INLINE uint64_t plex_add(plex *p, int32_t v) {
    p->size++;
    mark_member(p, v);
    return p->count_misses(p, row_of(p, v), p->vertices);
}

INLINE uint64_t plex_drop(plex *p, int32_t u, uint32_t tenure) {
    p->size--;
    mark_outsider(p, u, tenure);
    return p->count_misses(p, p->vertices, row_of(p, u));
}

INLINE uint64_t plex_exchange(plex *p, int32_t v, int32_t u, uint32_t tenure) {
    mark_member(p, v);
    mark_outsider(p, u, tenure);
    return p->count_misses(p, row_of(p, v), row_of(p, u));
}

INLINE uint64_t plex_recount(plex *p) {
    return p->count_misses(p, p->vertices, p->vertices);
}

/* Classifies the vertices afresh, when only the tabu list has changed. */
INLINE void plex_refresh(plex *p) {
    p->settle(p, plex_recount(p));
}

/* Empties the k-plex and the tabu list. */
static void plex_clear(plex *p) {
    p->size = 0;
    p->miss_planes = planes_for(p->k | 2) + 1;
    choose_count(p);
    FOR_VECS (i, p->vecs)
        p->choice[i] = p->vertices[i] & ~p->open[i] & ~p->members[i];
    for (int32_t i = set_list(p->choice, p->vecs, p->list); i--;)
        p->tabu.head[p->tabu.slot_of[p->list[i]]] = p->tabu.none;
    FOR_VECS (i, p->vecs) {
        p->members[i] = p->counted[i] = (vec){0};
        p->open[i] = p->within[i] = p->vertices[i];
        counter_fill(p->conflicts + i * p->conflict_planes, p->conflict_planes, 0);
        counter_fill(p->misses + i * p->miss_planes, p->miss_planes, -p->k - 1);
    }
    plex_refresh(p);
}

/* Makes `wanted` the members. */
static void plex_become(plex *p, const vec *wanted) {
    FOR_VECS (i, p->vecs)
        p->choice[i] = p->members[i] ^ wanted[i];
    int32_t *list = p->list, leaving = 0, count = set_list(p->choice, p->vecs, list);
    for (int32_t i = 0; i < count; i++) {
        int32_t v = list[i];
        if (set_has(p->members, v)) {
            list[i] = list[leaving];
            list[leaving++] = v;
        }
    }
    for (int32_t out = 0, in = leaving; out < leaving || in < count; out++, in++) {
        if (in >= count)
            plex_drop(p, list[out], 0);
        else if (out >= leaving)
            plex_add(p, list[in]);
        else
            plex_exchange(p, list[in], list[out], 0);
    }
    plex_refresh(p);
}

static void plex_assign(plex *p, const int32_t *list, int32_t size) {
    set_copy(p->saved, p->empty, p->vecs);
    for (int32_t i = 0; i < size; i++)
        set_insert(p->saved, list[i]);
    plex_become(p, p->saved);
}

static void plex_destroy(plex *p) {
    free(p->misses);
    free(p->uses);
    free(p->list);
    free(p->ins);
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
    p->pins = graph.pins;
    p->vecs = (graph.n - 1) / (64 * VEC_WORDS) + 1;
    p->row_bytes = matrix_row_words((size_t)graph.n) * sizeof(uint64_t);
    p->conflict_planes = k > 1 ? planes_for(k) : 0;
    choose_settle(p);
    p->tabu.none = (int32_t)p->vecs * VEC_WORDS * 64;
    p->tabu.mask = (1u << planes_for(graph.n + MAX_BASE_TENURE + 1)) - 1;

    /* One allocation holds the planes and then the sets. `open` is last, with room after it for
     * the end mark of the tabu lists. */
    vec **sets[] = {&p->vertices, &p->members, &p->within, &p->loose, &p->critical,  &p->counted,
                    &p->adds,     &p->movable, &p->empty,  &p->saved, &p->pinned,    &p->paused,
                    &p->mended,   &p->reach,   &p->choice, &p->rare,  &p->preferred, &p->open};
    size_t set_total = sizeof sets / sizeof *sets, vecs = (size_t)p->vecs;
    size_t miss_planes = (size_t)planes_for(graph.n | 2) + 1;
    size_t planes = miss_planes + (size_t)p->conflict_planes + SCORE_PLANES;
    size_t bytes = (vecs * (planes + set_total) * sizeof(vec) / 64 + 2) * 64;
    size_t slots = (size_t)p->tabu.none + 1;
    p->misses = aligned_alloc(64, bytes);
    p->uses = calloc(slots, sizeof *p->uses);
    p->list = calloc(2 * slots, sizeof *p->list);
    p->ins = calloc(4 * (slots + PAIRS), sizeof *p->ins);
    p->tabu.head = calloc((size_t)p->tabu.mask + 1, sizeof *p->tabu.head);
    p->tabu.next = calloc(slots, sizeof *p->tabu.next);
    p->tabu.slot_of = calloc(slots, sizeof *p->tabu.slot_of);
    if (!p->misses || !p->uses || !p->list || !p->ins || !p->tabu.head || !p->tabu.next ||
        !p->tabu.slot_of) {
        plex_destroy(p);
        return NULL;
    }
    memset(p->misses, 0, bytes);
    p->outs = p->ins + 2 * (slots + PAIRS);
    p->spare_list = p->list + slots;
    p->conflicts = p->misses + vecs * miss_planes;
    p->scores = p->conflicts + vecs * (size_t)p->conflict_planes;
    for (size_t i = 0; i < set_total; i++)
        *sets[i] = p->misses + vecs * (planes + i);
    if (k == 1) {
        p->critical = p->counted = p->members;
        p->adds = p->loose;
    }
    memset(p->vertices, 255, (size_t)graph.n / 64 * 8);
    for (int32_t v = graph.n / 64 * 64; v < graph.n; v++)
        set_insert(p->vertices, v);
    for (int32_t v = 0; v < graph.pins; v++)
        set_insert(p->pinned, v);
    memcpy(p->open, p->vertices, vecs * sizeof(vec));
    for (uint32_t slot = 0; slot <= p->tabu.mask; slot++)
        p->tabu.head[slot] = p->tabu.none;
    p->tabu.next[p->tabu.none] = p->tabu.none;
    plex_clear(p);
    return p;
}

#endif
