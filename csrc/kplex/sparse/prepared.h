/* What the threads of a run on a sparse graph share. */
#ifndef KPLEX_PREPARED_H
#define KPLEX_PREPARED_H

#include "kplex/api.h"
#include "kplex/sparse/sparse_graph.h"

struct kplex_prepared {
    sparse_graph input;
    sparse_graph *reduced; /* holds every k-plex that is larger than the greedy one */
    int32_t *greedy;
    int32_t k, size;
};

#endif
