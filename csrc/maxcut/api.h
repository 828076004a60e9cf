#include "ilskit.h"

/* The arrays must outlive the state, and every sum of weights must be exact in a double. A snapshot
 * is one byte per vertex, 0 or 1. */
ils_state *maxcut_new(ils_context *context, int32_t n, const int64_t *offsets,
                      const int32_t *neighbours, const double *weights);
