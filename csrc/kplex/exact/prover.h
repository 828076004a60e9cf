/* Shows, seed by seed, that a reduced graph has no larger k-plex, or finds one. */
#ifndef KPLEX_PROVER_H
#define KPLEX_PROVER_H

#include "kplex/sparse/regions.h"

typedef struct prover {
    int32_t seed; /* the seeds before this one are settled; the proof is complete at g->n */
    bool gave_up; /* a region is too large to hold as a matrix */
    proof *proof;
    bit_matrix matrix;
    int32_t *vertices; /* of the matrix */
} prover;

/* Frees its memory and goes back to the first seed. A zeroed prover is valid too. */
void prover_reset(prover *self);

/* Works until scratch->work reaches `limit`. If it finds a k-plex of `size` or more, it puts that
 * in scratch->list, by input numbers, and returns its size, and must then be reset; otherwise it
 * returns 0. */
int32_t prover_advance(prover *self, const plex_kernel *kernel, const sparse_graph *g, int32_t k,
                       int32_t size, region_scratch *scratch, uint64_t limit);

#endif
