/* Max-Cut as a search state. */
#include <math.h>
#include <string.h>

#include "maxcut/api.h"
#include "maxcut/cut.h"

/* In the order of MaxCut.moves. */
enum { MOVE_DIRECTED, MOVE_RANDOM, MOVE_ANNEAL };

static void move(ils_state *table, int32_t move, uint32_t count, double strength) {
    if (move == MOVE_DIRECTED)
        cut_directed((cut *)table, count);
    else if (move == MOVE_RANDOM)
        cut_random((cut *)table, count);
    else
        cut_anneal((cut *)table, count, strength);
}

static void descend(ils_state *table) {
    cut_descend((cut *)table);
}

static double objective(ils_state *table) {
    return ((cut *)table)->value;
}

/* The same with the sides exchanged. */
static uint64_t fingerprint(ils_state *table) {
    cut *self = (cut *)table;
    return self->sides[0] ? self->hash ^ self->hash_of_all : self->hash;
}

static void save(ils_state *table, void *snapshot) {
    memcpy(snapshot, ((cut *)table)->sides, table->snapshot_size);
}

static void restore(ils_state *table, const void *snapshot) {
    cut *self = (cut *)table;
    for (int32_t v = 0; v < self->n; v++)
        if (self->sides[v] != ((const uint8_t *)snapshot)[v])
            cut_step(self, v);
}

static void destroy(void *table) {
    cut *self = table;
    free(self->sides);
    free(self->gains);
    free(self->pending);
    free(self->noise);
    free(self);
}

/* One allocation for each type. */
static bool allocate(cut *self) {
    ranking *r = &self->ranking;
    size_t n = (size_t)self->n;
    for (r->leaves = 1; r->leaves < n;)
        r->leaves *= 2;
    r->period = (uint32_t)n / 10 + 6;
    self->sides = calloc(4, n);
    self->gains = calloc(n + 2 * r->leaves, sizeof(double));
    self->pending = calloc(3 * n + r->period, sizeof(int32_t));
    self->noise = calloc(n + NOISE_SPARE, sizeof(float));
    if (!self->sides || !self->gains || !self->pending || !self->noise)
        return false;
    self->is_pending = self->sides + n;
    self->start = self->sides + 2 * n;
    r->tabu = self->sides + 3 * n;
    r->tree = self->gains + n;
    self->cluster = self->pending + n;
    r->next = self->pending + 2 * n;
    r->due = self->pending + 3 * n;
    memset(r->due, -1, r->period * sizeof *r->due);
    r->stale = true;
    return true;
}

ils_state *maxcut_new(ils_context *context, int32_t n, const int64_t *offsets,
                      const int32_t *neighbours, const double *weights) {
    cut *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (cut){.context = context,
                  .n = n,
                  .offsets = offsets,
                  .neighbours = neighbours,
                  .weights = weights};
    self->table = (ils_state){.component = {ILS_ABI_VERSION, destroy},
                              .snapshot_size = (size_t)n,
                              .move = move,
                              .descend = descend,
                              .objective = objective,
                              .fingerprint = fingerprint,
                              .save = save,
                              .restore = restore};
    if (!allocate(self)) {
        destroy(self);
        return NULL;
    }
    int32_t connected = 0;
    for (int32_t v = 0; v < n; v++) {
        double squares = 0;
        for (int64_t at = offsets[v]; at < offsets[v + 1]; at++) {
            self->gains[v] += weights[at];
            squares += weights[at] * weights[at];
        }
        self->field += sqrt(squares);
        connected += squares > 0;
        self->hash_of_all ^= ils_hash((uint64_t)v);
        cut_note(self, v);
    }
    self->field = connected ? self->field / connected : 1;
    for (int32_t i = 0; i < n + NOISE_SPARE; i++)
        self->noise[i] = (float)-log(1 - ils_random_unit(&context->rng));
    for (int32_t v = 0; v < n; v++)
        if (ils_random_bits(&context->rng) & 1)
            cut_step(self, v);
    return &self->table;
}
