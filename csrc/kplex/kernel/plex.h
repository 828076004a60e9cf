/* A k-plex with the counters that classify every other vertex.
 *
 * miss(v) is the number of members that v is not adjacent to. A member misses itself, so it is
 * critical when miss = k. conflicts(v) is the number of critical members that v misses.
 *
 *     NS0  add    conflicts = 0 and miss < k
 *     NS1  swap   conflicts = 1 and miss <= k
 *     NS2  swap   conflicts = 0 and miss = k
 *     NS3  push   the rest
 *
 * The first counter stores miss - (k + 1): its sign plane is "miss <= k", and -1 is "miss = k". It
 * gains a plane whenever the k-plex outgrows it. The second matters only where miss <= k, so it
 * has planes for 0 to k and wraps elsewhere. For k = 1 it is not needed. */
#ifndef KPLEX_PLEX_H
#define KPLEX_PLEX_H

#include "kplex/kernel/kernel.h"
#include "kplex/kernel/tabu.h"

struct plex {
    ils_context *context;
    const vec *rows;
    int32_t n, k, size;
    int32_t largest_miss;
    int32_t capacity; /* the largest size that the miss planes are sure to hold */
    int32_t peak;     /* the largest size reported in this call */
    int vecs, miss_planes, conflict_planes;
    uint64_t fingerprint;

    /* The two passes of a move, specialised for the numbers of planes. See passes.h. */
    uint64_t (*count_misses)(plex *p, const vec *in, const vec *out);
    void (*settle)(plex *p, uint64_t changed);

    vec *misses, *conflicts; /* columns of planes */
    vec *vertices, *members;
    vec *open;               /* outside the k-plex and not tabu */
    vec *within;             /* miss <= k */
    vec *full;               /* miss = k */
    vec *critical;           /* as counted in conflicts */
    vec *changed;            /* members whose critical status is no longer as counted */
    vec *adds;               /* NS0, tabu or not */
    vec *swaps;              /* NS1 and NS2, tabu or not */
    vec *nobody;             /* a row that misses no vertex */
    vec *rare;               /* among the least used */
    vec *choice, *preferred; /* scratch */
    /* The summaries of adds and of swaps & open. */
    uint64_t all_adds, open_swaps;

    uint64_t *uses;             /* how often each vertex has entered during walks */
    int32_t *list, *spare_list; /* scratch */
    tabu_wheel tabu;
};

INLINE const vec *row_of(const plex *p, int32_t v) {
    return p->rows + (size_t)v * (size_t)p->vecs;
}

#endif
