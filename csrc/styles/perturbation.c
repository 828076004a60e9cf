#include "styles/api.h"

typedef struct styles {
    ils_perturbation table;
    ils_context *context;
    const style_step *steps;
    const int32_t *starts;
} styles;

static void apply(ils_perturbation *table, int32_t action) {
    styles *self = (styles *)table;
    for (int32_t i = self->starts[action]; i < self->starts[action + 1]; i++)
        ils_move(self->context, self->steps[i].move, self->steps[i].count, self->steps[i].strength);
}

ils_perturbation *styles_new(ils_context *context, const style_step *steps, const int32_t *starts) {
    styles *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.apply = apply;
    self->context = context;
    self->steps = steps;
    self->starts = starts;
    return &self->table;
}
