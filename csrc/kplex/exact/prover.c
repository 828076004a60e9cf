#include "kplex/exact/prover.h"

#include <string.h>

enum { MAX_REGION = 8192 };

static void close_region(prover *self) {
    free(self->proof);
    free((void *)self->matrix.rows);
    free(self->vertices);
    self->proof = NULL;
    self->matrix.rows = NULL;
    self->vertices = NULL;
}

void prover_free(prover *self) {
    close_region(self);
    sparse_free(self->owned);
    free(self->settled);
    *self = (prover){.job = self->job, .jobs = self->jobs};
}

/* Near the golden section of n and coprime to it, so that its multiples visit all evenly. */
static int32_t golden_stride(int32_t n) {
    for (int32_t stride = (int32_t)(0.618 * n) + 1;; stride++) {
        int32_t a = n, b = stride;
        while (b) {
            int32_t rest = a % b;
            a = b;
            b = rest;
        }
        if (a == 1)
            return stride;
    }
}

bool prover_ask(prover *self, question asked, bool reduce, ils_context *context, uint64_t *work) {
    sparse_graph *owned = NULL;
    if (reduce &&
        !(asked.graph = owned = sparse_reduce(asked.graph, asked.k, asked.size - 1, context, work)))
        return false;
    int32_t seeds = asked.pins ? 1 : asked.graph->n;
    uint8_t *settled = calloc((size_t)seeds + 1, 1);
    if (!settled) {
        sparse_free(owned);
        return false;
    }
    prover_free(self);
    self->question = asked;
    self->owned = owned;
    self->settled = settled;
    self->seeds = self->unsettled = seeds;
    self->stride = golden_stride(seeds);
    return true;
}

double prover_forecast(const prover *self) {
    return (double)self->work * self->unsettled / (self->searched + 1);
}

/* The seed of this turn: first those of its own share, and then the others' from the far end. */
static int32_t seed_in_turn(const prover *self) {
    int64_t n = self->seeds, jobs = self->jobs ? self->jobs : 1;
    int64_t first = n * self->job / jobs, own = n * (self->job + 1) / jobs - first;
    int64_t place = self->turn < own ? first + self->turn : first + n - 1 - (self->turn - own);
    return (int32_t)(place * self->stride % n);
}

static void settle_seed(prover *self) {
    close_region(self);
    self->settled[self->seed] = 1;
    self->unsettled--;
    self->searched++;
}

/* Lists the vertices that the seed's k-plexes can have. One below 2k - 1 vertices may reach
 * anywhere, so its region is all the later vertices. */
static int32_t list_region(const question *q, int32_t seed, region_scratch *scratch) {
    const sparse_graph *g = q->graph;
    if (!q->pins && q->size - q->k >= q->k - 1)
        return region_two_hops(g, seed, q->k, q->size, scratch);
    scratch->work += 4;
    if (g->n - seed < q->size || (!q->pins && later_degree(g, seed) < q->size - q->k))
        return 0;
    for (int32_t v = seed; v < g->n; v++)
        scratch->list[v - seed] = v;
    return g->n - seed;
}

static void open_region(prover *self, const plex_kernel *kernel, region_scratch *scratch) {
    const question *q = &self->question;
    int32_t count = list_region(q, self->seed, scratch);
    if (!count) {
        settle_seed(self);
        return;
    }
    if (count <= MAX_REGION) {
        self->matrix =
            sparse_matrix(q->graph, scratch->list, count, scratch->marks, &scratch->work);
        self->matrix.pins = q->pins ? q->pins : 1;
        self->vertices = malloc((size_t)count * sizeof *self->vertices);
    }
    if (self->matrix.rows && self->vertices) {
        memcpy(self->vertices, scratch->list, (size_t)count * sizeof *self->vertices);
        self->proof = kernel->proof_create(self->matrix, q->k, q->size);
    }
    self->gave_up = !self->proof;
}

int32_t prover_advance(prover *self, const plex_kernel *kernel, region_scratch *scratch,
                       uint64_t limit) {
    uint64_t start = scratch->work;
    int32_t found = 0;
    while (found <= 0 && self->unsettled && !self->gave_up && scratch->work < limit) {
        if (!self->proof) {
            while (self->settled[self->seed = seed_in_turn(self)])
                self->turn++;
            open_region(self, kernel, scratch);
        } else if (!(found = kernel->proof_advance(self->proof, &scratch->work, limit,
                                                   scratch->list))) {
            settle_seed(self);
        }
    }
    for (int32_t i = 0; i < found; i++)
        scratch->list[i] = input_number(self->question.graph, self->vertices[scratch->list[i]]);
    if (found > 0)
        close_region(self);
    self->work += scratch->work - start;
    return found > 0 ? found : 0;
}

void prover_merge(prover *self, const uint8_t *settled) {
    int32_t count = 0;
    for (int32_t seed = 0; seed < self->seeds; seed++)
        count += self->settled[seed] |= settled[seed];
    self->unsettled = self->seeds - count;
    if (self->settled[self->seed]) {
        close_region(self);
        self->gave_up = false;
    }
}
