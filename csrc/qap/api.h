#include "ilskit.h"

/* Minimises the sum of flows[i][j] * distances[p[i]][p[j]]. The n-by-n matrices must outlive the
 * state, and hold integers small enough for every sum to be exact. A snapshot is p, as int32_t. */
ils_state *qap_new(ils_context *context, int32_t n, const double *flows, const double *distances);
