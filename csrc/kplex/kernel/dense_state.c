/* The k-plex problem on a dense graph: one kernel, and a colouring that lowers the bound. */
#include "kplex/api.h"
#include "kplex/exact/colouring.h"

/* A pass of the colouring is followed by one move for each unit of its work, which gives it about
 * 1% of the time. It ends after PATIENCE passes without a gain. */
enum { FIRST_PASS = 20000, PATIENCE = 200 };

typedef struct kplex_state {
    ils_state table;
    const plex_kernel *kernel;
    plex *plex;
    ils_context *context;
    colouring *colouring;
    uint64_t next_pass;   /* in moves */
    int32_t least, stale; /* the colouring's best bound, and the passes since */
} kplex_state;

static void move(ils_state *table, int32_t move, uint32_t count, double strength) {
    kplex_state *self = (kplex_state *)table;
    self->kernel->move(self->plex, move, count, strength);
}

static void tighten(kplex_state *self) {
    ils_context *context = self->context;
    self->next_pass = context->moves;
    int32_t bound = colouring_pass(self->colouring, &self->next_pass);
    if (bound < self->least) {
        self->least = bound;
        self->stale = 0;
    } else if (++self->stale == PATIENCE) {
        self->next_pass = UINT64_MAX;
    }
    if (bound < context->bound)
        context->bound = bound;
}

static void descend(ils_state *table) {
    kplex_state *self = (kplex_state *)table;
    self->kernel->descend(self->plex);
    if (self->context->moves >= self->next_pass)
        tighten(self);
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
    free(self->colouring);
    free(self);
}

ils_state *kplex_dense_new(ils_context *context, int32_t instruction_set, const uint64_t *rows,
                           int32_t n, int32_t k) {
    kplex_state *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->kernel = supported_kernel(instruction_set);
    self->context = context;
    self->next_pass = FIRST_PASS;
    self->least = n;
    bit_matrix graph = {rows, n};
    self->colouring = colouring_create(graph, k);
    self->plex = self->colouring ? self->kernel->create(graph, k, context) : NULL;
    if (!self->plex) {
        free(self->colouring);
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
