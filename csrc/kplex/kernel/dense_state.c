/* The k-plex problem on a dense graph, which is one kernel. */
#include "kplex/api.h"
#include "kplex/kernel/kernel.h"

typedef struct kplex_state {
    ils_state table;
    const plex_kernel *kernel;
    plex *plex;
} kplex_state;

static void move(ils_state *table, int32_t move, uint32_t count, double strength) {
    kplex_state *self = (kplex_state *)table;
    self->kernel->move(self->plex, move, count, strength);
}

static void descend(ils_state *table) {
    kplex_state *self = (kplex_state *)table;
    self->kernel->descend(self->plex);
}

static double objective(ils_state *table) {
    kplex_state *self = (kplex_state *)table;
    return self->kernel->size(self->plex);
}

static uint64_t fingerprint(ils_state *table) {
    kplex_state *self = (kplex_state *)table;
    return self->kernel->fingerprint(self->plex);
}

static void save(ils_state *table, void *snapshot) {
    kplex_state *self = (kplex_state *)table;
    int32_t *list = snapshot;
    list[0] = self->kernel->members(self->plex, list + 1);
}

static void restore(ils_state *table, const void *snapshot) {
    kplex_state *self = (kplex_state *)table;
    const int32_t *list = snapshot;
    self->kernel->assign(self->plex, list + 1, list[0]);
}

static void destroy(void *table) {
    kplex_state *self = table;
    self->kernel->destroy(self->plex);
    free(self);
}

ils_state *kplex_dense_new(ils_context *context, int32_t instruction_set, const uint64_t *rows,
                           int32_t n, int32_t min_degree, int32_t k) {
    kplex_state *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->kernel = supported_kernel(instruction_set);
    self->plex = self->kernel->create((bit_matrix){rows, n, min_degree}, k, context);
    if (!self->plex) {
        free(self);
        return NULL;
    }
    context->bound = self->kernel->peel(self->plex);
    self->table = (ils_state){.component = {ILS_ABI_VERSION, destroy},
                              .snapshot_size = ((size_t)n + 1) * sizeof(int32_t),
                              .move = move,
                              .descend = descend,
                              .objective = objective,
                              .fingerprint = fingerprint,
                              .save = save,
                              .restore = restore};
    return &self->table;
}
