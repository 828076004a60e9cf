/* The k-plex problem on a dense graph: one kernel, a colouring that lowers the bound, and the exact
 * search. */
#include "kplex/exact/colouring.h"
#include "kplex/exact/exact.h"

/* A pass of the colouring is followed by one move for each unit of its work, which gives it about
 * 1% of the time. It ends after PATIENCE passes without a gain. */
enum { FIRST_PASS = 20000, PATIENCE = 200 };

typedef struct dense_state {
    kplex_state base;
    const plex_kernel *kernel;
    plex *plex;
    ils_context *context;
    colouring *colouring;
    uint64_t next_pass;   /* in moves */
    int32_t least, stale; /* the colouring's best bound, and the passes since */
} dense_state;

static void move(ils_state *table, int32_t move, uint32_t count, double strength) {
    dense_state *self = (dense_state *)table;
    self->kernel->move(self->plex, move, count, strength);
}

static void tighten(dense_state *self) {
    ils_context *context = self->context;
    self->next_pass = context->moves;
    int32_t bound = colouring_pass(self->colouring, &self->next_pass);
    if (bound < self->least) {
        self->least = bound;
        self->stale = 0;
    } else if (++self->stale == PATIENCE) {
        self->next_pass = UINT64_MAX;
    }
    exact_bound(&self->base.exact, bound);
}

static void descend(ils_state *table) {
    dense_state *self = (dense_state *)table;
    self->kernel->descend(self->plex);
    ils_context *context = self->context;
    exact *proofs = &self->base.exact;
    int32_t size = self->kernel->size(self->plex);
    if (context->report(context, size))
        return;
    if (context->moves >= self->next_pass)
        tighten(self);
    if ((size = exact_turn(proofs, size == proofs->prepared->input.n))) {
        self->kernel->assign(self->plex, proofs->scratch.list, size);
        self->kernel->descend(self->plex);
    }
}

static double objective(ils_state *table) {
    dense_state *self = (dense_state *)table;
    return self->kernel->size(self->plex);
}

static uint64_t fingerprint(ils_state *table) {
    dense_state *self = (dense_state *)table;
    return self->kernel->fingerprint(self->plex);
}

static void save(ils_state *table, void *snapshot) {
    dense_state *self = (dense_state *)table;
    int32_t *list = snapshot;
    list[0] = self->kernel->members(self->plex, list + 1);
}

static void restore(ils_state *table, const void *snapshot) {
    dense_state *self = (dense_state *)table;
    const int32_t *list = snapshot;
    self->kernel->assign(self->plex, list + 1, list[0]);
}

static void destroy(void *table) {
    dense_state *self = table;
    if (self->plex)
        self->kernel->destroy(self->plex);
    exact_free(&self->base.exact);
    free(self->colouring);
    free(self);
}

ils_state *dense_state_new(ils_context *context, const plex_kernel *kernel,
                           const kplex_prepared *prepared) {
    dense_state *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    int32_t n = prepared->input.n;
    bit_matrix graph = {prepared->rows, n, prepared->pins};
    self->kernel = kernel;
    self->context = context;
    self->next_pass = FIRST_PASS;
    self->least = n;
    self->colouring = colouring_create(graph, prepared->k);
    self->plex = kernel->create(graph, prepared->k, context);
    if (!self->colouring || !self->plex ||
        !exact_init(&self->base.exact, kernel, context, prepared)) {
        destroy(self);
        return NULL;
    }
    exact_bound(&self->base.exact, kernel->peel(self->plex));
    self->base.table = (ils_state){.component = {ILS_ABI_VERSION, destroy},
                                   .snapshot_size = ((size_t)n + 1) * sizeof(int32_t),
                                   .move = move,
                                   .descend = descend,
                                   .objective = objective,
                                   .fingerprint = fingerprint,
                                   .save = save,
                                   .restore = restore};
    return &self->base.table;
}
