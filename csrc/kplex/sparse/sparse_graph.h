/* Graphs as neighbour lists, and the reductions that shrink them once a k-plex is in hand. */
#ifndef KPLEX_SPARSE_GRAPH_H
#define KPLEX_SPARSE_GRAPH_H

#include "kplex/kernel/kernel.h"
#include "kplex/sparse/watch.h"

/* Each list is ascending. A graph that the functions here return is numbered in degeneracy order:
 * every vertex has the least degree among itself and the later ones. */
typedef struct sparse_graph {
    int32_t n;
    int64_t *offsets;
    int32_t *neighbours;
    int64_t *later;    /* where each list passes its own vertex */
    int32_t *original; /* each vertex's number in the input, or NULL for the input itself */
} sparse_graph;

static inline int32_t degree_of(const sparse_graph *g, int32_t v) {
    return (int32_t)(g->offsets[v + 1] - g->offsets[v]);
}

static inline int32_t input_number(const sparse_graph *g, int32_t v) {
    return g->original ? g->original[v] : v;
}

static inline int32_t later_degree(const sparse_graph *g, int32_t v) {
    return (int32_t)(g->offsets[v + 1] - g->later[v]);
}

/* The position in v's list of its first neighbour that is not below u. */
static inline int64_t find_neighbour(const sparse_graph *g, int32_t v, int32_t u) {
    int64_t low = g->offsets[v], high = g->offsets[v + 1];
    while (low < high) {
        int64_t middle = low + (high - low) / 2;
        if (g->neighbours[middle] < u)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static inline bool has_edge(const sparse_graph *g, int32_t v, int32_t u) {
    int64_t at = find_neighbour(g, v, u);
    return at < g->offsets[v + 1] && g->neighbours[at] == u;
}

void sparse_free(sparse_graph *g);

enum { CORE_WORK_PER_EDGE = 50 }; /* what sparse_core costs */

/* The subgraph on the vertices of degree `min_degree` or more, peeled down to its `core`-core.
 * Edges whose entry in `dead`, if given, is set at their lower end are left out. NULL if memory
 * runs out or the run ends. */
sparse_graph *sparse_core(const sparse_graph *g, int32_t min_degree, int32_t core,
                          const uint8_t *dead, watch *w);

/* What is left of g for k-plexes of more than `best` vertices, or NULL as for sparse_core. Adds its
 * effort to `work`. */
sparse_graph *sparse_reduce(const sparse_graph *g, int32_t k, int32_t best, ils_context *context,
                            uint64_t *work);

/* The size of the longest tail of the order that is a k-plex. */
int32_t sparse_greedy(const sparse_graph *g, int32_t k);
/* No k-plex of g is larger than this. */
int32_t sparse_bound(const sparse_graph *g, int32_t k);

/* The matrix of the subgraph on `list`, whose rows the caller frees; they are NULL if memory runs
 * out. `slots` has a zero for every vertex of g, and is left so. */
bit_matrix sparse_matrix(const sparse_graph *g, const int32_t *list, int32_t size, int32_t *slots,
                         uint64_t *work);

#endif
