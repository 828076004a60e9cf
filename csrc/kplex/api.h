#include "ilskit.h"

/* The instruction sets that this processor runs, slowest first, and NULL after the last. */
const char *kplex_instruction_set(int32_t index);

/* `rows` is laid out as in kernel.h and must outlive the state. A snapshot is an int32_t size
 * followed by that many vertices. */
ils_state *kplex_new(ils_context *context, int32_t instruction_set, const uint64_t *rows, int32_t n,
                     int32_t min_degree, int32_t k);
