/* The exact side of one search: it reduces the graph after each new best, looks for a larger k-plex
 * or proves that there is none, and lowers the bound from above. It takes turns between iterations,
 * spaced by counted work and never by the clock, and as many as its chances are worth. */
#ifndef KPLEX_EXACT_H
#define KPLEX_EXACT_H

#include "kplex/exact/prover.h"
#include "kplex/sparse/prepared.h"

enum {
    /* The shortest turn. A unit of work takes about a nanosecond. */
    TURN_WORK = 400000,
    WORK_PER_MOVE = 128
};

typedef struct exact {
    const plex_kernel *kernel;
    ils_context *context;
    const kplex_prepared *prepared;
    prover proof;   /* asks for one more than the best */
    prover ceiling; /* asks for a size far above the best, which is much easier to rule out */
    region_scratch scratch;
    double credit;            /* the work that the proof has earned and not yet done */
    uint64_t credited;        /* the moves that have earned it */
    uint64_t ceiling_work;    /* in all */
    uint64_t reduction;       /* the cost of the last reduction, or a guess at that of the first */
    uint64_t reduced_at;      /* in moves */
    int32_t *gift, gift_size; /* a better k-plex from another thread */
} exact;

/* The start of both k-plex states. */
typedef struct kplex_state {
    ils_state table;
    exact exact;
} kplex_state;

/* `self` must be zeroed. Call exact_free even if this fails. */
bool exact_init(exact *self, const plex_kernel *kernel, ils_context *context,
                const kplex_prepared *prepared);
void exact_free(exact *self);

/* Lowers context->bound, but not below what the rest of the user's graph allows. */
void exact_bound(exact *self, int32_t bound);

/* Takes a turn if one is due, or if the local search is `idle`. If it comes by a k-plex of more
 * than context->best, it puts that in self->scratch.list, by input numbers, and returns its size;
 * otherwise it returns 0. The current solution must have been reported. */
int32_t exact_turn(exact *self, bool idle);

#endif
