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
 * The first counter stores miss - (k + 1). Its sign plane is the set `within`, and -1 is
 * "miss = k". It gains a plane whenever a count outgrows it. The second matters only where
 * miss <= k, so it has planes for 0 to k and wraps elsewhere. For k = 1 it is not needed: see
 * cliques.h.
 *
 * In the middle of a move, a member may be overfull, with miss > k. It then counts as critical. */
#ifndef KPLEX_PLEX_H
#define KPLEX_PLEX_H

#include "kplex/kernel/kernel.h"
#include "kplex/kernel/tabu.h"

struct plex {
    ils_context *context;
    const vec *rows;
    int32_t n, k, pins, size;
    int32_t peak;   /* the largest size reported in this call */
    int32_t record; /* and in all calls */
    ptrdiff_t vecs;
    size_t row_bytes;
    int miss_planes; /* below the sign */
    int conflict_planes;

    /* The two passes of a move, specialised for the numbers of planes. */
    uint64_t (*count_misses)(plex *p, const vec *in, const vec *out);
    void (*settle)(plex *p, uint64_t changed);

    vec *misses, *conflicts; /* columns of planes */
    vec *vertices;           /* as a row, it misses no vertex */
    vec *members;
    vec *pinned;   /* the pins, which never leave */
    vec *open;     /* outside the k-plex and not tabu */
    vec *within;   /* miss <= k */
    vec *loose;    /* miss < k */
    vec *critical; /* as of the last count of the misses */
    vec *counted;  /* the critical members that `conflicts` counts */
    vec *movable;  /* NS0, NS1 and NS2, tabu or not */
    vec *adds;     /* NS0, tabu or not */
    vec *rare;     /* among the least used */
    vec *empty;
    vec *saved;              /* members to return to */
    vec *paused, *mended;    /* where the last squeeze stopped, and the k-plex that it left */
    vec *choice, *preferred; /* scratch */
    vec *reach, *scores;     /* scratch of squeeze.h: a set, and columns of three planes */
    uint64_t open_movable;   /* the summary of movable & open */
    bool can_add;            /* some add is open */

    uint64_t *uses;             /* how often each vertex has entered during walks */
    int32_t *list, *spare_list; /* scratch */
    const vec **ins, **outs;    /* scratch: lists of rows */
    tabu_wheel tabu;
};

enum { SCORE_PLANES = 3, PAIRS = 4 };

INLINE const vec *row_of(const plex *p, int32_t v) {
    return (const vec *)((const char *)p->rows + (uint32_t)v * p->row_bytes);
}

#endif
