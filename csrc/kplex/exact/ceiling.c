#include "kplex/exact/ceiling.h"

/* It gets one part in SHARE of the work, and each size closes one part in STEP of the gap. */
enum { SHARE = 5, STEP = 3 };

void ceiling_free(ceiling *self) {
    prover_reset(&self->prover);
    sparse_free(self->graph);
    self->graph = NULL;
}

/* The size just above the best is left to the proof of optimality. */
static bool worth_asking(int32_t size, int32_t best, int32_t bound) {
    return best + 1 < size && size <= bound;
}

bool ceiling_due(const ceiling *self, const sparse_graph *g, int32_t best, int32_t bound,
                 uint64_t work) {
    if (self->graph && worth_asking(self->size, best, bound))
        return !self->prover.gave_up && SHARE * self->work <= work;
    uint64_t reduction = CORE_WORK_PER_EDGE * (uint64_t)g->offsets[g->n] / 2;
    return worth_asking(bound, best, bound) && SHARE * (self->work + reduction) <= work;
}

int32_t ceiling_advance(ceiling *self, const plex_kernel *kernel, const sparse_graph *g, int32_t k,
                        int32_t best, ils_context *context, region_scratch *scratch,
                        uint64_t limit) {
    uint64_t start = scratch->work;
    int32_t bound = (int32_t)context->bound, found = 0;
    if (!self->graph || !worth_asking(self->size, best, bound)) {
        ceiling_free(self);
        self->size = bound - (bound - best - 1) / STEP;
        self->graph = sparse_reduce(g, k, self->size - 1, context, &scratch->work);
    }
    if (self->graph) {
        found = prover_advance(&self->prover, kernel, self->graph, k, self->size, scratch, limit);
        bool ruled_out = self->prover.seed == self->graph->n;
        if (ruled_out)
            context->bound = self->size - 1;
        if (ruled_out || found)
            ceiling_free(self);
    }
    self->work += scratch->work - start;
    return found;
}
