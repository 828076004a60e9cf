#include "selection/api.h"

typedef struct uniform {
    ils_selector table;
    ils_rng *rng;
    uint32_t arms;
} uniform;

static void reset(ils_selector *table, int32_t arms) {
    ((uniform *)table)->arms = (uint32_t)arms;
}

static int32_t choose(ils_selector *table) {
    uniform *self = (uniform *)table;
    return (int32_t)ils_random_below(self->rng, self->arms);
}

static void update(ils_selector *table, int32_t arm, double reward) {
    (void)table, (void)arm, (void)reward;
}

ils_selector *uniform_new(ils_context *context) {
    uniform *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.reset = reset;
    self->table.select = choose;
    self->table.update = update;
    self->rng = &context->rng;
    return &self->table;
}
