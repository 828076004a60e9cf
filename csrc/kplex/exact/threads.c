/* What the threads of a run tell one another. */
#include <string.h>

#include "kplex/exact/exact.h"

void kplex_join(ils_state *state, int32_t job, int32_t jobs) {
    prover *self = &((kplex_state *)state)->exact.proof;
    if (self->jobs != jobs)
        self->turn = 0;
    self->job = job;
    self->jobs = jobs;
}

kplex_progress kplex_proof_progress(ils_state *state) {
    const prover *self = &((kplex_state *)state)->exact.proof;
    const sparse_graph *g = self->question.graph;
    return (kplex_progress){self->question.size, self->seeds, g ? g->original : NULL,
                            self->settled};
}

void kplex_merge_proof(ils_state *state, const uint8_t *settled) {
    prover_merge(&((kplex_state *)state)->exact.proof, settled);
}

void kplex_offer(ils_state *state, const int32_t *snapshot) {
    exact *self = &((kplex_state *)state)->exact;
    self->gift_size = snapshot[0];
    memcpy(self->gift, snapshot + 1, (size_t)snapshot[0] * sizeof *snapshot);
}
