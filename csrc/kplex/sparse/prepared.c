#include "kplex/sparse/prepared.h"

#include <string.h>

#include "kplex/exact/prover.h"

/* The first look is at the vertices of highest degree: this many, or one in SAMPLE_SHARE. The
 * k-plex found there usually rules out most of the graph by degree alone. */
enum { MIN_SAMPLE = 4096, SAMPLE_SHARE = 32, DEGREE_CLASSES = 4096 };
enum { PROBE_WORK = 200 /* per neighbour */, PROBE_TURN = 4000000 };

static int32_t high_degree(const sparse_graph *g, int32_t k) {
    int32_t counts[DEGREE_CLASSES] = {0}, degree = DEGREE_CLASSES;
    for (int32_t v = 0; v < g->n; v++)
        counts[degree_of(g, v) < DEGREE_CLASSES ? degree_of(g, v) : DEGREE_CLASSES - 1]++;
    int32_t wanted = g->n / SAMPLE_SHARE > MIN_SAMPLE ? g->n / SAMPLE_SHARE : MIN_SAMPLE;
    for (wanted = k > wanted ? k : wanted; wanted > 0 && degree > 0;)
        wanted -= counts[--degree];
    return degree;
}

/* Keeps the greedy k-plex of g if it is the largest yet. */
static bool improve(kplex_prepared *self, const sparse_graph *g) {
    int32_t size = g ? sparse_greedy(g, self->k) : 0;
    if (size <= self->size)
        return false;
    memcpy(self->greedy, g->original + g->n - size, (size_t)size * sizeof *self->greedy);
    self->size = size;
    return true;
}

/* Gives the exact search a moment to find a k-plex of `size` in g. */
static void probe(kplex_prepared *self, const sparse_graph *g, int32_t size, ils_context *context) {
    region_scratch scratch;
    prover search = {0};
    uint64_t allowance = PROBE_WORK * (uint64_t)g->offsets[g->n];
    int32_t found = 0;
    if (region_scratch_init(&scratch, g->n) &&
        prover_ask(&search, (question){g, self->k, size, 0}, false, context, &scratch.work))
        do {
            uint64_t limit = scratch.work + PROBE_TURN;
            found = prover_advance(&search, supported_kernel(0), &scratch,
                                   limit < allowance ? limit : allowance);
        } while (!found && search.unsettled && !search.gave_up && scratch.work < allowance &&
                 !context->stopped(context));
    for (int32_t i = 0; i < found; i++)
        self->greedy[i] = scratch.list[i];
    self->size = found ? found : self->size;
    prover_free(&search);
    region_scratch_free(&scratch);
}

/* The densest core is often a loose crowd of hubs, with a poor greedy k-plex. Reducing as if a
 * large one were already known costs little, and lays bare any that really is as large. */
static void try_guesses(kplex_prepared *self, const sparse_graph *g, ils_context *context,
                        uint64_t *work) {
    int32_t guess = sparse_bound(g, self->k);
    while ((guess -= guess / 3 + 1) > self->size && !context->stopped(context)) {
        sparse_graph *left = sparse_reduce(g, self->k, guess, context, work);
        improve(self, left);
        if (left && guess >= self->size)
            probe(self, left, guess + 1, context);
        sparse_free(left);
    }
}

void kplex_prepared_free(kplex_prepared *self) {
    sparse_free(self->reduced);
    free(self->greedy);
    free(self);
}

/* Any k vertices are a k-plex, so there is a solution even if the run ends at once. */
static bool reduce(kplex_prepared *self, ils_context *context) {
    int32_t k = self->k;
    if (!(self->greedy = malloc((size_t)self->input.n * sizeof *self->greedy)))
        return false;
    watch w = watch_start(context);
    sparse_graph *sample = sparse_core(&self->input, high_degree(&self->input, k), 0, NULL, &w);
    uint64_t work = 0;
    if (improve(self, sample)) {
        try_guesses(self, sample, context, &work);
        self->reduced = sparse_reduce(&self->input, k, self->size, context, &work);
    }
    sparse_free(sample);
    while (improve(self, self->reduced)) {
        sparse_graph *smaller = sparse_reduce(self->reduced, k, self->size, context, &work);
        if (!smaller)
            break;
        sparse_free(self->reduced);
        self->reduced = smaller;
    }
    for (; self->size < k; self->size++)
        self->greedy[self->size] = self->size;
    return self->reduced || context->stopped(context);
}

kplex_prepared *kplex_prepare(ils_context *context, const kplex_input *input) {
    kplex_prepared *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (kplex_prepared){
        .input = {.n = input->n, .offsets = input->offsets, .neighbours = input->neighbours},
        .rows = input->rows,
        .effort = input->effort,
        .k = input->k,
        .pins = input->pins,
        .beyond = input->beyond};
    if (self->rows || reduce(self, context))
        return self;
    kplex_prepared_free(self);
    return NULL;
}

ils_state *kplex_new(ils_context *context, int32_t instruction_set,
                     const kplex_prepared *prepared) {
    const plex_kernel *kernel = supported_kernel(instruction_set);
    return (prepared->rows ? dense_state_new : sparse_state_new)(context, kernel, prepared);
}
