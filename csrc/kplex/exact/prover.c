#include "kplex/exact/prover.h"

#include <string.h>

enum { MAX_REGION = 8192 };

static void close_region(prover *self) {
    free(self->proof);
    free((void *)self->matrix.rows);
    free(self->vertices);
    *self = (prover){.seed = self->seed};
}

void prover_reset(prover *self) {
    close_region(self);
    self->seed = 0;
}

/* A k-plex below 2k - 1 vertices may reach anywhere, so its region is all the later vertices. */
static int32_t all_later(const sparse_graph *g, int32_t seed, int32_t k, int32_t size,
                         region_scratch *scratch) {
    scratch->work += 4;
    if (later_degree(g, seed) < size - k || g->n - seed < size)
        return 0;
    for (int32_t v = seed; v < g->n; v++)
        scratch->list[v - seed] = v;
    return g->n - seed;
}

static void open_region(prover *self, const plex_kernel *kernel, const sparse_graph *g, int32_t k,
                        int32_t size, region_scratch *scratch) {
    int32_t count =
        (size - k >= k - 1 ? region_two_hops : all_later)(g, self->seed, k, size, scratch);
    if (!count) {
        self->seed++;
        return;
    }
    if (count <= MAX_REGION) {
        self->matrix = sparse_matrix(g, scratch->list, count, scratch->marks, &scratch->work);
        self->vertices = malloc((size_t)count * sizeof *self->vertices);
    }
    if (self->matrix.rows && self->vertices) {
        memcpy(self->vertices, scratch->list, (size_t)count * sizeof *self->vertices);
        self->proof = kernel->proof_create(self->matrix, k, size);
    }
    self->gave_up = !self->proof;
}

int32_t prover_advance(prover *self, const plex_kernel *kernel, const sparse_graph *g, int32_t k,
                       int32_t size, region_scratch *scratch, uint64_t limit) {
    while (self->seed < g->n && !self->gave_up && scratch->work < limit) {
        if (!self->proof) {
            open_region(self, kernel, g, k, size, scratch);
            continue;
        }
        int32_t found = kernel->proof_advance(self->proof, &scratch->work, limit, scratch->list);
        for (int32_t i = 0; i < found; i++)
            scratch->list[i] = g->original[self->vertices[scratch->list[i]]];
        if (found > 0)
            return found;
        if (found != PROOF_PAUSED) {
            close_region(self);
            self->seed++;
        }
    }
    return 0;
}
