#include "acceptance/api.h"

typedef struct late {
    ils_acceptance table;
    double sense;
    uint32_t length;
    double history[];
} late;

static bool accept(ils_acceptance *table, const ils_outcome *outcome) {
    late *self = (late *)table;
    double candidate = self->sense * outcome->objective, current = self->sense * outcome->previous;
    if (outcome->iteration == 1)
        for (uint32_t i = 0; i < self->length; i++)
            self->history[i] = current;
    double *then = &self->history[outcome->iteration % self->length];
    bool accepted = candidate >= current || candidate >= *then;
    *then = accepted ? candidate : current;
    return accepted;
}

ils_acceptance *late_new(ils_context *context, uint32_t length) {
    late *self = ils_new(sizeof *self + length * sizeof *self->history);
    if (!self)
        return NULL;
    self->table.accept = accept;
    self->sense = context->sense;
    self->length = length;
    return &self->table;
}
