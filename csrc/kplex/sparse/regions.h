/* Small parts of a reduced graph that hold every k-plex whose first vertex is a given seed. */
#ifndef KPLEX_REGIONS_H
#define KPLEX_REGIONS_H

#include "kplex/sparse/sparse_graph.h"

/* Each array has room for every vertex. `marks` is all zeros between calls. */
typedef struct region_scratch {
    int32_t *list, *marks;
    uint64_t work;
} region_scratch;

/* For a graph of n vertices. Call region_scratch_free even if this fails. */
bool region_scratch_init(region_scratch *scratch, int32_t n);
void region_scratch_free(region_scratch *scratch);

/* Both put the region in scratch->list, seed first, and return its size, or 0 if it cannot hold a
 * k-plex of `size` vertices. */

/* For size >= 2k - 1, when a k-plex lies within two hops of each of its members. */
int32_t region_two_hops(const sparse_graph *g, int32_t seed, int32_t k, int32_t size,
                        region_scratch *scratch);

/* For smaller sizes, when a k-plex may have several components: a region for the seed's component,
 * cut off at `limit` vertices. */
int32_t region_ball(const sparse_graph *g, int32_t seed, int32_t k, int32_t size, int32_t limit,
                    region_scratch *scratch);

#endif
