#include "ilskit.h"

/* The instruction sets that this processor runs, slowest first, and NULL after the last. */
const char *kplex_instruction_set(int32_t index);

/* How much time the exact search gets. */
typedef enum kplex_effort { KPLEX_AUTO, KPLEX_ALWAYS, KPLEX_NEVER } kplex_effort;

/* The arrays must outlive all that is made from it. */
typedef struct kplex_input {
    int32_t n, k; /* 1 <= k <= n */
    int64_t *offsets;
    int32_t *neighbours; /* ascending for each vertex */
    /* The matrix, laid out as in kernel.h, to search the graph whole. NULL to reduce it first, and
     * search it in memory that is linear in the edges. */
    const uint64_t *rows;
    kplex_effort effort;
    /* These two need `rows`. */
    int32_t pins;   /* as in kernel.h */
    int32_t beyond; /* a bound on the k-plexes that the caller has left out of this graph */
} kplex_input;

typedef struct kplex_prepared kplex_prepared;

/* The work that the threads of a run share. NULL if memory runs out. */
kplex_prepared *kplex_prepare(ils_context *context, const kplex_input *input);
void kplex_prepared_free(kplex_prepared *prepared);

/* A snapshot is an int32_t size followed by that many vertices. */
ils_state *kplex_new(ils_context *context, int32_t instruction_set, const kplex_prepared *prepared);

/* The rest is for threads, and only between a state's iterations. */

/* Makes the state one of `jobs` that divide the proof. */
void kplex_join(ils_state *state, int32_t job, int32_t jobs);

/* Proofs with the same size and the same order of vertices have the same seeds. */
typedef struct kplex_progress {
    int32_t size, seeds;
    const int32_t *order; /* NULL for that of the input */
    const uint8_t *settled;
} kplex_progress;

kplex_progress kplex_proof_progress(ils_state *state);
void kplex_merge_proof(ils_state *state, const uint8_t *settled);
/* The state takes up this k-plex in its next descent, if it is better than its best. */
void kplex_offer(ils_state *state, const int32_t *snapshot);
