/* What the threads of a run share. */
#ifndef KPLEX_PREPARED_H
#define KPLEX_PREPARED_H

#include "kplex/api.h"
#include "kplex/sparse/sparse_graph.h"

struct kplex_prepared {
    sparse_graph input;
    const uint64_t *rows;
    kplex_effort effort;
    int32_t k, pins, beyond;
    /* The rest is for a graph without `rows`. */
    int32_t *greedy, size;
    /* Holds every k-plex that is larger than the greedy one. NULL if the run ended before that. */
    sparse_graph *reduced;
};

ils_state *dense_state_new(ils_context *context, const plex_kernel *kernel,
                           const kplex_prepared *prepared);
ils_state *sparse_state_new(ils_context *context, const plex_kernel *kernel,
                            const kplex_prepared *prepared);

#endif
