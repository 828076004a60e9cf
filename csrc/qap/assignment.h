/* A permutation with the change in cost of every swap, kept as in Taillard (1991). */
#ifndef QAP_ASSIGNMENT_H
#define QAP_ASSIGNMENT_H

#include "ilskit.h"

typedef struct assignment {
    size_t n;
    const double *flows, *distances;
    bool symmetric, stale;
    int32_t *places;
    double cost;
    uint64_t hash;
    /* The distances between the current places, and both transposes, so that all loops run along
     * rows. */
    double *placed, *placed_back, *flows_back;
    double *deltas; /* of swapping i and j, for i < j */
    double *scratch;
} assignment;

/* Call assignment_free even if this fails. */
bool assignment_init(assignment *a, int32_t n, const double *flows, const double *distances);
void assignment_free(assignment *a);

/* Brings everything up to date with `places`, in O(n^3). If the run ends first, it leaves the
 * deltas `stale`. */
void assignment_refresh(assignment *a, ils_context *context);
/* In O(n^2). r < s. */
void assignment_swap(assignment *a, size_t r, size_t s);

#endif
