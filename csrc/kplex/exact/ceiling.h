/* Lowers the upper bound from above. Ruling out a size far above the best is much easier than the
 * proof of optimality, so a run that cannot finish that proof still narrows the gap. */
#ifndef KPLEX_CEILING_H
#define KPLEX_CEILING_H

#include "kplex/exact/prover.h"

/* A zeroed ceiling is valid. */
typedef struct ceiling {
    int32_t size;        /* that it is ruling out */
    sparse_graph *graph; /* reduced for that size, or NULL between sizes */
    prover prover;
    uint64_t work;
} ceiling;

void ceiling_free(ceiling *self);

/* Whether there is a size to rule out, and its share of all the `work` so far pays for a turn. `g`
 * holds every k-plex of more than `best` vertices. */
bool ceiling_due(const ceiling *self, const sparse_graph *g, int32_t best, int32_t bound,
                 uint64_t work);

/* Works until scratch->work reaches `limit`, and lowers context->bound when a size is ruled out. If
 * it finds a k-plex instead, it puts that in scratch->list, by input numbers, and returns its size;
 * otherwise it returns 0. */
int32_t ceiling_advance(ceiling *self, const plex_kernel *kernel, const sparse_graph *g, int32_t k,
                        int32_t best, ils_context *context, region_scratch *scratch,
                        uint64_t limit);

#endif
