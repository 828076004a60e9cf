/* The C half of the plugin: a search state. */
#include <string.h>

#include <ilskit.h>

enum { MAX_LENGTH = 1000 };
enum { MOVE_DIRECTED, MOVE_RANDOM }; /* in the order of Labs.moves */

typedef struct labs_state {
    ils_state table; /* first, so that a pointer to the table is one to the whole */
    ils_context *context;
    int n, last_flipped;
    signed char signs[MAX_LENGTH];
    int correlations[MAX_LENGTH];
} labs_state;

/* The correlation at `lag` once position i is flipped. Position -1 flips nothing. */
static int correlation_after(const labs_state *self, int i, int lag) {
    if (i < 0)
        return self->correlations[lag];
    int partners =
        (i >= lag ? self->signs[i - lag] : 0) + (i + lag < self->n ? self->signs[i + lag] : 0);
    return self->correlations[lag] - 2 * self->signs[i] * partners;
}

static int energy_after(const labs_state *self, int i) {
    int energy = 0;
    for (int lag = 1; lag < self->n; lag++)
        energy += correlation_after(self, i, lag) * correlation_after(self, i, lag);
    return energy;
}

static void flip(labs_state *self, int i) {
    for (int lag = 1; lag < self->n; lag++)
        self->correlations[lag] = correlation_after(self, i, lag);
    self->signs[i] = (signed char)-self->signs[i];
    self->last_flipped = i;
}

static int best_flip(const labs_state *self, int forbidden) {
    int best = -1, lowest = 0;
    for (int i = 0; i < self->n; i++) {
        int energy = energy_after(self, i);
        if (i != forbidden && (best < 0 || energy < lowest)) {
            best = i;
            lowest = energy;
        }
    }
    return best;
}

static void move(ils_state *table, int32_t move, uint32_t count, double strength) {
    labs_state *self = (labs_state *)table;
    ils_context *context = self->context;
    (void)strength;
    for (; count-- && !context->stopped(context); context->moves++)
        flip(self, move == MOVE_DIRECTED ? best_flip(self, self->last_flipped)
                                         : (int)ils_random_below(&context->rng, (uint32_t)self->n));
}

static void descend(ils_state *table) {
    labs_state *self = (labs_state *)table;
    for (int i; energy_after(self, i = best_flip(self, -1)) < energy_after(self, -1);
         self->context->moves++)
        flip(self, i);
}

static double objective(ils_state *table) {
    return energy_after((labs_state *)table, -1);
}

static uint64_t fingerprint(ils_state *table) {
    labs_state *self = (labs_state *)table;
    uint64_t hash = 0;
    for (int i = 0; i < self->n; i++)
        hash = ils_hash(hash + (self->signs[i] > 0));
    return hash;
}

static void save(ils_state *table, void *snapshot) {
    memcpy(snapshot, ((labs_state *)table)->signs, table->snapshot_size);
}

static void restore(ils_state *table, const void *snapshot) {
    labs_state *self = (labs_state *)table;
    for (int i = 0; i < self->n; i++)
        if (self->signs[i] != ((const signed char *)snapshot)[i])
            flip(self, i);
}

void *labs_new(void *context, int n) {
    labs_state *self = ils_new(sizeof *self); /* sets the interface version and the destructor */
    if (!self)
        return NULL;
    self->table.snapshot_size = (size_t)n;
    self->table.move = move;
    self->table.descend = descend;
    self->table.objective = objective;
    self->table.fingerprint = fingerprint;
    self->table.save = save;
    self->table.restore = restore;
    self->context = context;
    self->n = n;
    for (int i = 0; i < n; i++) {
        self->signs[i] = 1;
        self->correlations[i] = n - i;
    }
    for (int i = 0; i < n; i++)
        if (ils_random_bits(&self->context->rng) & 1)
            flip(self, i);
    return self;
}
