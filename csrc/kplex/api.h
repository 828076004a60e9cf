#include "ilskit.h"

/* The instruction sets that this processor runs, slowest first, and NULL after the last. */
const char *kplex_instruction_set(int32_t index);

/* `rows` is laid out as in kernel.h and must outlive the state. A snapshot is an int32_t size
 * followed by that many vertices. */
ils_state *kplex_dense_new(ils_context *context, int32_t instruction_set, const uint64_t *rows,
                           int32_t n, int32_t k);

typedef struct kplex_prepared kplex_prepared;

/* Finds a greedy k-plex and reduces the graph, whose ascending neighbour lists must outlive the
 * result. NULL if memory runs out. 1 <= k <= n. */
kplex_prepared *kplex_prepare(ils_context *context, int32_t n, int64_t *offsets,
                              int32_t *neighbours, int32_t k);
void kplex_prepared_free(kplex_prepared *prepared);

/* A state with the same snapshots, whose memory is linear in the edges. */
ils_state *kplex_sparse_new(ils_context *context, int32_t instruction_set,
                            const kplex_prepared *prepared);
